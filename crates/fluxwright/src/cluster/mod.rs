//! The processes that share a command: just this one, or the ranks of an MPI job.

#[cfg(feature = "mpi")]
mod mpi;

use std::rc::Rc;

use fluxwright_solver::Network;

use crate::Error;

/// What launchers call the number of processes that they have started.
const SIZE_VARIABLES: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"];

/// What commands need beyond what the solver does.
pub(crate) trait Group: Network {
    /// The values of all ranks, joined in order, on rank 0; nothing on the others.
    fn gather(&self, own: &[f64]) -> Vec<f64>;

    /// The text of each rank, on all of them.
    fn share(&self, own: &str) -> Vec<String>;
}

/// Every process makes the same calls in the same order.
#[derive(Clone, Default)]
pub(crate) struct Cluster(Option<Rc<dyn Group>>);

impl Cluster {
    /// Joins the job if a launcher has started this process as part of one.
    pub fn join() -> Result<Self, Error> {
        let size = SIZE_VARIABLES.iter().find_map(|name| std::env::var(name).ok()?.parse::<usize>().ok());
        #[cfg(feature = "mpi")]
        if size.is_some() || std::env::var_os("PMIX_RANK").is_some() {
            return Ok(Self(
                Some(Rc::new(mpi::World::join()?) as Rc<dyn Group>).filter(|world| world.size() > 1),
            ));
        }
        match size {
            Some(size @ 2..) => Err(Error::Input(format!(
                "this binary is built without MPI, but it was started as one of {size} MPI processes; \
                 build it with `--features mpi`, or run it without mpirun"
            ))),
            _ => Ok(Self(None)),
        }
    }

    pub fn rank(&self) -> usize {
        self.0.as_ref().map_or(0, |group| group.rank())
    }

    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |group| group.size())
    }

    /// The process that speaks to the user and writes the shared files.
    pub fn is_leader(&self) -> bool {
        self.rank() == 0
    }

    pub fn network(&self) -> Option<Rc<dyn Network>> {
        self.0.clone().map(|group| group as Rc<dyn Network>)
    }

    /// An error in any process becomes the error of all, so that none is left waiting.
    pub fn agree<T>(&self, own: Result<T, Error>) -> Result<T, Error> {
        let Some(group) = &self.0 else { return own };
        let encoded =
            own.as_ref().err().map(|error| format!("{}{error}", u8::from(matches!(error, Error::Input(_)))));
        match group.first_message(encoded) {
            Some(text) if text.starts_with('1') => Err(Error::input(&text[1..])),
            Some(text) => Err(Error::failed(&text[1..])),
            None => own,
        }
    }

    /// Runs `task` in the leader alone. The others get `None`, or its error.
    pub fn lead<T>(&self, task: impl FnOnce() -> Result<T, Error>) -> Result<Option<T>, Error> {
        self.agree(self.is_leader().then(task).transpose())
    }

    pub fn gather(&self, own: Vec<f64>) -> Vec<f64> {
        self.0.as_ref().map(|group| group.gather(&own)).unwrap_or(own)
    }

    pub fn share(&self, own: String) -> Vec<String> {
        self.0.as_ref().map(|group| group.share(&own)).unwrap_or_else(|| vec![own])
    }

    pub fn any(&self, own: bool) -> bool {
        self.0.as_ref().map_or(own, |group| group.first_message(own.then(String::new)).is_some())
    }
}
