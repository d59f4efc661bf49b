use serde_json::{Value, json};

use crate::{analyze, assert_near, number};

#[test]
fn the_largest_growth_matches_the_reference() {
    let table = [
        ("hlle", [-0.750, -0.750, -0.750]),
        ("hllem", [0.593, 0.593, 0.596]),
        ("hllec", [0.866, 0.867, 0.871]),
        ("hlles", [0.309, 0.309, 0.310]),
        ("hll-cps", [0.750, 0.751, 0.754]),
        ("hllem-fp1d", [0.570, 0.371, 0.148]),
    ];
    for (scheme, row) in table {
        for (amplitude, wanted) in [1e-6, 1e-3, 1e-2].into_iter().zip(row) {
            let answer = analyze(&format!("lyapunov {scheme} --amplitude {amplitude}"));
            // The reference has three decimals.
            assert_near(&answer["max_growth"], wanted, 6e-4, &format!("{scheme} at {amplitude}"));
        }
    }
}

#[test]
fn a_witness_replays() {
    for scheme in ["hllem", "hlles", "hllem-fp1d"] {
        let found = analyze(&format!("lyapunov {scheme} --amplitude 1e-3"));
        let start = [0, 1, 2].map(|k| found["witness"][k].to_string()).join(",");
        let replay = analyze(&format!("portrait {scheme} --start {start} --steps 1"));
        let [before, after] = [0, 1].map(|step| number(&replay["trajectories"][0]["lyapunov"][step]));
        assert!((before.sqrt() - 1e-3).abs() < 1e-12);
        assert_near(&found["max_growth"], after / before - 1.0, 1e-9, scheme);
    }
}

fn without(answer: &Value, variable: &str) -> Vec<f64> {
    answer["amplitudes"].as_array().unwrap().iter().map(|row| number(&row["without"][variable])).collect()
}

#[test]
fn complete_solvers_grow_only_through_pressure() {
    for scheme in ["hllem", "roe", "hllc"] {
        let answer = analyze(&format!("lyapunov {scheme}"));
        assert_eq!(answer["mechanism"], json!(["pressure feeds density and transverse momentum"]));
        assert_eq!(without(&answer, "p"), [0.0; 5], "{scheme}");
        let [rho, rhou, p] = [0, 1, 2].map(|k| number(&answer["witness"][k]));
        assert!(rho * p < 0.0 && rhou * p < 0.0, "{scheme}");
    }
}

#[test]
fn contact_solvers_grow_when_pressure_opposes_density() {
    for scheme in ["hllec", "hllcm"] {
        let answer = analyze(&format!("lyapunov {scheme}"));
        assert_eq!(answer["verdict"], "V can grow");
        assert_eq!(answer["mechanism"][0], "pressure feeds density and transverse momentum");
        assert!(number(&answer["witness"][0]) * number(&answer["witness"][2]) < 0.0, "{scheme}");
    }
}

#[test]
fn shear_solvers_grow_only_through_density() {
    for scheme in ["hlles", "hlls"] {
        let answer = analyze(&format!("lyapunov {scheme}"));
        assert_eq!(answer["mechanism"], json!(["density feeds transverse momentum"]));
        assert!(without(&answer, "rho").iter().all(|&growth| growth <= 0.0), "{answer}");
        assert!(number(&answer["witness"][0]) * number(&answer["witness"][1]) < 0.0, "{scheme}");
    }
}

#[test]
fn hlle_loses_four_nu_times_one_minus_nu() {
    let answer = analyze("lyapunov hlle --nu 0.1 --base 1.2,-100,101325");
    assert_near(&answer["max_growth"], -0.36, 1e-4, "ΔV / V");
    assert_eq!((&answer["verdict"], &answer["mechanism"]), (&"no growth found".into(), &json!([])));
}

#[test]
fn the_portrait_settles_where_the_reference_does() {
    let answer = analyze("portrait hllem hllem-fp1d --start -0.01,-0.01,0.001");
    for (n, (density, verdict)) in [(-0.01071, "V grows"), (-0.00785, "V falls")].into_iter().enumerate() {
        let trajectory = &answer["trajectories"][n];
        let last = trajectory["points"].as_array().unwrap().last().unwrap();
        assert_near(&last[0], density, 5e-6, verdict);
        assert_near(&last[2], 0.0, 1e-14, "pressure");
        assert_eq!(trajectory["verdict"], verdict);
    }
    assert_eq!(analyze("portrait hllem --start 0.01,-0.02,0")["verdict"], "V stays");
}
