//! Rounded densities of small, stable runs of the shipped cases.

use fluxwright::Case;

use crate::solve;

#[test]
fn small_runs_keep_their_fields() {
    for (name, scheme, order, cells, steps) in [
        ("sod", "hllc", 2, [20, 1], None),
        ("planar-shock", "hlle", 1, [80, 2], None),
        ("double-mach", "hlle", 1, [20, 6], None),
        ("double-mach", "hllem-fp1d", 2, [20, 6], None),
        ("forward-step", "hlle", 2, [15, 5], None),
        ("blunt-body", "hlle", 1, [6, 12], Some(400)),
        ("corner", "hllem-fp1d", 1, [20, 10], None),
        ("gresho", "hllem-lm", 2, [10, 10], Some(100)),
    ] {
        let solution =
            solve(&Case::load(name).unwrap(), scheme, order, |s| (s.cells, s.steps) = (Some(cells), steps));
        let row = |row: ndarray::ArrayView1<f64>| {
            row.iter().map(|rho| format!("{rho:7.3}")).collect::<String>() + "\n"
        };
        let rows: String = solution.variable("rho").unwrap().rows().into_iter().map(row).collect();
        insta::assert_snapshot!(
            format!("{name}-{scheme}-{order}"),
            format!("{} steps\n{rows}", solution.steps())
        );
    }
}
