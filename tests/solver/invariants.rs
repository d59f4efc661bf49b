//! What the discretisation keeps exactly, or to round-off.

use ndarray::s;

use crate::{BOX, PERIODIC, SKEWED, WALLS, case, distance, fields, methods, solve};

/// Rough, and in terms of the indices, so that it can be laid on any grid.
const ROUGH: [&str; 4] =
    ["1 + 0.3 * sin(i * j + i)", "0.4 * cos(i + 2 * j)", "0.3 * sin(3 * i - j)", "1 + 0.4 * cos(i * i + j)"];
/// A block, a wall one cell thick, and a lone cell at the edge.
const SOLIDS: &str =
    r#"solid: "(i > 3 and i < 8 and j > 2 and j < 6) or (i == 12 and j > 4) or (i == 0 and j == 9)","#;

#[test]
fn closed_domains_conserve_mass_and_energy_and_periodic_ones_momentum() {
    let measures = r#"measures: [
        (name: "mass", value: Integral("rho - initial.rho")),
        (name: "energy", value: Integral("(p - initial.p) / 0.4 + 0.5 * (rho * (u^2 + v^2) - initial.rho * (initial.u^2 + initial.v^2))")),
        (name: "x_momentum", value: Integral("rho * u - initial.rho * initial.u")),
        (name: "y_momentum", value: Integral("rho * v - initial.rho * initial.v")),
        (name: "change", value: Max("abs(rho - initial.rho)"))]"#;
    for (scheme, order) in methods() {
        for (grid, boundaries, solids) in [BOX, SKEWED]
            .into_iter()
            .flat_map(|grid| [(grid, WALLS, SOLIDS), (grid, PERIODIC, SOLIDS), (grid, PERIODIC, "")])
        {
            let solution =
                solve(&case(grid, ROUGH, boundaries, &format!("{solids}{measures}")), scheme, order, |_| ());
            assert!(solution.measure("change").unwrap() > 0.1);
            for name in
                &["mass", "energy", "x_momentum", "y_momentum"][..if solids.is_empty() { 4 } else { 2 }]
            {
                let drift = solution.measure(name).unwrap();
                assert!(
                    drift.abs() < 1e-14,
                    "{name} drifts by {drift:e}: {scheme}, order {order}, {grid}, {boundaries}"
                );
            }
        }
    }
}

#[test]
fn uniform_flow_stays_uniform_on_a_skewed_grid() {
    let open =
        r#"(left: Inflow(rho: 1.2, u: 0.7, v: -0.4, p: 2), right: Outflow, bottom: Outflow, top: Outflow)"#;
    for ((scheme, order), boundaries) in methods().flat_map(|method| [(method, PERIODIC), (method, open)]) {
        let end =
            fields(&solve(&case(SKEWED, ["1.2", "0.7", "-0.4", "2"], boundaries, ""), scheme, order, |_| ()));
        for (values, start) in end.iter().zip([1.2, 0.7, -0.4, 2.0]) {
            assert!(values.iter().all(|value| (value - start).abs() < 1e-13), "{scheme}, order {order}");
        }
    }
}

/// The text with the names of each pair exchanged.
fn swapped(text: &str, pairs: &[(&str, &str)]) -> String {
    let words = text.split_inclusive(|c: char| !c.is_alphabetic()).map(|piece| {
        let word = piece.trim_end_matches(|c: char| !c.is_alphabetic());
        let other = pairs
            .iter()
            .flat_map(|&(a, b)| [(a, b), (b, a)])
            .find(|(from, _)| *from == word)
            .map_or(word, |(_, to)| to);
        format!("{other}{}", &piece[word.len()..])
    });
    words.collect()
}

#[test]
fn a_transposed_flow_gives_the_transposed_field() {
    let sides = "(left: Wall, right: Outflow, bottom: Periodic, top: Periodic)";
    let turn = |text: &str| swapped(text, &[("i", "j"), ("left", "bottom"), ("right", "top")]);
    let [rho, u, v, p] = ROUGH.map(turn);
    let turned =
        case("Box(x: (0, 1), y: (0, 1), cells: (14, 21))", [&rho, &v, &u, &p], &turn(sides), &turn(SOLIDS));
    for (scheme, order) in methods() {
        let [rho, u, v, p] =
            fields(&solve(&turned, scheme, order, |_| ())).map(|values| values.reversed_axes());
        let plain = fields(&solve(&case(BOX, ROUGH, sides, SOLIDS), scheme, order, |_| ()));
        assert_eq!(distance(&plain, &[rho, v, u, p]), 0.0, "{scheme}, order {order}");
    }
}

