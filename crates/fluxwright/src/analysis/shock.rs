//! `analyze shock`.

use fluxwright_report::{Axis, Chart, Figure, HeatMap, Mark, Palette, Series};
use fluxwright_solver::Order;
use fluxwright_stability::Smoothness;
use fluxwright_stability::shock::{Spectrum, SteadyShock, Verdict};
use ndarray::Array2;
use serde_json::json;

use super::options::{GasOption, OrderOptions};
use super::shock_map;
use super::summary::{Summary, each};
use crate::answer::{Answer, figure};
use crate::cli::values;
use crate::{Error, Scheme};

#[derive(clap::Args, Clone)]
pub(crate) struct Options {
    /// The Mach number ahead of the shock
    #[arg(long, default_value = "7", value_parser = values::number, allow_hyphen_values = true)]
    mach: f64,
    /// The grid on the unit square
    #[arg(long, value_name = "NIxNJ", default_value = "11x11", value_parser = values::cells)]
    cells: [usize; 2],
    /// Put one cell inside the shock, at this position from 0 to 1, and relax the profile [default: a thin shock]
    #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
    epsilon: Option<f64>,
    /// Join the top row to the bottom one, which is also far faster on large grids
    #[arg(long)]
    periodic: bool,
    /// Scan the Mach number and the position epsilon
    #[arg(long, conflicts_with_all = ["mach", "epsilon", "march"])]
    map: bool,
    /// Also march tiny noise in the solver, and measure its rate
    #[arg(long)]
    march: bool,
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    gas: GasOption,
}

impl Options {
    pub(super) fn answer(&self, schemes: &[Scheme], wants_figure: bool) -> Result<Answer, Error> {
        let Self { mach, cells, epsilon, periodic, .. } = *self;
        let shock =
            SteadyShock { gas: self.gas.gas, mach, cells, epsilon, periodic, order: self.order.order()? };
        let rows = if periodic { ", periodic rows" } else { "" };
        let grid = format!(
            "{}x{} cells{rows}, {}, γ = {}",
            cells[0],
            cells[1],
            self.order.describe(),
            shock.gas.gamma()
        );
        if self.map {
            return shock_map::answer(shock, &grid, schemes, wants_figure);
        }
        let all = each(schemes, |flux| {
            let spectrum = shock.spectrum(flux)?;
            let marched = self.march.then(|| spectrum.marched_rate(flux)).transpose()?;
            Ok((spectrum, marched))
        })?;
        let heading = format!(
            "The leading eigenvalue of a steady Mach {mach} shock ({}) on {grid}. A real part within {:.1e} of zero is noise.",
            epsilon.map_or("thin".into(), |epsilon| format!("ε = {epsilon}")),
            all[0].1.0.noise_floor
        );
        let extras =
            [periodic.then_some("waves across"), self.march.then_some("marched rate"), Some("verdict")];
        let columns = ["scheme", "real part", "frequency"].into_iter().chain(extras.into_iter().flatten());
        let mut summary = Summary::new(heading, columns);
        for (scheme, (spectrum, marched)) in &all {
            describe(&mut summary, scheme, spectrum, *marched);
            notes(&shock, spectrum).for_each(|note| summary.note(scheme, note));
        }
        let panels = all.iter().flat_map(|(scheme, (spectrum, _))| panels(scheme, spectrum));
        let figure = wants_figure.then(|| Figure::grid(&panels.collect::<Vec<_>>(), 3));
        Ok(Answer { figure, ..summary.answer() })
    }
}

pub(super) fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Stable => "stable",
        Verdict::Neutral => "neutral",
        Verdict::Unstable => "unstable",
    }
}

fn describe(summary: &mut Summary, scheme: &Scheme, spectrum: &Spectrum, marched: Option<f64>) {
    let (leading, verdict) = (spectrum.leading(), word(spectrum.verdict()));
    let frequency = if leading.im.abs() > spectrum.noise_floor { leading.im.abs() } else { 0.0 };
    let extras = [leading.waves.map(|waves| waves.to_string()), marched.map(figure), Some(verdict.into())];
    let cells = [scheme.name().into(), figure(leading.re), figure(frequency)];
    summary.table.push(cells.into_iter().chain(extras.into_iter().flatten()));
    let mut object = json!({
        "scheme": scheme.name(),
        "verdict": verdict,
        "max_real": leading.re,
        "noise_floor": spectrum.noise_floor,
        "smooth": spectrum.smoothness == Smoothness::Smooth,
        "steady": spectrum.is_steady,
        "position": spectrum.position,
        "eigenvalues": spectrum.eigenvalues.iter().map(|value| [value.re, value.im]).collect::<Vec<_>>(),
    });
    if let Some(rate) = marched {
        object["marched_rate"] = rate.into();
    }
    summary.object(object);
}

