//! Shares trials among threads and ranks.

use std::collections::HashMap;
use std::sync::Mutex;
use std::thread;

use fluxwright_report::Figure;

use super::trial::{Outcome, Trial};
use crate::Error;
use crate::cluster::Cluster;
use crate::run::{catch_interrupts, counter};

#[derive(Clone, Copy, clap::Args)]
pub(super) struct Workers {
    /// Trials at a time [default: one for each core, or for each MPI rank]
    #[arg(long, value_name = "N", alias = "jobs", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

pub(super) struct Job<'a> {
    pub trial: &'a Trial,
    pub wants_figure: bool,
}

/// What the process that did a job does with its result, at once.
pub(super) type Keep<'a> = &'a (dyn Fn(usize, &Outcome, Option<&Figure>) -> Result<(), Error> + Sync);

impl Workers {
    /// Every process gets every outcome. Equal trials are done once, and timed ones last and alone.
    pub fn perform(self, jobs: &[Job], cluster: &Cluster, keep: Keep) -> Result<Vec<Outcome>, Error> {
        catch_interrupts();
        let (mut groups, mut places) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for (index, job) in jobs.iter().enumerate() {
            let place = *places.entry(job.trial.key()).or_insert(groups.len());
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(index);
        }
        let own = groups.iter().skip(cluster.rank()).step_by(cluster.size());
        let (timed, others): (Vec<_>, Vec<_>) = own.partition(|group| jobs[group[0]].trial.is_timed());
        let cores =
            if cluster.size() > 1 { 1 } else { thread::available_parallelism().map_or(1, usize::from) };
        let workers = self.threads.map_or(cores, usize::from);

        let bar = counter((timed.len() + others.len()) as u64, cluster.is_leader());
        let done = Mutex::new(Vec::new());
        let threads_each = (workers / others.len().max(1)).max(1);
        let perform = |group: &Vec<usize>| {
            let trial = jobs[group[0]].trial;
            bar.set_message(format!("{} with {}", trial.label(), trial.scheme.name()));
            let threads = (threads_each == 1 || trial.is_timed()).then_some(1);
            let (outcome, figure) =
                trial.perform(threads, group.iter().any(|&index| jobs[index].wants_figure))?;
            group.iter().try_for_each(|&index| {
                keep(index, &outcome, figure.as_ref().filter(|_| jobs[index].wants_figure))
            })?;
            done.lock().map_err(Error::failed)?.extend(group.iter().map(|&index| (index, outcome.clone())));
            bar.inc(1);
            Ok(())
        };
        let finished =
            in_parallel(&others, workers, &perform).and_then(|()| timed.into_iter().try_for_each(perform));
        bar.finish_and_clear();
        let own = finished.and_then(|()| serde_json::to_string(&done).map_err(Error::failed));

        let mut outcomes = vec![Outcome::default(); jobs.len()];
        for shared in cluster.share(cluster.agree(own)?) {
            let shared: Vec<(usize, Outcome)> = serde_json::from_str(&shared).map_err(Error::failed)?;
            shared.into_iter().for_each(|(index, outcome)| outcomes[index] = outcome);
        }
        Ok(outcomes)
    }
}

/// After an error, no further item is begun.
fn in_parallel<T: Copy + Sync>(
    items: &[T],
    workers: usize,
    task: &(impl Fn(T) -> Result<(), Error> + Sync),
) -> Result<(), Error> {
    let queue = Mutex::new(items.iter());
    let work = || loop {
        let Some(&item) = queue.lock().map_err(Error::failed)?.next() else { return Ok(()) };
        task(item).inspect_err(|_| queue.lock().into_iter().for_each(|mut queue| *queue = [].iter()))?;
    };
    thread::scope(|scope| {
        // A thread that cannot be started only makes the others work longer.
        let helpers: Vec<_> = (1..workers.min(items.len()))
            .flat_map(|_| thread::Builder::new().spawn_scoped(scope, work))
            .collect();
        helpers.into_iter().fold(work(), |result, helper| {
            result.and(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}
