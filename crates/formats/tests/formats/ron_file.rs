use fluxwright_formats::{Error, ron_file};
use serde::Deserialize;

use crate::{mutations, refused};

#[derive(Debug, Default, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields)]
struct Sample {
    name: String,
    gamma: Option<f64>,
    span: (f64, f64),
    sides: Vec<Side>,
}

#[derive(Debug, Deserialize, PartialEq)]
enum Side {
    Wall,
    Both(Box<Side>),
}

fn parse(text: &str) -> Result<Sample, Error> {
    ron_file::parse(text, "a.ron")
}

#[test]
fn whole_numbers_are_reals_and_some_is_implicit() {
    let sample = parse("Sample(gamma: 2, span: (-1, 3)) // no final newline").unwrap();
    assert_eq!((sample.gamma, sample.span), (Some(2.0), (-1.0, 3.0)));
}

#[test]
fn pasted_dashes_and_spaces_work_and_strings_keep_theirs() {
    let sample = parse("( /* \" /* “ */ */ span:\u{a0}(−1, 1e–3), // \"\n name: \"\\\"−“a”\")").unwrap();
    assert_eq!((sample.span, &*sample.name), ((-1.0, 1e-3), "\"−“a”"));
    assert_eq!(parse("(name: r#\"\"−\"#, gamma: −1)").unwrap().name, "\"−");
}

#[test]
fn other_pasted_characters_are_named() {
    refused(parse("(name: “sod”)"), "`“` (U+201C)\n --> a.ron:1:8");
    refused(parse("(name: \"sod”,\n gamma: 1)"), "`”` (U+201D)\n --> a.ron:1:12");
    refused(parse("(gamma: 2×3)"), "`×` (U+00D7)");
    refused(parse("(gama: 2, name: “sod”)"), "unknown field");
}

#[test]
fn errors_show_the_place_and_a_suggestion() {
    let expected = "\
unknown field `gama`
 --> a.ron:2:14
  |
2 |   name: \"é\", gama: 1.4,
  |              ^^^^ did you mean `gamma`?";
    assert_eq!(parse("Sample(\n  name: \"é\", gama: 1.4,\n)").unwrap_err().to_string(), expected);
    refused(parse("(sides: [Wal])"), "^^^ did you mean `Wall`?");
    refused(parse("(gamma: \"1\")"), "expected a number\n --> a.ron:1:9");
    refused(parse("(gamma: 1,\n\n"), "a.ron:1:11");
    refused(parse(""), "a.ron");
}

#[test]
fn long_lines_and_deep_nesting_give_short_messages() {
    let long = format!("(sides: [{}Wal], name: \"{}\")", "Wall, ".repeat(20_000), "ρ".repeat(20_000));
    let deep = format!("(sides: [{}", "Both(".repeat(20_000));
    let word = format!("({}: 1)", "x".repeat(20_000));
    for (text, expected) in [(long, "a.ron:1:120010"), (deep, "nested too deeply"), (word, "unknown field")] {
        let message = parse(&text).unwrap_err().to_string();
        assert!(message.contains(expected) && message.len() < 1000, "{message}");
    }
}

#[test]
fn mutated_files_parse_or_are_named() {
    let short = "Sample(\n\tname: \"ρ 漢\", /* é */ span: (−1, 2e3),\n sides: [Both(Wall)], // “\n)\n";
    let wide = format!("(name: \"{0}\",\tgamma: 1, sides: [Wall] /* {0} */)", "漢\tρe\u{301}".repeat(40));
    mutations(&[short.into(), wide.into()], 5000, |bytes| {
        if let Err(error) = parse(&String::from_utf8_lossy(bytes)) {
            assert!(error.to_string().contains("a.ron"), "{error}");
        }
    });
}
