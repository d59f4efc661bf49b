//! What `sweep` and `tune` share: trials of one scheme, at points in a space of parameters.

use std::path::Path;

use fluxwright_formats::csv;
use serde_json::{Value, json};

use super::jobs::{Job, Workers};
use super::journal::Journal;
use super::numbers::{Numbers, identifier};
use super::range::Range;
use super::trial::{Outcome, Trial};
use crate::cluster::Cluster;
use crate::parameters::{Assignment, Parameters, assign};
use crate::{Case, Error, Scheme};

#[derive(clap::Args)]
pub(super) struct Design {
    /// A shipped scheme, a .flux file or a plugin
    pub scheme: String,
    /// A parameter of the scheme or a case, or a {NAME} in a trial: FROM:TO[:COUNT][:log] or A,B,C
    #[arg(long, required = true, value_name = "NAME=RANGE")]
    pub vary: Vec<Range>,
    /// A `run`, `analyze` or `check` command without its scheme, in quotes
    #[arg(long, required = true, value_name = "COMMAND")]
    trial: Vec<String>,
    #[command(flatten)]
    pub parameters: Parameters,
    #[command(flatten)]
    workers: Workers,
}

/// The trials' results at one point.
pub(super) struct Point {
    pub values: Vec<f64>,
    /// The varied parameters too. A trial's number is `trial.name`, and also just `name` unless another has it.
    pub numbers: Numbers,
    /// The shortest name of each number that a trial is there for.
    pub headline: Vec<String>,
    pub failure: Option<String>,
}

pub(super) struct Experiment<'a> {
    design: &'a Design,
    cluster: &'a Cluster,
    pub scheme: Scheme,
    journal: Journal,
    /// Trials that the journal already held, and those that were done.
    pub reused: usize,
    pub performed: usize,
}

impl<'a> Experiment<'a> {
    pub fn new(design: &'a Design, out: &Path, cluster: &'a Cluster) -> Result<Self, Error> {
        let scheme = cluster.agree(Scheme::load(&design.scheme))?;
        let first: Vec<f64> = design.vary.iter().map(|range| range.values[0]).collect();
        cluster.agree(design.trials(&scheme, &first))?;
        // No rank writes before all have read, so all agree on what is left to do.
        let journal = cluster.agree(Journal::open(out, cluster.rank()))?;
        Ok(Self { design, cluster, scheme, journal, reused: 0, performed: 0 })
    }

    /// The names at a point, without any run's cost, if every trial is a run that can be set up there.
    pub fn rehearse(&self, values: &[f64]) -> Option<Point> {
        let trials = self.design.trials(&self.scheme, values).ok()?;
        let rehearsed =
            |trial: &Trial| Some(Outcome { numbers: trial.rehearse().ok()??, ..Outcome::default() });
        let outcomes = trials.iter().map(rehearsed).collect::<Option<Vec<_>>>()?;
        Some(self.design.point(values, &trials, &outcomes))
    }

    pub fn evaluate(&mut self, points: &[Vec<f64>]) -> Result<Vec<Point>, Error> {
        let trials = points
            .iter()
            .map(|values| self.design.trials(&self.scheme, values))
            .collect::<Result<Vec<_>, _>>();
        let trials = self.cluster.agree(trials)?;
        let keys: Vec<Vec<String>> =
            trials.iter().map(|trials| trials.iter().map(Trial::key).collect()).collect();
        let all = trials.iter().flatten().zip(keys.iter().flatten());
        let (jobs, new_keys): (Vec<Job>, Vec<&String>) = all
            .filter(|(_, key)| !self.journal.known.contains_key(*key))
            .map(|(trial, key)| (Job { trial, wants_figure: false }, key))
            .unzip();
        self.reused += keys.iter().flatten().count() - jobs.len();
        self.performed += jobs.len();
        let journal = &self.journal;
        let outcomes = self
            .design
            .workers
            .perform(&jobs, self.cluster, &|index, outcome, _| journal.append(new_keys[index], outcome));
        let outcomes = outcomes.map_err(|error| {
            Error::Failed(format!("{error}; the same command takes the work up where it stopped"))
        })?;
        self.journal.known.extend(new_keys.into_iter().cloned().zip(outcomes));

        let outcomes: Vec<Vec<Outcome>> = keys
            .iter()
            .map(|keys| keys.iter().map(|key| self.journal.known[key].clone()).collect())
            .collect();
        for (index, text) in self.design.trial.iter().enumerate() {
            if let Some(reason) = outcomes
                .first()
                .filter(|_| outcomes.iter().all(|all| all[index].is_refused))
                .and_then(|first| first[index].failure.as_ref())
            {
                return Err(Error::input(reason).within(format_args!("the trial `{text}`")));
            }
        }
        Ok(points
            .iter()
            .zip(&trials)
            .zip(&outcomes)
            .map(|((values, trials), outcomes)| self.design.point(values, trials, outcomes))
            .collect())
    }
}

