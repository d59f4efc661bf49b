//! `validate`: runs suites and judges their outcomes.

use std::path::{Path, PathBuf};
use std::time::Instant;

use fluxwright_formats::suite::Test;
use fluxwright_formats::{Expression, junit};
use fluxwright_report::{Axis, Chart, Mark, Series, Table};
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::jobs::{Job, Workers};
use super::suite::{Suite, shown, with_others};
use super::trial::{Outcome, Trial};
use crate::answer::Answer;
use crate::cluster::Cluster;
use crate::files::safe_name;
use crate::parameters::Parameters;
use crate::{Error, files};

const FORMAT_VERSION: u32 = 1;

/// Run suites of cases and analyses, and compare the results with what is expected
#[derive(clap::Args)]
#[command(after_help = "Examples:
  fluxwright validate
  fluxwright validate paper accuracy shocks
  fluxwright validate shocks --scheme mine.flux
  fluxwright show quick > mine.ron && fluxwright validate mine.ron")]
pub(crate) struct Validate {
    /// Shipped suites or .ron files
    #[arg(value_name = "SUITE", default_value = "quick")]
    suites: Vec<String>,
    /// Judge this scheme by the suites' criteria, in place of their own schemes
    #[arg(long, short)]
    scheme: Vec<String>,
    #[command(flatten)]
    parameters: Parameters,
    /// The folder for results.json, junit.xml and the pictures
    #[arg(long, value_name = "DIR", default_value = "out/validate")]
    out: PathBuf,
    #[command(flatten)]
    workers: Workers,
}

/// One scheme's result in a test, or one claim about it.
#[derive(Serialize)]
struct Finding {
    test: String,
    scheme: String,
    claim: Option<String>,
    numbers: Map<String, Value>,
    verdict: &'static str,
    as_expected: bool,
    note: Option<String>,
    seconds: f64,
    #[serde(skip)]
    listed: String,
}

impl Validate {
    pub fn answer(&self, cluster: &Cluster) -> Result<Answer, Error> {
        let start = Instant::now();
        let suites = cluster.agree(self.load())?;
        let (mut text, mut results, mut reports) = (String::new(), Vec::new(), Vec::new());
        let (mut count, mut misses) = (0, 0);
        for suite in &suites {
            let findings = self.run(suite, cluster)?;
            count += findings.len();
            misses += findings.iter().filter(|finding| !finding.as_expected).count();
            text += &tables(suite, &findings);
            reports.push(junit::Suite {
                name: suite.file.name.clone(),
                tests: findings.iter().map(Finding::junit).collect(),
            });
            results.push(json!({ "name": suite.file.name, "results": findings }));
        }
        let seconds = start.elapsed().as_secs_f64();
        let json = json!({ "format_version": FORMAT_VERSION, "passed": misses == 0, "misses": misses, "seconds": seconds, "suites": results });
        cluster.lead(|| {
            files::save(&self.out.join("results.json"), format!("{json:#}\n").as_bytes())?;
            files::save(&self.out.join("junit.xml"), junit::document(&reports).as_bytes())
        })?;
        text += &format!(
            "{misses} of {count} missed, in {seconds:.0} s. The results are in {}\n",
            self.out.display()
        );
        Ok(Answer { failed: misses > 0, ..Answer::new(json, text) })
    }

    fn load(&self) -> Result<Vec<Suite>, Error> {
        if self.scheme.is_empty() && !self.parameters.assignments.is_empty() {
            return Err(Error::input(
                "--param needs --scheme; in a suite, write the scheme as \"NAME r=0.5\"",
            ));
        }
        let guests = self.parameters.load_all(&self.scheme)?;
        let suites = self
            .suites
            .iter()
            .map(|name| Suite::load(name, &guests, |test| test.criterion.is_some()))
            .collect::<Result<Vec<_>, _>>()?;
        if let Some(idle) = suites.iter().find(|suite| suite.trials.iter().all(Vec::is_empty)) {
            return Err(Error::Input(format!(
                "the suite `{}` has no test with a criterion to judge a scheme by",
                idle.file.name
            )));
        }
        files::prepare(&self.out.join("results.json")).map(|()| suites)
    }

    fn run(&self, suite: &Suite, cluster: &Cluster) -> Result<Vec<Finding>, Error> {
        let folder = self.out.join(safe_name(&suite.file.name));
        let entries: Vec<_> = suite
            .file
            .tests
            .iter()
            .zip(&suite.trials)
            .flat_map(|(test, trials)| trials.iter().map(move |entry| (test, entry)))
            .collect();
        let jobs: Vec<Job> =
            entries.iter().map(|(test, (_, trial))| Job { trial, wants_figure: test.picture }).collect();
        let outcomes = self.workers.perform(&jobs, cluster, &|index, _, figure| {
            let (test, (scheme, _)) = entries[index];
            figure.map_or(Ok(()), |figure| files::save_figure(figure, &picture(&folder, test, scheme)))
        })?;

        let (mut findings, mut rest) = (Vec::new(), outcomes.as_slice());
        for (test, trials) in suite.file.tests.iter().zip(&suite.trials) {
            let outcomes = rest.split_off(..trials.len()).unwrap_or_default();
            cluster.lead(|| residual_history(test, trials, outcomes, &folder))?;
            for own in 0..trials.len() {
                findings.extend(judge(suite, test, trials, outcomes, own)?);
            }
        }
        Ok(findings)
    }
}

