//! `analyze portrait`.

use fluxwright_core::Flux;
use fluxwright_report::{Axis, Chart, Figure, Mark, Series};
use fluxwright_stability::lyapunov::Lyapunov;
use fluxwright_stability::{self as stability, Perturbation, Smoothness};
use serde_json::{Value, json};

use super::options::RowOptions;
use super::summary::{Summary, each, ellipse};
use crate::answer::{Answer, figure};
use crate::cli::values;
use crate::{Error, Scheme};

#[derive(clap::Args, Clone)]
pub(crate) struct Options {
    /// The first perturbation of density, transverse momentum and pressure
    #[arg(long, value_name = "RHO,RHOU,P", default_value = "-0.01,-0.01,0.001")]
    #[arg(value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    start: Perturbation,
    /// The number of steps
    #[arg(long, default_value = "60")]
    steps: usize,
    #[command(flatten)]
    rows: RowOptions,
}

struct Trajectory {
    points: Vec<Perturbation>,
    /// V at each point.
    values: Vec<f64>,
    units: Perturbation,
}

/// From best to worst.
const VERDICTS: [&str; 4] = ["V falls", "V stays", "V grows", "breaks down"];

impl Options {
    pub(super) fn answer(&self, schemes: &[Scheme], wants_figure: bool) -> Result<Answer, Error> {
        let all = each(schemes, |flux| self.trajectory(flux))?;
        let [rho, rhou, p] = self.start;
        let heading = format!(
            "Where the saw-tooth ρ̂ = {rho:?}, ρû = {rhou:?}, p̂ = {p:?} ends, about {}.",
            self.rows.describe()
        );
        let mut summary = Summary::new(heading, ["scheme", "steps", "ρ̂", "ρû", "p̂", "ΔV / V", "verdict"]);
        for (scheme, path) in &all {
            let steps = path.points.len() - 1;
            let [rho, rhou, p] = path.points[steps].map(|part| format!("{part:.4e}"));
            let verdict = VERDICTS[self.rank(path)].into();
            summary.table.push([
                scheme.name().into(),
                steps.to_string(),
                rho,
                rhou,
                p,
                figure(path.growth()),
                verdict,
            ]);
            if steps < self.steps {
                summary.note(
                    scheme,
                    format!("step {} leaves a row without positive density or pressure.", steps + 1),
                );
            }
            summary.note_blind_spots(scheme, Smoothness::Smooth);
        }
        let trajectories = all.iter().map(|(scheme, path)| {
            json!({
                "scheme": scheme.name(),
                "verdict": VERDICTS[self.rank(path)],
                "points": path.points,
                "lyapunov": path.values,
            })
        });
        let worst = all.iter().map(|(_, path)| self.rank(path)).fold(0, usize::max);
        let json = json!({ "verdict": VERDICTS[worst], "trajectories": trajectories.collect::<Value>() });
        let figure = wants_figure.then(|| self.figure(&all));
        Ok(Answer { json, figure, failed: worst == VERDICTS.len() - 1, ..summary.answer() })
    }

    fn trajectory(&self, flux: &dyn Flux) -> Result<Trajectory, stability::Error> {
        let mut lyapunov = Lyapunov::new(flux, self.rows.base(), self.rows.nu)?;
        let points = lyapunov.trajectory(self.start, self.steps)?;
        let values = points.iter().map(|&point| lyapunov.value(point)).collect();
        Ok(Trajectory { points, values, units: lyapunov.units() })
    }

    /// The place in [`VERDICTS`].
    fn rank(&self, path: &Trajectory) -> usize {
        let round_off = 1e-13 * (self.rows.base().p / path.values[0]).sqrt();
        match path.growth() {
            _ if path.points.len() <= self.steps => 3,
            growth if growth > round_off => 2,
            growth if growth >= -round_off => 1,
            _ => 0,
        }
    }

    fn figure(&self, all: &[(&Scheme, Trajectory)]) -> Figure {
        let (up, label) = if self.start[2] == 0.0 { (1, "ρû") } else { (2, "p̂") };
        let mut plane = Chart::new(
            "Trajectories over the level sets of V (grey)",
            Axis::linear("ρ̂"),
            Axis::linear(label),
        );
        let mut history = Chart::new("V along the way", Axis::linear("step"), Axis::linear("V / first V"));
        for (scheme, path) in all {
            let series = |points, mark| Series { name: scheme.name().into(), points, mark };
            plane
                .series
                .push(series(path.points.iter().map(|point| [point[0], point[up]]).collect(), Mark::Path));
            let shares = path.values.iter().enumerate().map(|(n, value)| [n as f64, value / path.values[0]]);
            history.series.push(series(shares.collect(), Mark::Line));
        }
        history.guides.push(vec![[0.0, 1.0], [self.steps as f64, 1.0]]);
        plane.guides = self.level_sets(all, up);
        Figure::grid(&[plane.figure(), history.figure()], 2)
    }

    /// V cut by the plane through the start that holds the vertical axis. One level passes through the start.
    fn level_sets(&self, all: &[(&Scheme, Trajectory)], up: usize) -> Vec<Vec<[f64; 2]>> {
        let (units, hidden) = (all[0].1.units, 3 - up);
        let slope = if self.start[0] == 0.0 { 0.0 } else { self.start[hidden] / self.start[0] };
        let axes = [1.0 / units[0].recip().hypot(slope / units[hidden]), units[up]];
        let radius = |point: &Perturbation| (point[0] / axes[0]).hypot(point[up] / axes[1]);
        let radii = || all.iter().flat_map(|(_, path)| &path.points).map(radius);
        let pitch = (radii().fold(0.0, f64::max) - radii().fold(f64::INFINITY, f64::min)) / 8.0;
        let levels =
            (-10..=10).map(|n| radius(&self.start) + f64::from(n) * pitch).filter(|&level| level > 0.0);
        levels.map(|level| ellipse(axes.map(|axis| axis * level))).collect()
    }
}

impl Trajectory {
    fn growth(&self) -> f64 {
        self.values[self.values.len() - 1] / self.values[0] - 1.0
    }
}