impl Design {
    fn trials(&self, scheme: &Scheme, values: &[f64]) -> Result<Vec<Trial>, Error> {
        let mut texts = self.trial.clone();
        let mut assignments = self.parameters.assignments.clone();
        for (Range { name, .. }, &value) in self.vary.iter().zip(values) {
            let blank = format!("{{{name}}}");
            if self.vary.iter().filter(|other| other.name == *name).count() > 1 {
                return Err(Error::Input(format!("`{name}` is varied twice")));
            } else if texts.iter().any(|text| text.contains(&blank)) {
                texts = texts.iter().map(|text| text.replace(&blank, &value.to_string())).collect();
            } else {
                assignments.push(Assignment { name: name.clone(), value });
            }
        }
        let mut trials = texts
            .iter()
            .map(|text| Trial::parse(text, Path::new(""), scheme))
            .collect::<Result<Vec<_>, _>>()?;
        let mut schemes: Vec<Scheme> = trials.iter().map(|trial| trial.scheme.clone()).collect();
        let mut cases: Vec<Case> = trials.iter().filter_map(|trial| trial.case.clone()).collect();
        assign(&assignments, &mut schemes, &mut cases)?;
        trials.iter_mut().zip(schemes).for_each(|(trial, scheme)| trial.scheme = scheme);
        trials
            .iter_mut()
            .filter_map(|trial| trial.case.as_mut())
            .zip(cases)
            .for_each(|(old, new)| *old = new);
        Ok(trials)
    }

    fn point(&self, values: &[f64], trials: &[Trial], outcomes: &[Outcome]) -> Point {
        let mut numbers =
            Numbers(self.names().zip(values).map(|(name, value)| (name, json!(value))).collect());
        let mut headline = Vec::new();
        for (index, (trial, outcome)) in trials.iter().zip(outcomes).enumerate() {
            let earlier = trials[..index].iter().filter(|other| other.label() == trial.label()).count();
            let group = identifier(&if earlier == 0 {
                trial.label().into()
            } else {
                format!("{}_{}", trial.label(), earlier + 1)
            });
            // What a broken run measures is its last good field, which is no result.
            let own = Numbers(
                outcome
                    .numbers
                    .0
                    .iter()
                    .map(|(name, value)| {
                        (name.clone(), if outcome.failure.is_some() { Value::Null } else { value.clone() })
                    })
                    .collect(),
            );
            numbers.include(&group, &own);
            for (name, value) in own.0 {
                let is_shared = outcomes.iter().filter(|other| other.numbers.0.contains_key(&name)).count()
                    > 1
                    || numbers.0.contains_key(&name);
                if outcome.headline.contains(&name) {
                    headline.push(if is_shared { format!("{group}.{name}") } else { name.clone() });
                }
                if !is_shared {
                    numbers.0.insert(name, value);
                }
            }
        }
        Point {
            values: values.into(),
            numbers,
            headline,
            failure: outcomes.iter().find_map(|outcome| outcome.failure.clone()),
        }
    }

    /// Of the varied parameters, without `scheme.` or `case.`.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.vary.iter().map(|range| range.name.rsplit('.').next().unwrap_or_default().into())
    }
}

/// A line for each point, with these of its numbers and whether it finished.
pub(super) fn csv_table(points: &[Point], columns: &[String]) -> String {
    let header = csv::line(
        columns.iter().map(|name| csv::Value::Text(name)).chain(["status", "note"].map(csv::Value::Text)),
    );
    let line = |point: &Point| {
        let cells = columns
            .iter()
            .map(|name| point.numbers.number(name))
            .map(|value| if value.is_nan() { csv::Value::Empty } else { csv::Value::Number(value) });
        csv::line(
            cells.chain([point.status(), point.failure.as_deref().unwrap_or_default()].map(csv::Value::Text)),
        )
    };
    std::iter::once(header).chain(points.iter().map(line)).collect()
}

impl Point {
    pub fn status(&self) -> &'static str {
        if self.failure.is_some() { "broke down" } else { "done" }
    }
}
