//! `analyze growth`.

use fluxwright_report::{Axis, Chart, Figure, Mark, Series};
use fluxwright_stability::growth::{Growth, MovingShock, Outcome};
use serde_json::json;

use super::options::{GasOption, OrderOptions};
use super::summary::{Summary, each};
use crate::answer::{Answer, figure};
use crate::cli::values;
use crate::{Error, Scheme};

#[derive(clap::Args, Clone)]
pub(crate) struct Options {
    /// The Mach number of the shock
    #[arg(long, default_value = "6", value_parser = values::number, allow_hyphen_values = true)]
    mach: f64,
    /// The channel of unit cells; a longer one gives slow growth more time
    #[arg(long, value_name = "NIxNJ", default_value = "400x12", value_parser = values::cells)]
    cells: [usize; 2],
    /// The relative size of the noise on the density
    #[arg(long, default_value = "1e-6", value_parser = values::number, allow_hyphen_values = true)]
    noise: f64,
    /// The seed of the noise
    #[arg(long, default_value = "0")]
    seed: u64,
    /// The CFL number
    #[arg(long, default_value = "0.5", value_parser = values::number, allow_hyphen_values = true)]
    cfl: f64,
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    gas: GasOption,
}

impl Options {
    pub(super) fn answer(&self, schemes: &[Scheme], wants_figure: bool) -> Result<Answer, Error> {
        let Self { mach, cells, noise, seed, cfl, .. } = *self;
        let shock =
            MovingShock { gas: self.gas.gas, mach, cells, order: self.order.order()?, cfl, noise, seed };
        let all = each(schemes, |flux| shock.march(flux))?;
        let heading = format!(
            "A Mach {mach} shock runs through {}x{} cells with density noise of {noise:e}, {}. The amplitude is the \
             largest |ρ − column mean|, and the rate is that of its logarithm in time.",
            cells[0],
            cells[1],
            self.order.describe()
        );
        let mut summary = Summary::new(heading, ["scheme", "rate", "final amplitude", "verdict"]);
        for (scheme, Growth { history, rate, final_amplitude, outcome }) in &all {
            let verdict = match outcome {
                Outcome::Decays => "decays",
                Outcome::Neutral => "neutral",
                Outcome::Saturates => "saturates",
                Outcome::Grows => "still growing",
                Outcome::BreaksTheShock => "breaks the shock",
                Outcome::BreaksDown(breakdown) => {
                    summary.note(scheme, format!("{breakdown}."));
                    "breaks down"
                }
            };
            summary.table.push([
                scheme.name().into(),
                figure(*rate),
                format!("{final_amplitude:.1e}"),
                verdict.into(),
            ]);
            summary.object(json!({
                "scheme": scheme.name(),
                "verdict": verdict,
                "rate": rate,
                "final_amplitude": final_amplitude,
                "history": history,
            }));
        }
        let failed = all.iter().any(|(_, growth)| matches!(growth.outcome, Outcome::BreaksDown(_)));
        Ok(Answer { figure: wants_figure.then(|| self.figure(&all)), failed, ..summary.answer() })
    }

    fn figure(&self, all: &[(&Scheme, Growth)]) -> Figure {
        let title = format!("Noise on a moving Mach {} shock", self.mach);
        let mut chart = Chart::new(&title, Axis::linear("time"), Axis::log("largest |ρ − column mean|"));
        for (scheme, growth) in all {
            chart.series.push(Series {
                name: scheme.name().into(),
                points: growth.history.clone(),
                mark: Mark::Line,
            });
        }
        chart.figure()
    }
}
