//! The commands that put schemes through many runs and analyses: `validate`, `report`, `sweep` and `tune`.

mod experiment;
mod jobs;
mod journal;
mod numbers;
mod range;
mod report;
mod suite;
mod sweep;
mod trial;
mod tune;
mod validate;

pub(crate) use self::report::Report;
pub(crate) use self::sweep::Sweep;
pub(crate) use self::tune::Tune;
pub(crate) use self::validate::Validate;
