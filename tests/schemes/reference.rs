//! The schemes of the paper against values that were worked out apart from this program.

use std::collections::HashSet;

use fluxwright::Scheme;

#[test]
fn twelve_fluxes_match_the_reference_values() {
    let mut seen = HashSet::new();
    for line in include_str!("data/flux-values.csv").lines().skip(1) {
        let (name, numbers) = line.split_once(',').unwrap();
        let numbers: Vec<f64> = numbers.split(',').map(|number| number.parse().unwrap()).collect();
        let ([left, right, want], []) = numbers[1..].as_chunks::<4>() else { panic!("{line}") };
        let got = Scheme::load(name).unwrap().evaluate(*left, *right, numbers[0]).unwrap();
        for (got, want) in got.iter().zip(want) {
            // An exact zero is met to the rounding of terms of order one.
            let tolerance = if *want == 0.0 { 1e-15 } else { 1e-12 * want.abs() };
            assert!((got - want).abs() <= tolerance, "{line}: {got} is not {want}");
        }
        seen.insert(name);
    }
    assert_eq!(seen.len(), 12);
}
