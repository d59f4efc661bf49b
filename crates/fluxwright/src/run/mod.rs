//! Solves a case with a scheme.

pub(crate) mod folder;
mod frames;
mod memory;
mod progress;
mod recorded;
mod restart;
mod settings;
mod simulation;
mod solution;
mod summary;

pub(crate) use self::progress::{catch_interrupts, counter, was_interrupted};
pub(crate) use self::recorded::{Output, record};
pub(crate) use self::settings::choose_order;
pub use self::settings::{Backend, Limiter, Settings};
pub(crate) use self::simulation::Simulation;
pub use self::solution::Solution;
pub(crate) use self::summary::by_name;
use crate::cluster::Cluster;
use crate::{Case, Error, Scheme};

/// Runs a case to its stop, in memory. A run that breaks down is an [`Error::Failed`].
pub fn solve(case: &Case, scheme: &Scheme, settings: &Settings) -> Result<Solution, Error> {
    let solution = Simulation::new(case, scheme, settings, Cluster::default())?.complete()?;
    solution.breakdown().map(Error::failed).map_or(Ok(solution), Err)
}
