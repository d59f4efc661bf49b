//! The stability analyses and `check`, as commands: their options, tables, JSON and figures.

mod check;
mod growth;
mod lyapunov;
mod options;
mod portrait;
mod sawtooth;
mod shock;
mod shock_map;
mod summary;

pub(crate) use self::check::Check;
use crate::answer::Answer;
use crate::{Error, Scheme};

#[derive(clap::Subcommand, Clone)]
pub(crate) enum Analysis<S: clap::Args> {
    /// The linear map of an odd-even perturbation, and the reduced Lyapunov verdict
    #[command(after_help = "Example:\n  fluxwright analyze sawtooth hlle hllem hll-cps hllec hlles")]
    Sawtooth {
        #[command(flatten)]
        subject: S,
        #[command(flatten)]
        options: sawtooth::Options,
    },
    /// Search for an odd-even perturbation that makes the Lyapunov function V grow
    #[command(
        after_help = "Example:\n  fluxwright analyze lyapunov hllem --amplitude 1e-3 --plot growth.png"
    )]
    Lyapunov {
        #[command(flatten)]
        subject: S,
        #[command(flatten)]
        options: lyapunov::Options,
    },
    /// Follow one odd-even perturbation over the level sets of V
    #[command(after_help = "Example:\n  fluxwright analyze portrait hllem hllem-fp1d --plot portrait.png")]
    Portrait {
        #[command(flatten)]
        subject: S,
        #[command(flatten)]
        options: portrait::Options,
    },
    /// The eigenvalues of the solver, linearised about a steady shock
    #[command(after_help = "Examples:\n  fluxwright analyze shock hllc --mach 7 --plot spectrum.png\n  \
                            fluxwright analyze shock hllem --map --plot map.png")]
    Shock {
        #[command(flatten)]
        subject: S,
        #[command(flatten)]
        options: shock::Options,
    },
    /// March a noisy moving shock, and see whether the noise decays, saturates or breaks it
    #[command(after_help = "Example:\n  fluxwright analyze growth hlle hllem-fp1d hllem --plot growth.png")]
    Growth {
        #[command(flatten)]
        subject: S,
        #[command(flatten)]
        options: growth::Options,
    },
}

impl<S: clap::Args> Analysis<S> {
    pub fn subject(&self) -> &S {
        match self {
            Self::Sawtooth { subject, .. }
            | Self::Lyapunov { subject, .. }
            | Self::Portrait { subject, .. }
            | Self::Shock { subject, .. }
            | Self::Growth { subject, .. } => subject,
        }
    }

    pub fn answer(&self, schemes: &[Scheme], wants_figure: bool) -> Result<Answer, Error> {
        if schemes.is_empty() {
            return Err(Error::Input("an analysis needs at least one scheme".into()));
        }
        match self {
            Self::Sawtooth { options, .. } => options.answer(schemes, wants_figure),
            Self::Lyapunov { options, .. } => options.answer(schemes, wants_figure),
            Self::Portrait { options, .. } => options.answer(schemes, wants_figure),
            Self::Shock { options, .. } => options.answer(schemes, wants_figure),
            Self::Growth { options, .. } => options.answer(schemes, wants_figure),
        }
    }
}