fn notes(shock: &SteadyShock, spectrum: &Spectrum) -> impl Iterator<Item = String> {
    let roughness = match (spectrum.smoothness, shock.order) {
        (Smoothness::Smooth, _) => None,
        (Smoothness::Fractional(power), _) => Some(format!(
            "the flux nears its linear limit only as amplitude^{power:.2}, so finite perturbations can behave \
             quite differently; see `analyze growth`."
        )),
        (Smoothness::Kink, Order::First) => Some(format!(
            "the base state sits on a kink of the flux. The matrix averages the two sides, and a run need not follow it.{}",
            if shock.epsilon.is_none() { " Try `--epsilon 0.5`." } else { "" }
        )),
        (Smoothness::Kink, Order::Second(_)) => Some(
            "the base state sits on a kink of the limiter or the flux, as uniform flow does for any limiter. The \
             matrix averages the two sides, and a run need not follow it."
                .into(),
        ),
    };
    let drift = match (spectrum.is_steady, shock.epsilon) {
        (true, _) => None,
        (false, None) => Some(
            "the flux does not hold a thin shock still, so the spectrum describes only an instant. `--epsilon` relaxes it first.",
        ),
        (false, Some(_)) => {
            Some("the profile does not come to rest in 1D, so the spectrum describes only an instant.")
        }
    };
    let slip = spectrum.has_slipped().then(|| {
        format!(
            "the shock slipped out of its cell, to ε = {:.2}, while it relaxed; the spectrum is that of the new place.",
            spectrum.position
        )
    });
    roughness.into_iter().chain(drift.map(String::from)).chain(slip)
}

fn panels(scheme: &Scheme, spectrum: &Spectrum) -> [Figure; 3] {
    let title = format!(
        "{}: {}, largest real part {}",
        scheme.name(),
        word(spectrum.verdict()),
        figure(spectrum.leading().re)
    );
    let points: Vec<_> = spectrum.eigenvalues.iter().map(|value| [value.re, value.im]).collect();
    // The imaginary axis is always in view.
    let (left, right) = (points[points.len() - 1][0].min(0.0), points[0][0].max(0.0));
    let x = Axis::linear("real part").with_range(left - 0.04 * (right - left), right + 0.04 * (right - left));
    let mut chart = Chart::new(&title, x, Axis::linear("imaginary part"));
    let height = 2.0 * points.iter().map(|point| point[1].abs()).fold(1.0, f64::max);
    chart.guides.push(vec![[0.0, -height], [0.0, height]]);
    let (growing, others): (Vec<_>, _) =
        points.into_iter().partition(|point| point[0] > spectrum.noise_floor);
    for (name, points) in [("not growing", others), ("growing", growing)] {
        if !points.is_empty() {
            chart.series.push(Series { name: name.into(), points, mark: Mark::Points });
        }
    }
    let [density, _, momentum, _] = spectrum.worst_mode();
    [chart.figure(), mode_panel("density", &density), mode_panel("momentum along the shock", &momentum)]
}

fn mode_panel(variable: &str, values: &Array2<f64>) -> Figure {
    let centres = |count: usize| (0..count).map(|n| (n as f64 + 0.5) / count as f64).collect::<Vec<_>>();
    HeatMap {
        title: &format!("Worst mode: {variable}"),
        label: "share of the largest entry",
        x: Axis::linear("x"),
        y: Axis::linear("y"),
        xs: &centres(values.ncols()),
        ys: &centres(values.nrows()),
        // Round-off would be outlined as if it changed sign.
        values: values.mapv(|value| if value.abs() < 1e-6 { 0.0 } else { value }).view(),
        palette: Palette::Diverging,
        log: false,
    }
    .figure()
}
