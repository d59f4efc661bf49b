//! `analyze lyapunov`.

use fluxwright_core::Flux;
use fluxwright_report::{Axis, Figure, HeatMap, Palette};
use fluxwright_stability::lyapunov::{Lyapunov, Worst};
use fluxwright_stability::{self as stability, Smoothness};
use ndarray::Array2;
use serde_json::{Value, json};

use super::options::RowOptions;
use super::summary::{Summary, each};
use crate::answer::{Answer, figure};
use crate::cli::values;
use crate::{Error, Scheme};

#[derive(clap::Args, Clone)]
pub(crate) struct Options {
    /// The size √V of the perturbations [default: each decade from 1e-6 to 1e-2, times √p₀]
    #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
    amplitude: Option<f64>,
    #[command(flatten)]
    rows: RowOptions,
}

struct Search {
    amplitude: f64,
    worst: Worst,
    /// The largest growth with each variable in turn held at zero.
    without: [f64; 3],
}

struct Findings {
    searches: Vec<Search>,
    mechanism: Vec<String>,
    smoothness: Smoothness,
    planes: Vec<Plane>,
}

/// ΔV / V over two of the three variables.
struct Plane {
    condition: &'static str,
    label: &'static str,
    axes: [Vec<f64>; 2],
    growth: Array2<f64>,
}

const VARIABLES: [&str; 3] = ["density", "transverse momentum", "pressure"];

impl Options {
    pub(super) fn answer(&self, schemes: &[Scheme], wants_figure: bool) -> Result<Answer, Error> {
        let all = each(schemes, |flux| self.findings(flux, wants_figure))?;
        let heading = format!(
            "The largest ΔV / V in one step of a saw-tooth about {}: over all perturbations of the amplitude √V, \
             and over those that lack one variable.",
            self.rows.describe()
        );
        let columns = ["scheme", "amplitude", "ΔV / V", "ρ̂ = 0", "ρû = 0", "p̂ = 0", "witness ρ̂,ρû,p̂"];
        let mut summary = Summary::new(heading, columns);
        all.iter().for_each(|(scheme, findings)| describe(&mut summary, scheme, findings));
        let mut answer = summary.answer();
        if all.iter().any(|(_, findings)| findings.worst().worst.growth > 0.0) {
            answer.text +=
                "\nTo replay a witness, give it to `analyze portrait` as `--start`, with `--steps 1`.\n";
        }
        let panels =
            all.iter().flat_map(|(scheme, found)| found.planes.iter().map(|plane| plane.figure(scheme)));
        answer.figure = wants_figure.then(|| Figure::grid(&panels.collect::<Vec<_>>(), 2));
        Ok(answer)
    }

    fn findings(&self, flux: &dyn Flux, wants_figure: bool) -> Result<Findings, stability::Error> {
        let base = self.rows.base();
        let mut lyapunov = Lyapunov::new(flux, base, self.rows.nu)?;
        let decades = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2].map(|decade| decade * base.p.sqrt());
        let amplitudes = self.amplitude.map_or(decades.to_vec(), |amplitude| vec![amplitude]);
        let mut searches = Vec::new();
        for &amplitude in &amplitudes {
            let [density, momentum, pressure] = [0, 1, 2].map(|held| lyapunov.worst(amplitude, Some(held)));
            let held = [density?, momentum?, pressure?];
            // A sensor that is off only where a variable is exactly zero hides that plane from the free search.
            let free = lyapunov.worst(amplitude, None)?;
            let worst = held
                .into_iter()
                .fold(free, |best, other| if other.growth > best.growth { other } else { best });
            searches.push(Search { amplitude, worst, without: held.map(|worst| worst.growth) });
        }
        let planes = if wants_figure {
            planes(&mut lyapunov, base.u, amplitudes[amplitudes.len() - 1])?
        } else {
            Vec::new()
        };
        Ok(Findings {
            searches,
            mechanism: mechanism(lyapunov.couplings()?),
            smoothness: lyapunov.smoothness()?,
            planes,
        })
    }
}

impl Findings {
    fn worst(&self) -> &Search {
        let larger = |a: &'_ Search, b: &'_ Search| b.worst.growth > a.worst.growth;
        self.searches
            .iter()
            .fold(&self.searches[0], |best, other| if larger(best, other) { other } else { best })
    }
}

