//! `sweep` and `tune`.

use crate::common::{Desk, assert_mentions};

/// Rusanov's flux with two dials. It damps a saw-tooth by 2(k + 2m).
const DIALS: &str = "scheme dials {\n param k = 1\n param m = 0\n flux mean(F) - 0.5 * (k + 2 * m) * max(L.a, R.a) * jump(U) }";

#[test]
fn a_sweep_gives_what_single_runs_give_and_a_breakdown_is_a_point() {
    let desk = Desk::new();
    let answer =
        desk.json("sweep hllem-fp1d --vary r=0.25:0.75:3 --vary c=0.5,5 --trial 'run sod --cfl {c}' --out o");
    let points = answer["points"].as_array().unwrap();
    assert!(points.iter().map(|point| &point["status"]).eq(["done", "broke down"].repeat(3)));
    let single = desk.json("run sod -s hllem-fp1d --param r=0.5");
    assert_eq!(points[2]["numbers"]["density_error"], single["measures"]["density_error"]);
    assert_mentions(
        &desk.text("o/sweep.csv"),
        &["r,c,density_error,status,note\n0.25,0.5,0.01", "\n0.25,5.0,,broke down,"],
    );
    assert!(desk.bytes("o/sweep.png").starts_with(b"\x89PNG"));
}

#[test]
fn a_sweep_resumes_but_not_from_another_schemes_results() {
    let desk = Desk::new();
    let sweep = |values: &str| {
        let answer = desk.json(&format!(
            "sweep d.flux --vary k={values} --trial 'analyze sawtooth' --measure damping_0_0"
        ));
        (
            answer["performed"].as_u64().unwrap(),
            answer["points"][0]["numbers"]["damping_0_0"].as_f64().unwrap().round(),
        )
    };
    desk.write("d.flux", DIALS);
    assert_eq!(sweep("1,2"), (2, 2.0));
    let journal = desk.bytes("out/sweep/journal-1/rank-0.jsonl");
    desk.write("out/sweep/journal-1/rank-0.jsonl", &journal[..journal.len() - 9]);
    assert_eq!(sweep("1,2,3"), (2, 2.0));
    assert_eq!(sweep("1,2,3"), (0, 2.0));
    desk.write("d.flux", DIALS.replace("0.5 *", ""));
    assert_eq!(sweep("1,2,3"), (3, 4.0));
}

#[test]
fn a_sweep_varies_case_parameters_and_tells_its_trials_apart() {
    let trial = "--trial 'run gresho --cells 8x8 --steps 9";
    let answer = Desk::new().json(&format!("sweep hllc --vary mach=0.01:1:3:log {trial}' {trial} --order 1' --measure gresho.time,gresho_2.energy_kept"));
    assert_eq!(answer["points"][1]["numbers"]["mach"], 0.1);
    let time = |point: usize| answer["points"][point]["numbers"]["gresho.time"].as_f64().unwrap();
    assert!(time(1) > 5.0 * time(0));
}

#[test]
fn bad_sweeps_are_refused() {
    let desk = Desk::new();
    for (rest, words) in [
        ("--vary q=0:1 --trial 'run sod'", &["`q`"][..]),
        ("--vary r=0:1:1 --trial 'run sod'", &["count"]),
        ("--vary r=0:1:3:log --trial 'run sod'", &["logarithmic"]),
        ("--vary r=0:1 --trial 'run sod' --measure density_eror", &["did you mean `density_error`"]),
        ("--vary r=0:1 --trial 'run sod --cfl -1'", &["CFL"]),
        ("--vary r=0:1 --trial sod", &["run CASE"]),
    ] {
        desk.refuses(&format!("sweep hllem-fp1d {rest}"), words);
    }
}

#[test]
fn tune_finds_a_threshold_and_writes_a_scheme_that_has_it() {
    let desk = Desk::new();
    let line = "tune 'my schemes/d.flux' --vary k=0:2 --param m=0.1 --trial 'analyze sawtooth' --minimize k --require";
    let answer = desk.write("my schemes/d.flux", DIALS).json(&format!("{line} 'damping_0_0 > 1.54'"));
    let k = answer["parameters"]["k"].as_f64().unwrap();
    assert!((0.57..0.572).contains(&k), "{k}");
    assert_eq!(
        desk.json(&format!("show {}", answer["scheme_file"]))["parameters"],
        serde_json::json!({ "k": k, "m": 0.1 })
    );
    assert_mentions(&desk.stderr(&format!("{line} 'damping_0_0 > 99'"), 1), &["none of the 9 points"]);
}

#[test]
fn tune_follows_a_slanting_constraint() {
    let desk = Desk::new();
    let line = "tune d.flux --vary k=0:1 --vary m=0:1 --trial 'analyze sawtooth' --maximize '-(k^2 + m^2)' --require 'damping_0_0 >= 2'";
    let answer = desk.write("d.flux", DIALS).json(line);
    let [k, m] = ["k", "m"].map(|name| answer["parameters"][name].as_f64().unwrap());
    // The best point is (0.2, 0.4).
    assert!(k + 2.0 * m > 0.9999 && k * k + m * m < 0.21, "{k}, {m}");
}