#[test]
fn a_mirrored_flow_gives_the_mirrored_field_and_a_left_handed_grid_the_same_one() {
    let flip = |text: &str| {
        text.replace("sin", "SN")
            .replace("solid", "SD")
            .replace('i', "(ni - 1 - i)")
            .replace("SN", "sin")
            .replace("SD", "solid")
    };
    let [rho, u, v, p] = ROUGH.map(flip);
    let left_handed = SKEWED.replace("xi", "(1 - xi)");
    for (scheme, order) in methods() {
        for (grid, flipped_grid, sign) in [(BOX, BOX, -1.0), (SKEWED, left_handed.as_str(), 1.0)] {
            let flipped =
                case(flipped_grid, [&rho, &format!("{sign} * ({u})"), &v, &p], WALLS, &flip(SOLIDS));
            let mut back = fields(&solve(&flipped, scheme, order, |_| ()))
                .map(|values| values.slice(s![.., ..;-1]).to_owned());
            back[1] *= sign;
            let plain = fields(&solve(&case(grid, ROUGH, WALLS, SOLIDS), scheme, order, |_| ()));
            assert!(distance(&plain, &back) < 1e-13, "{scheme}, order {order}, {grid}");
        }
    }
}

#[test]
fn a_solid_block_is_the_same_wall_as_the_edge_of_the_grid() {
    let padded = case(
        "Box(x: (0, 24), y: (0, 16), cells: (24, 16))",
        ROUGH,
        PERIODIC,
        r#"solid: "i >= 21 or j >= 14""#,
    );
    let plain = case("Box(x: (0, 21), y: (0, 14), cells: (21, 14))", ROUGH, WALLS, "");
    for (scheme, order) in methods() {
        let inside = fields(&solve(&padded, scheme, order, |_| ()))
            .map(|values| values.slice(s![..14, ..21]).to_owned());
        assert!(
            distance(&inside, &fields(&solve(&plain, scheme, order, |_| ()))) < 1e-13,
            "{scheme}, order {order}"
        );
    }
}

#[test]
fn a_box_given_as_a_mapping_gives_the_same_field() {
    for (scheme, order) in methods() {
        let [boxed, mapped] = [BOX, r#"Mapped(x: "xi", y: "eta", cells: (21, 14))"#]
            .map(|grid| solve(&case(grid, ROUGH, WALLS, SOLIDS), scheme, order, |_| ()));
        assert!((boxed.time() - mapped.time()).abs() < 1e-14);
        assert!(distance(&fields(&boxed), &fields(&mapped)) < 1e-13, "{scheme}, order {order}");
    }
}

#[test]
fn threads_change_no_bit() {
    let moving = r#"(left: Inflow(rho: "1 + 0.1 * noise", u: "sin(9 * t)", v: 0, p: 1), right: Outflow, bottom: Wall, top: Inflow(rho: "1 + t", u: 0, v: 0, p: 1))"#;
    for (scheme, order) in methods() {
        // Rows that share a chunk, that fill one, and that take two.
        for (grid, boundaries, cells) in
            [(SKEWED, PERIODIC, [21, 14]), (BOX, moving, [301, 11]), (SKEWED, WALLS, [531, 7])]
        {
            let run = |threads| {
                fields(&solve(&case(grid, ROUGH, boundaries, SOLIDS), scheme, order, |s| {
                    (s.threads, s.cells) = (Some(threads), Some(cells))
                }))
            };
            for threads in [2, 3, 64] {
                assert_eq!(
                    distance(&run(1), &run(threads)),
                    0.0,
                    "{scheme}, order {order}, {threads} threads, {cells:?}"
                );
            }
        }
    }
}

#[test]
fn a_periodic_flow_repeats_on_grids_of_any_size() {
    for ((scheme, order), [period_i, period_j]) in
        methods().flat_map(|method| [[1, 5], [5, 1], [3, 2]].map(|period| (method, period)))
    {
        let repeating = ROUGH.map(|text| swapped(text, &[("i", "I"), ("j", "J")]));
        let run = |[ni, nj]: [usize; 2]| {
            let grid = format!("Box(x: (0, {ni}), y: (0, {nj}), cells: ({ni}, {nj}))");
            let periods = format!(r#"define: {{"I": "mod(i, {period_i})", "J": "mod(j, {period_j})"}}"#);
            fields(&solve(
                &case(&grid, repeating.each_ref().map(String::as_str), PERIODIC, &periods),
                scheme,
                order,
                |_| (),
            ))
        };
        let last_tile = run([360 * period_i, 2 * period_j])
            .map(|values| values.slice(s![period_j.., 359 * period_i..]).to_owned());
        assert_eq!(
            distance(&run([period_i, period_j]), &last_tile),
            0.0,
            "{scheme}, order {order}, {period_i}x{period_j}"
        );
    }
}
