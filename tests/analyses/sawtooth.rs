use serde_json::Value;

use crate::common::{Desk, assert_mentions};
use crate::{analyze, assert_near, desk_with, desk_with_wide_sensor};

#[track_caller]
fn assert_damping(answer: &Value, [density, feeding, shear]: [f64; 3], tolerance: f64) {
    let wanted = [[density, 0.0, feeding], [0.0, shear, 0.0], [0.0, 0.0, 2.0]];
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let what = format!("{} B[{i}][{j}]", answer["scheme"]);
        assert_near(&answer["damping"][i][j], wanted[i][j], tolerance, &what);
    }
}

#[test]
fn table_1_comes_out_of_the_scheme_files() {
    for gamma in [1.4, 5.0 / 3.0] {
        let rows = [
            ("hlle", [2.0, 0.0, 2.0], "asymptotically stable"),
            ("roe hllem hllc", [0.0, 2.0 / gamma, 0.0], "inconclusive"),
            ("hll-cps", [0.0, 2.0 / gamma, 2.0 / gamma], "inconclusive"),
            ("hllcm hllec", [0.0, 2.0 / gamma, 2.0], "inconclusive"),
            ("hlls hlles", [2.0, 0.0, 0.0], "inconclusive"),
        ];
        for (schemes, entries, verdict) in rows {
            for scheme in schemes.split(' ') {
                let answer = analyze(&format!("sawtooth {scheme} --gamma {gamma}"));
                assert_damping(&answer, entries, 1e-6);
                assert_eq!(
                    (&answer["verdict"], &answer["smooth"]),
                    (&verdict.into(), &true.into()),
                    "{scheme}"
                );
            }
        }
    }
}

#[test]
fn the_table_has_the_papers_form() {
    let desk = Desk::new();
    assert_mentions(
        &desk.stdout("analyze sawtooth hlle hll-cps"),
        &["(1 − 2ν) ρ̂", "ρ̂ − (2ν/γ) p̂", "(1 − 2ν/γ) û"],
    );
    let latex = desk.stdout("analyze sawtooth hlle hllem --latex");
    assert_mentions(
        &latex,
        &[r"hllem & $\hat{\rho}^n - (2\nu/\gamma) \hat{p}^n$ & $\hat{u}^n$ &", r"\end{tabular}"],
    );
    assert_eq!(analyze("sawtooth hlle hllem")["schemes"][1], analyze("sawtooth hllem"));
}

#[test]
fn pressure_feeds_density_through_the_sound_speed_of_the_base_state() {
    assert_damping(&analyze("sawtooth hllem --base 2,-3,5"), [0.0, 2.0 / (1.4 * 5.0 / 2.0), 0.0], 1e-6);
}

#[test]
fn a_cube_root_is_reported_and_its_limit_found() {
    let answer = analyze("sawtooth hllem-fp1d");
    assert_eq!(answer["smooth"], false);
    assert_damping(&answer, [0.0, 2.0 / 1.4, 0.0], 1e-5);
    assert_mentions(
        &Desk::new().stdout("analyze sawtooth hllem-fp1d"),
        &["not differentiable", "amplitude^0.33"],
    );
}

#[test]
fn a_kink_is_reported_even_if_the_saw_tooth_cancels_it() {
    let desk = desk_with("extends hlle", "add [0, 0.1 * abs(jump(p)), 0, 0]");
    assert_mentions(&desk.stdout("analyze sawtooth mine.flux"), &["kink"]);
}

#[test]
fn negative_dissipation_is_unstable() {
    let answer = desk_with("", "flux mean(F) + 0.5 * roe.a * jump(U)").json("analyze sawtooth mine.flux");
    assert_eq!(answer["verdict"], "unstable");
    assert_near(&answer["eigenvalues"][0][0], 1.5, 1e-6, "1 + 2ν");
}

#[test]
fn a_wide_sensor_is_said_to_be_out_of_sight() {
    let desk = desk_with_wide_sensor();
    assert_damping(&desk.json("analyze sawtooth mine.flux"), [0.0, 2.0 / 1.4, 0.0], 1e-6);
    for analysis in ["sawtooth", "lyapunov", "portrait"] {
        assert_mentions(
            &desk.stdout(&format!("analyze {analysis} mine.flux")),
            &["reads neighbouring cells"],
        );
    }
}
