use crate::answer::Answer;
use crate::{Error, Scheme};
#[derive(clap::Subcommand, Clone)]
pub(crate) enum Analysis<S: clap::Args> {
    Sawtooth {
        #[command(flatten)]
        subject: S,
    },
}
impl<S: clap::Args> Analysis<S> {
    pub fn subject(&self) -> &S {
        let Self::Sawtooth { subject } = self;
        subject
    }
    pub fn answer(&self, _: &[Scheme], _: bool) -> Result<Answer, Error> {
        Err(Error::failed("placeholder"))
    }
}
#[derive(clap::Args, Clone)]
pub(crate) struct Check {}
impl Check {
    pub fn answer(&self, _: &Scheme) -> Result<Answer, Error> {
        Err(Error::failed("placeholder"))
    }
}
