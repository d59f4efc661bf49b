//! `validate` and `report`.

use crate::common::{Desk, assert_mentions};

const SUITE: &str = r#"Suite(
    name: "<mine>",
    schemes: ["hlle", "hllem-fp1d r=1/2"],
    tests: [
        (name: "Contact", trial: "check", criterion: "exact_contact", fails: ["hlle"]),
        (
            name: "Tube",
            trial: "run sod --cells 50x1 --refine",
            criterion: "density_error_order > 0.5",
            picture: true,
            claims: [
                (scheme: "hllem-fp1d r=1/2", says: "sharper", holds: "density_error < hlle.density_error"),
                (scheme: "hlle", says: "exact", holds: "density_error == 0", but: "it is not"),
            ],
        ),
    ],
)"#;

#[test]
fn a_suite_reports_passes_expected_failures_and_claims() {
    let desk = Desk::new();
    let answer = desk.write("s.ron", SUITE).json("validate s.ron --out o");
    let verdicts: Vec<_> =
        answer["suites"][0]["results"].as_array().unwrap().iter().map(|result| &result["verdict"]).collect();
    assert_eq!(
        verdicts,
        ["fails, as expected", "passes", "passes", "not reproduced, as expected", "passes", "reproduced"]
    );
    assert_mentions(&desk.text("o/junit.xml"), &["&lt;mine&gt;", "failures=\"0\""]);
    assert_mentions(&desk.text("o/results.json"), &["\"passed\": true"]);
    assert!(desk.bytes("o/_mine_/Tube-hlle.png").starts_with(b"\x89PNG"));
}

#[test]
fn every_kind_of_miss_fails_the_suite() {
    let desk = Desk::new();
    for (old, new) in [
        (r#", fails: ["hlle"]"#, ""),
        (r#"fails: ["hlle"]"#, r#"fails: ["hlle", "hllem-fp1d r=1/2"]"#),
        (r#", but: "it is not""#, ""),
        ("density_error == 0", "density_error > 0"),
        ("picture: true", r#"expect: {"hlle": "steps == 1"}"#),
        ("--refine", "--refine --cfl 5"),
    ] {
        let answer =
            desk.write("s.ron", SUITE.replace(old, new)).json_with_status("validate s.ron --out o", 1);
        assert_eq!(answer["passed"], false, "{new}");
        assert_mentions(&desk.text("o/junit.xml"), &["<failure"]);
    }
}

#[test]
fn a_users_scheme_is_judged_by_the_criteria_alone() {
    let desk = Desk::new();
    desk.write("s.ron", SUITE)
        .write("good.flux", "scheme good extends hllc {}")
        .write("hlle.flux", "scheme hlle { base hll(davis) }");
    assert_eq!(
        desk.json("validate s.ron --scheme good.flux")["suites"][0]["results"].as_array().unwrap().len(),
        2
    );
    assert_eq!(desk.json_with_status("validate s.ron --scheme hlle.flux", 1)["misses"], 1);
}

#[test]
fn faults_in_a_suite_are_refused() {
    let desk = Desk::new();
    for (old, new, words) in [
        ("criterion: \"exact", "criterium: \"exact", &["s.ron:5", "criterion"][..]),
        ("_order > 0.5", "_ordr > 0.5", &["s.ron:9", "did you mean `density_error_order`"]),
        ("\"exact_contact\"", "\"exact_contct\"", &["did you mean `exact_contact`"]),
        ("--cells", "--cels", &["test `Tube`", "--cels"]),
        ("fails: [\"hlle\"]", "fails: [\"hle\"]", &["did you mean `hlle`"]),
        ("\"hllem-fp1d r=1/2\"]", "\"hllem-fp1d r=1/2\", \"./libx.so\"]", &["--scheme"]),
    ] {
        desk.write("s.ron", SUITE.replace(old, new)).refuses("validate s.ron", words);
    }
}

#[test]
fn a_report_is_one_page_in_which_text_stays_text() {
    let desk = Desk::new();
    desk.write("s.ron", SUITE).write("x.flux", "scheme x extends hllc { title \"<b>x</b>\" }");
    let answer = desk.json("report hlle x.flux --suite s.ron --out r");
    assert_eq!(
        (&answer["scorecard"]["Contact"]["hlle"]["passes"], &answer["scorecard"]["Contact"]["x"]["passes"]),
        (&false.into(), &true.into())
    );
    let page = desk.text("r/index.html");
    assert_mentions(&page, &["Scorecard", "&lt;b&gt;x&lt;", "base hll(einfeldt)"]);
    assert!(!page.contains("<b>x") && !page.contains("src=\"http") && !page.contains("<script"));
    assert!(
        desk.text("r/figures/Tube-x.svg").contains("<svg")
            && desk.bytes("r/figures/Tube-x.png").starts_with(b"\x89PNG")
    );
}
