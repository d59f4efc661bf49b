//! Plot3D grids in a run, and `grid`.

use crate::common::Desk;
use crate::{array, tube_with};

/// A Plot3D file of 12×5 cells, and a case that lies beside it.
fn write_case(desk: &Desk, node: impl Fn(f64, f64) -> [f64; 2]) {
    let nodes: Vec<[f64; 2]> = (0..6)
        .flat_map(|j| (0..13).map(move |i| (i, j)))
        .map(|(i, j)| node(f64::from(i) / 12.0, f64::from(j) / 5.0))
        .collect();
    let values: String =
        [0, 1].iter().flat_map(|&k| nodes.iter().map(move |node| format!("{:e}\n", node[k]))).collect();
    let case =
        tube_with("Box(x: (0.0, 1.0), y: (0.0, 0.04), cells: (40, 4))", r#"Plot3d(file: "my grid.xyz")"#)
            .replace("Periodic", "Wall");
    desk.write("case/my grid.xyz", format!("1\n13 6\n{values}")).write("case/t.ron", case);
}

#[test]
fn a_grid_of_either_hand_gives_the_same_flow() {
    let desk = Desk::new();
    for (folder, is_left_handed) in [("right", false), ("left", true)] {
        write_case(&desk, |s, t| [s, if is_left_handed { 1.0 - t } else { t } * (0.3 + 0.2 * s * s)]);
        desk.json(&format!("run case/t.ron -s hllc --order 2 --out {folder}"));
    }
    for name in ["rho", "v", "y"] {
        let difference =
            array(&desk, "right", name) - array(&desk, "left", name).slice(ndarray::s![..;-1, ..]);
        assert!(difference.iter().all(|value| value.abs() < 1e-12), "{name}");
    }
    desk.refuses("run case/t.ron -s hllc --cells 24x10", &["--cells", "12x5"]);
    write_case(&desk, |s, t| [s, t]);
    desk.refuses("run case/t.ron -s hllc --order 2 --out left --resume", &["grid"]);
}

#[test]
fn a_folded_cell_is_named() {
    let desk = Desk::new();
    write_case(&desk, |s, t| [if s == 0.5 && t == 0.4 { 0.8 } else { s }, t]);
    for command in ["run case/t.ron -s hlle", "grid case/t.ron"] {
        desk.refuses(command, &["t.ron", "cell (i 6, j 1)", "folded"]);
    }
}

#[test]
fn grid_draws_and_counts_the_boundaries() {
    let desk = Desk::new();
    let answer = desk.json("grid double-mach --cells 48x12 --out g.svg");
    assert_eq!(answer["boundaries"]["bottom"], serde_json::json!({ "inflow": 2, "wall": 46 }));
    crate::common::assert_mentions(&desk.text("g.svg"), &["initial rho", "outflow"]);
    assert_eq!(desk.json("grid forward-step --cells 15x5")["solid_cells"], 12);
}

#[test]
fn every_shipped_case_sets_up_and_steps() {
    let desk = Desk::new();
    for case in desk.json("list")["cases"].as_array().unwrap() {
        assert_eq!(desk.json(&format!("run {} -s hlle --steps 2", case["name"]))["case"], case["name"]);
    }
}
