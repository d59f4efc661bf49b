//! What a run leaves behind.

use serde_json::Value;

use crate::common::{Desk, assert_mentions, finish};
use crate::{array, tube_and};

#[test]
fn a_run_writes_every_file_and_its_summary_repeats_it() {
    let desk = Desk::new();
    let answer = desk.json(
        "run gresho --scheme hllem-fp1d --param r=1/2 --param mach=0.2 --cells 12x8 --steps 5 --out 'é b'",
    );
    assert_eq!((&answer["steps"], &answer["backend"]), (&5.into(), &"closures".into()));
    assert!(
        answer["cell_steps_per_second"].as_f64().unwrap() > 0.0
            && answer["measures"]["energy_kept"].as_f64().unwrap() < 1.0
    );
    assert_eq!((array(&desk, "é b", "p").dim(), array(&desk, "é b", "x").dim()), ((8, 12), (9, 13)));
    assert!(
        desk.bytes("é b/density.png").starts_with(b"\x89PNG")
            && desk.bytes("é b/final.vts").starts_with(b"<?xml")
    );
    let residuals = desk.text("é b/residual.csv");
    assert!(residuals.starts_with("step,time,residual\n1,") && residuals.lines().count() == 6);

    let summary: Value = serde_json::from_str(&desk.text("é b/summary.json")).unwrap();
    assert_mentions(&summary["repeat"].to_string(), &["modify pressure_sensor", "Gresho's vortex"]);
    let arguments =
        summary["repeat"]["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
    finish(desk.command("").args(arguments).args(["--out", "again"]), 0);
    assert_eq!(desk.bytes("again/final.npz"), desk.bytes("é b/final.npz"));
}

#[test]
fn the_residual_is_the_rms_rate_of_change_of_density() {
    let desk = Desk::new();
    desk.json("run sod -s hlle --steps 0 --out before");
    let answer = desk.json("run sod -s hlle --steps 1 --out after");
    let rates =
        (array(&desk, "after", "rho") - array(&desk, "before", "rho")) / answer["time"].as_f64().unwrap();
    assert!((answer["residual"].as_f64().unwrap() / rates.pow2().mean().unwrap().sqrt() - 1.0).abs() < 1e-12);
}

#[test]
fn a_run_stops_on_its_residual() {
    let answer = Desk::new().json("run blunt-body -s hlle --cells 8x16 --residual 1e-6");
    assert!(
        answer["steps"].as_u64().unwrap() < 5000
            && (5e-7..1e-6).contains(&answer["residual_ratio"].as_f64().unwrap()),
        "{answer}"
    );
}

#[test]
fn a_breakdown_names_the_step_cell_and_state_and_keeps_the_last_good_field() {
    for order in [1, 2] {
        let desk = Desk::new();
        let line = format!("run sod -s hlle --cfl 3 --order {order}");
        let answer = desk.json_with_status(&format!("{line} --out broken"), 1);
        let steps = answer["steps"].as_u64().unwrap();
        assert_mentions(
            answer["error"].as_str().unwrap(),
            &[&format!("step {}", steps + 1), "cell (i ", "rho ", "is not positive"],
        );
        desk.json(&format!("{line} --steps {steps} --out good"));
        assert_eq!(desk.bytes("broken/final.npz"), desk.bytes("good/final.npz"));
    }
}

#[test]
fn earlier_results_are_moved_aside_and_other_files_are_left() {
    let desk = Desk::new();
    desk.write("o/notes.txt", "mine").json("run sod -s hlle --out o");
    let first = desk.bytes("o/final.npz");
    desk.refuses("run sod -s hlle --out o --cfl 0", &["CFL"]);
    assert_mentions(&desk.stderr("run sod -s hllc --out o", 0), &["earlier-1"]);
    assert_eq!((desk.bytes("o/earlier-1/final.npz"), desk.text("o/notes.txt")), (first, "mine".into()));
    desk.json("run sod -s roe --out o --overwrite");
    assert!(!desk.path("o/earlier-2").exists());
    desk.write("film/frames/1.jpg", "mine").json("run sod -s roe --out film --overwrite");
    assert_eq!(desk.text("film/earlier-1/frames/1.jpg"), "mine");
}

#[test]
fn a_folder_that_cannot_be_written_is_reported_before_the_run() {
    Desk::new()
        .write("file", "")
        .refuses("run blunt-body -s hlle --steps 1000000000 --out file/o", &["file/o"]);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_no_half_written_file() {
    let desk = Desk::new();
    let script = "trap '' XFSZ; ulimit -f 40; exec \"$0\" run sod -s hlle --cells 400x40 --steps 2 --out o";
    let output = finish(desk.program("sh").args(["-c", script, crate::common::BINARY]), 1);
    assert_mentions(&String::from_utf8_lossy(&output.stderr), &["o/checkpoint", "cannot"]);
    let names: Vec<_> =
        desk.path("o/checkpoint").read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
    assert_eq!(names, ["residuals.log"]);
}

#[test]
fn frames_land_on_their_times_and_leave_the_run_as_it_is() {
    let desk = Desk::new();
    desk.write("framed.ron", tube_and("frames: [0.15, 0.013, 7]")).write("plain.ron", crate::TUBE);
    desk.json("run framed.ron -s hllc --order 2 --frames-every 0.1 --out framed");
    desk.json("run plain.ron -s hllc --order 2 --out plain");
    desk.json("run plain.ron -s hllc --order 2 --until 0.15 --out early");
    assert_eq!(desk.bytes("framed/final.npz"), desk.bytes("plain/final.npz"));
    assert_eq!(desk.bytes("framed/frames/frame-0003.vts"), desk.bytes("early/final.vts"));
    let series = desk.text("framed/frames.pvd");
    let times: Vec<f64> = series
        .split("timestep=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().parse().unwrap())
        .collect();
    assert_eq!(times, [0.0, 0.013, 0.1, 0.15, 0.2]);
}

#[test]
fn a_probe_lists_the_cells_along_its_line_also_on_the_edge_of_the_grid() {
    let desk = Desk::new();
    desk.write("t.ron", tube_and(r#"probes: [(name: "top", from: (0, 0.04), to: (1, 0.04)), (name: "back", from: (1, 0.01), to: (0.5, 0.01))]"#));
    desk.json("run t.ron -s hlle --out o");
    let densities = |name| {
        desk.text(name)
            .lines()
            .skip(1)
            .map(|line| line.split(',').nth(3).unwrap().parse().unwrap())
            .collect::<Vec<f64>>()
    };
    let row = array(&desk, "o", "rho").row(3).to_vec();
    assert_eq!(densities("o/probes/top.csv"), row);
    assert!(densities("o/probes/back.csv").iter().eq(row[20..].iter().rev()));
}

#[test]
fn column_means_cover_the_cells_that_a_measure_takes() {
    let desk = Desk::new();
    let measures = r#"measures: [
        (name: "all", value: Max("abs(rho - column.rho)")),
        (name: "upper", value: Max("abs(rho - column.rho)"), where: "j >= 2"),
        (name: "nothing", value: Max("rho"), where: "x > 2")], clean: "nothing < 1""#;
    desk.write("t.ron", tube_and(measures).replacen("if x < 0.5 then 1 else 0.125", "1 + j", 1));
    let answer = desk.json("run t.ron -s hlle --steps 0");
    assert_eq!(answer["measures"], serde_json::json!({ "all": 1.5, "upper": 0.5, "nothing": null }));
    assert!(answer["clean"].is_null());
}