fn picture(folder: &Path, test: &Test, subject: &str) -> PathBuf {
    folder.join(format!("{}-{}.png", safe_name(&test.name), safe_name(subject)))
}

fn residual_history(
    test: &Test,
    trials: &[(String, Trial)],
    outcomes: &[Outcome],
    folder: &Path,
) -> Result<(), Error> {
    let mut chart = Chart::new(&test.name, Axis::linear("step"), Axis::log("RMS of dρ/dt"));
    for ((name, _), outcome) in
        trials.iter().zip(outcomes).filter(|(_, outcome)| test.picture && !outcome.history.is_empty())
    {
        chart.series.push(Series { name: name.clone(), points: outcome.history.clone(), mark: Mark::Line });
    }
    if chart.series.is_empty() {
        Ok(())
    } else {
        files::save_figure(&chart.figure(), &picture(folder, test, "residual history"))
    }
}

fn judge(
    suite: &Suite,
    test: &Test,
    trials: &[(String, Trial)],
    outcomes: &[Outcome],
    own: usize,
) -> Result<Vec<Finding>, Error> {
    let (scheme, outcome, numbers) = (&trials[own].0, &outcomes[own], with_others(trials, outcomes, own));
    let holds = |condition: &Expression| suite.holds(test, condition, outcome, &numbers);
    let is_own = |name: &String| name == scheme && !suite.judges_guests;
    let finding = |names: Vec<&str>, verdict, as_expected, note: Option<String>| Finding {
        test: test.name.clone(),
        scheme: scheme.clone(),
        claim: None,
        listed: names
            .iter()
            .map(|name| format!("{name} {}", numbers.text(name)))
            .collect::<Vec<_>>()
            .join(", "),
        numbers: names.iter().map(|&name| (name.into(), numbers.0.get(name).cloned().into())).collect(),
        verdict,
        as_expected,
        note: outcome.failure.clone().or(note),
        seconds: outcome.seconds,
    };

    let expected = test.expect.0.iter().find(|(name, _)| is_own(name)).map(|(_, condition)| condition);
    let names = shown(test, &outcome.numbers, test.criterion.iter().chain(expected))?;
    let is_met = test.criterion.as_ref().map(holds).transpose()?;
    let needs =
        |condition: Option<&Expression>| condition.map(|condition| format!("it needs {}", condition.0));
    let claims = test.claims.iter().filter(|claim| is_own(&claim.scheme));
    let mut findings = match (is_met, test.fails.iter().any(is_own), expected.map(holds).transpose()?) {
        (Some(false), false, _) => vec![finding(names, "fails", false, needs(test.criterion.as_ref()))],
        (Some(true), true, _) => {
            vec![finding(names, "passes", false, Some("the suite lists it as failing".into()))]
        }
        (_, _, Some(false)) => vec![finding(names, "differs", false, needs(expected))],
        (Some(false), true, _) => vec![finding(names, "fails, as expected", true, None)],
        (None, _, None) if !holds(&Expression("0 < 1".into()))? => vec![finding(names, "fails", false, None)],
        (None, _, None) if claims.clone().count() > 0 => Vec::new(),
        _ => vec![finding(names, "passes", true, None)],
    };
    for claim in claims {
        let is_reproduced = holds(&claim.holds)?;
        let verdict = match (is_reproduced, &claim.but) {
            (true, _) => "reproduced",
            (false, Some(_)) => "not reproduced, as expected",
            (false, None) => "not reproduced",
        };
        let mut names: Vec<&str> = Vec::new();
        numbers
            .named_in(&claim.holds.0)
            .for_each(|name| names.extend((!names.contains(&name)).then_some(name)));
        let note = claim.but.clone().or(needs(Some(&claim.holds)).filter(|_| !is_reproduced));
        findings.push(Finding {
            claim: Some(claim.says.clone()),
            ..finding(names, verdict, is_reproduced == claim.but.is_none(), note)
        });
    }
    Ok(findings)
}

impl Finding {
    fn summary(&self) -> String {
        let note = self.note.as_ref().map(|note| format!(": {note}")).unwrap_or_default();
        format!("{}{}{note}", if self.as_expected { "" } else { "MISS, " }, self.verdict)
    }

    fn junit(&self) -> junit::Test {
        junit::Test {
            group: self.test.clone(),
            name: self
                .claim
                .as_ref()
                .map_or(self.scheme.clone(), |claim| format!("{}: {claim}", self.scheme)),
            detail: format!("{}; {}", self.summary(), self.listed),
            failed: !self.as_expected,
            seconds: if self.claim.is_some() { 0.0 } else { self.seconds },
        }
    }
}

fn tables(suite: &Suite, findings: &[Finding]) -> String {
    let mut table = Table::new(["test", "scheme", "measured", "verdict"]);
    let mut claims = String::new();
    for finding @ Finding { test, scheme, claim, listed, .. } in findings {
        match claim {
            Some(claim) => {
                claims += &format!("- {claim} ({test}, {scheme})\n    {}\n    {listed}\n", finding.summary())
            }
            None => table.push([test, scheme, listed, &finding.summary()].map(String::as_str)),
        }
    }
    let claims = if claims.is_empty() { claims } else { format!("Claims\n{claims}\n") };
    format!("{}: {}\n\n{}\n{claims}", suite.file.name, suite.file.title, table.text())
}
