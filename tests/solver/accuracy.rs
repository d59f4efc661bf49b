//! Against exact solutions.

use fluxwright::{Case, Limiter};

use crate::{PERIODIC, SKEWED, case, solve};

#[test]
fn sod_converges_to_the_exact_solution() {
    let sod = Case::load("sod").unwrap();
    let error = |order, cells| {
        solve(&sod, "hllc", order, |s| s.cells = Some([cells, 1])).measure("density_error").unwrap()
    };
    // A contact converges as h^(1/2) at first order and as h^(2/3) at second.
    assert!(error(1, 1600) < error(1, 100) / 4.0 && error(1, 1600) < 4e-3);
    assert!(error(2, 1600) < error(2, 100) / 6.3 && error(2, 1600) < 6e-4);
}

#[test]
fn a_smooth_flow_converges_at_the_order_of_the_method_on_a_skewed_grid() {
    // One period along each of the grid's two translations.
    let phase = "2 * pi * (0.9 * X + 0.7 * Y) / 0.97";
    let wave = |x, y| format!("1 + 0.2 * sin({})", phase.replace('X', x).replace('Y', y));
    let measure = format!(
        r#"measures: [(name: "error", value: Mean("abs(rho - ({}))"))]"#,
        wave("(x - t)", "(y - 0.5 * t)")
    );
    let advection = case(SKEWED, [&wave("x", "y"), "1", "0.5", "1"], PERIODIC, &measure);
    for (order, limiter, least) in [
        (1, None, 0.9),
        (2, Some(Limiter::VanLeer), 1.85),
        (2, Some(Limiter::Mc), 1.85),
        (2, Some(Limiter::Minmod), 1.7),
    ] {
        let [coarse, fine] = [64, 128].map(|cells| {
            let solution = solve(&advection, "hllc", order, |s| {
                (s.cells, s.until, s.limiter) = (Some([cells; 2]), Some(0.1), limiter)
            });
            solution.measure("error").unwrap()
        });
        let observed = (coarse / fine).log2();
        assert!(observed > least && observed < f64::from(order) + 0.3, "{limiter:?}: {observed}");
    }
}

#[test]
fn the_time_step_is_the_cfl_number_over_the_sum_of_both_directions() {
    let uniform = case("Box(x: (0, 2), y: (0, 1), cells: (10, 20))", ["1.4", "-3", "0.5", "1"], PERIODIC, "");
    let time = solve(&uniform, "hlle", 1, |s| (s.steps, s.cfl) = (Some(1), Some(0.8))).time();
    assert!((time - 0.8 / (4.0 / 0.2 + 1.5 / 0.05)).abs() < 1e-16);
    let fixed = solve(&uniform, "hlle", 1, |s| (s.dt, s.until) = (Some(0.001), Some(0.3)));
    assert_eq!((fixed.steps(), fixed.time()), (300, 0.3));
}

#[test]
fn a_contact_at_rest_keeps_its_pressure_to_the_bit_so_that_no_sensor_wakes() {
    let contact = case(
        crate::BOX,
        ["if x < 0.5 then 1.37 else 0.11", "0", "0", "0.93"],
        PERIODIC,
        r#"measures: [(name: "blur", value: Max("abs(rho - initial.rho)"))]"#,
    );
    let solution = solve(&contact, "hllem-fp1d", 1, |s| s.steps = Some(500));
    assert!(solution.variable("p").unwrap().iter().all(|p| *p == 0.93));
    assert!(solution.measure("blur").unwrap() < 1e-13);
}
