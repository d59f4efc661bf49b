use fluxwright_report::{Axis, Chart, Figure, HeatMap, Mark, Palette, Series};
use ndarray::{Array2, array};

use crate::{Picture, assert_sound, awkward_pairs, texts};

fn chart(x: Axis, y: Axis, points: Vec<[f64; 2]>, mark: Mark) -> Chart {
    Chart { series: vec![Series { name: "series".into(), points, mark }], ..Chart::new("chart", x, y) }
}

fn heat_map<'a>(xs: &'a [f64], ys: &'a [f64], values: &'a Array2<f64>, palette: Palette) -> HeatMap<'a> {
    let (x, y) = (Axis::linear("x"), Axis::linear("y"));
    HeatMap { title: "map", label: "q", x, y, xs, ys, values: values.view(), palette, log: false }
}

#[test]
fn a_long_series_is_thinned_but_keeps_its_spike() {
    let height = |k: i32| if k == 55_001 { 0.9 } else { 0.1 + 0.05 * f64::from(k).sin() };
    let points = (0..100_000).map(|k| [f64::from(k) / 1e5, height(k)]).collect();
    let unit = Axis::linear("").with_range(0.0, 1.0);
    let figure = chart(unit.clone(), unit, points, Mark::Line).figure();
    assert!(figure.svg().len() < 50_000);
    let picture = Picture { size: [480.0, 310.0], ..Picture::of(&figure) };
    assert_eq!([picture.at(0.55, 0.89), picture.at(0.55, 0.92)], [[0x00, 0x72, 0xb2], [255; 3]]);
}

#[test]
fn guides_leave_the_ranges_alone() {
    let plain = chart(Axis::linear("x"), Axis::log("y"), vec![[0.0, 1e-3], [1.0, 1.0]], Mark::Line);
    let guided = Chart { guides: vec![vec![[-50.0, 0.1], [50.0, 0.1]]], ..plain.clone() };
    assert_eq!(texts(&guided.figure()), texts(&plain.figure()));
    assert_ne!(guided.figure().svg(), plain.figure().svg());
}

#[test]
fn a_tiny_value_shows_its_sign() {
    let values = array![[-1e3, -1e-12, 1e-15, 1e-6, f64::NAN]];
    for log in [false, true] {
        let map =
            HeatMap { log, ..heat_map(&[0.0, 1.0, 2.0, 3.0, 4.0], &[0.0], &values, Palette::Diverging) };
        let picture = Picture::of(&map.figure());
        let redness =
            [0.1, 0.3, 0.5, 0.7].map(|x| picture.at(x, 0.5)).map(|[r, _, b]| i32::from(r) - i32::from(b));
        assert!(redness[..2].iter().all(|&r| r < -30) && redness[2..].iter().all(|&r| r > 30), "{redness:?}");
        assert_eq!([picture.at(0.375, 0.5), picture.at(0.9, 0.5)], [[0x1a; 3], [0xb0; 3]]);
    }
}

#[test]
fn a_grid_holds_its_panels_unchanged() {
    let panel = chart(Axis::linear("x"), Axis::linear("y"), vec![[0.0, 1.0]], Mark::Points).figure();
    let (one, all) = (Picture::of(&panel), Picture::of(&Figure::grid(&vec![panel; 3], 2)));
    let (w, h) = (one.pixels.width(), one.pixels.height());
    assert_eq!((all.pixels.width(), all.pixels.height()), (2 * w, 2 * h));
    let dark =
        |picture: &Picture| picture.pixels.pixels().iter().filter(|pixel| pixel.red() < 128).count() as f64;
    assert!((dark(&all) / dark(&one) - 3.0).abs() < 0.01);
    assert!(Figure::grid(&[], 0).png().is_ok());
}

#[test]
fn awkward_numbers_give_sound_figures() {
    for ((a, b), log) in awkward_pairs().flat_map(|pair| [(pair, false), (pair, true)]) {
        let axis = Axis { log, ..Axis::linear("x") };
        for mark in [Mark::Dashed, Mark::LineAndPoints, Mark::Path] {
            for points in [vec![], vec![[a, b], [b, a], [a, a]]] {
                assert_sound(&chart(axis.clone(), axis.clone(), points.clone(), mark).figure());
                assert_sound(
                    &chart(axis.clone().with_range(a, b), axis.clone().with_range(1.0, 2.0), points, mark)
                        .figure(),
                );
            }
        }
        for palette in [Palette::Sequential, Palette::Diverging] {
            assert_sound(
                &HeatMap { log, x: axis.clone(), ..heat_map(&[a, b], &[b], &array![[a, b]], palette) }
                    .figure(),
            );
            assert_sound(&heat_map(&[], &[a], &Array2::zeros((1, 0)), palette).figure());
        }
    }
}