fn describe(summary: &mut Summary, scheme: &Scheme, findings: &Findings) {
    for Search { amplitude, worst, without: [density, momentum, pressure] } in &findings.searches {
        let [all, density, momentum, pressure] = [worst.growth, *density, *momentum, *pressure].map(figure);
        let witness = worst.witness.map(|part| format!("{part:.3e}")).join(",");
        let witness = if worst.growth > 0.0 { witness } else { String::new() };
        summary.table.push([
            scheme.name().into(),
            format!("{amplitude:.2e}"),
            all,
            density,
            momentum,
            pressure,
            witness,
        ]);
    }
    let (worst, mechanism) = (findings.worst().worst, findings.mechanism.join("; "));
    let grows = worst.growth > 0.0;
    summary.note(
        scheme,
        match (grows, mechanism.is_empty()) {
            (true, false) => format!("V can grow: {mechanism}."),
            (true, true) => "V can grow, though no variable feeds another in the linear limit.".into(),
            (false, _) => "no growth found. This is a search, not a proof.".into(),
        },
    );
    summary.note_blind_spots(scheme, findings.smoothness);
    let amplitudes = findings.searches.iter().map(|Search { amplitude, worst, without }| {
        json!({
            "amplitude": amplitude,
            "max_growth": worst.growth,
            "witness": worst.witness,
            "without": { "rho": without[0], "rhou": without[1], "p": without[2] },
        })
    });
    summary.object(json!({
        "scheme": scheme.name(),
        "verdict": if grows { "V can grow" } else { "no growth found" },
        "max_growth": worst.growth,
        "witness": worst.witness,
        "mechanism": findings.mechanism,
        "amplitudes": amplitudes.collect::<Value>(),
        "smooth": findings.smoothness == Smoothness::Smooth,
    }));
}

fn mechanism(couplings: [[f64; 3]; 3]) -> Vec<String> {
    let feeding = |from: usize| {
        // A variable with negative damping feeds itself.
        let is_fed =
            |&to: &usize| if to == from { couplings[to][to] < 0.0 } else { couplings[to][from] != 0.0 };
        let fed: Vec<_> =
            (0..3).filter(is_fed).map(|to| if to == from { "itself" } else { VARIABLES[to] }).collect();
        (!fed.is_empty()).then(|| format!("{} feeds {}", VARIABLES[from], fed.join(" and ")))
    };
    [2, 0, 1].into_iter().filter_map(feeding).collect()
}

/// The two planes that the paper argues in: no shear, and no pressure perturbation.
fn planes(lyapunov: &mut Lyapunov, u: f64, amplitude: f64) -> Result<Vec<Plane>, stability::Error> {
    // An even count leaves out the origin, where ΔV / V has no value.
    const SAMPLES: usize = 120;
    let axis = |unit: f64| {
        (0..SAMPLES).map(|n| (2.0 * n as f64 / (SAMPLES - 1) as f64 - 1.0) * amplitude * unit).collect()
    };
    let units = lyapunov.units();
    let mut planes = Vec::new();
    for (condition, label, other) in [("û = 0", "p̂", 2), ("p̂ = 0", "ρû", 1)] {
        let axes: [Vec<f64>; 2] = [axis(units[0]), axis(units[other])];
        let mut growth = Array2::zeros((SAMPLES, SAMPLES));
        for ((j, i), value) in growth.indexed_iter_mut() {
            let mut perturbation = [axes[0][i], u * axes[0][i], 0.0];
            perturbation[other] = axes[1][j];
            *value = lyapunov.growth(perturbation)?;
        }
        planes.push(Plane { condition, label, axes, growth });
    }
    Ok(planes)
}

impl Plane {
    fn figure(&self, scheme: &Scheme) -> Figure {
        let sign = if self.growth.iter().any(|&growth| growth > 0.0) {
            "V grows in the red"
        } else if self.growth.iter().all(|&growth| growth == 0.0) {
            "V stays as it is"
        } else {
            "V does not grow"
        };
        HeatMap {
            title: &format!("{}, {}: {sign}", scheme.name(), self.condition),
            label: "ΔV / V",
            x: Axis::linear("ρ̂"),
            y: Axis::linear(self.label),
            xs: &self.axes[0],
            ys: &self.axes[1],
            values: self.growth.view(),
            palette: Palette::Diverging,
            log: false,
        }
        .figure()
    }
}
