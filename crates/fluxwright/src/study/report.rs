//! `report`: some schemes side by side, on one page.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;

use fluxwright_formats::suite::Test;
use fluxwright_report::{Block, Cell, Figure, Page, Section, Table, Tone};
use serde_json::{Map, Value, json};

use super::jobs::{Job, Workers};
use super::suite::{Suite, shown};
use super::trial::Outcome;
use crate::answer::{Answer, figure};
use crate::cluster::Cluster;
use crate::files::safe_name;
use crate::parameters::Parameters;
use crate::scheme::Kind;
use crate::{Case, Error, Scheme, files};

/// Compare schemes on one self-contained HTML page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  fluxwright report hlle hllem mine.flux --out comparison")]
pub(crate) struct Report {
    /// Shipped schemes, .flux files or plugins
    #[arg(required = true, value_name = "SCHEME")]
    schemes: Vec<String>,
    /// The folder for index.html, scorecard.md and the figures
    #[arg(long, value_name = "DIR", default_value = "out/report")]
    out: PathBuf,
    /// The suite whose tests make up the page
    #[arg(long, default_value = "scorecard")]
    suite: String,
    /// Write only the scorecard
    #[arg(long)]
    no_figures: bool,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    workers: Workers,
}

impl Report {
    pub fn answer(&self) -> Result<Answer, Error> {
        let schemes = self.parameters.load_all(&self.schemes)?;
        let names = self.names(&schemes);
        let suite = Suite::load(&self.suite, &schemes, |_| true)?;
        let page = self.out.join("index.html");
        files::prepare(&page)?;
        let (outcomes, mut figures) = self.perform(&suite, &names)?;

        let mut scorecard =
            Table::new(["test", "to pass", "number"].into_iter().chain(names.iter().map(String::as_str)));
        let (mut sections, mut scores) = (Vec::new(), Map::new());
        for (index, (test, outcomes)) in
            suite.file.tests.iter().zip(outcomes.chunks(schemes.len())).enumerate()
        {
            let cells =
                outcomes.iter().map(|outcome| score(&suite, test, outcome)).collect::<Result<Vec<_>, _>>()?;
            if test.criterion.is_some() || !test.show.is_empty() {
                let rule = rule(test, suite.trials[index][0].1.case.as_ref());
                let listed =
                    outcomes.iter().map(|outcome| listed(test, outcome)).collect::<Result<Vec<_>, _>>()?;
                let listed = listed.into_iter().max_by_key(Vec::len).unwrap_or_default().join(", ");
                let described = |(cell, outcome): (&Cell, &Outcome)| json!({ "passes": (cell.tone != Tone::Plain).then_some(cell.tone == Tone::Good), "numbers": outcome.numbers });
                scores.insert(
                    test.name.clone(),
                    Value::Object(
                        names.iter().cloned().zip(cells.iter().zip(outcomes).map(described)).collect(),
                    ),
                );
                scorecard.push([test.name.clone(), rule, listed].map(Cell::from).into_iter().chain(cells));
            }
            let drawn = names.iter().enumerate().filter_map(|(own, name)| {
                Some((name.clone(), figures.remove(&(index * names.len() + own))?))
            });
            let drawn: Vec<(String, Figure)> = drawn.collect();
            if !drawn.is_empty() {
                files::save_figure(
                    &Figure::grid(&drawn.iter().map(|(_, figure)| figure.clone()).collect::<Vec<_>>(), 3),
                    &self.figure_path(test, "all", "png"),
                )?;
                let texts =
                    names.iter().zip(outcomes).map(|(name, outcome)| (name.clone(), outcome.text.clone()));
                let is_run = suite.trials[index][0].1.case.is_some();
                let listings = texts.filter(|_| !is_run).map(|text| Block::Listings(vec![text]));
                sections.push(Section {
                    heading: test.name.clone(),
                    note: format!("fluxwright {}", test.trial),
                    blocks: std::iter::once(Block::Figures(drawn)).chain(listings).collect(),
                });
            }
        }
        let text = format!("{}\nThe page is {}\n", scorecard.text(), page.display());
        files::save(&self.out.join("scorecard.md"), by_scheme(&scorecard).markdown().as_bytes())?;
        let note = "Every entry comes from evaluating the flux: ✓ meets the criterion and ✗ does not.".into();
        sections
            .insert(0, Section { heading: "Scorecard".into(), note, blocks: vec![Block::Table(scorecard)] });
        sections.push(sources(&schemes, &names));
        let titles: Vec<String> =
            names.iter().zip(&schemes).map(|(name, scheme)| format!("{name}: {}", scheme.title())).collect();
        let html = Page { title: names.join(", "), intro: titles.join(". ") + ".", sections }
            .html()
            .map_err(Error::failed)?;
        files::save(&page, html.as_bytes())?;
        Ok(Answer::new(json!({ "page": page.to_string_lossy(), "scorecard": scores }), text))
    }

    /// Two schemes of one name are told apart by their place.
    fn names(&self, schemes: &[Scheme]) -> Vec<String> {
        let name = |(index, scheme): (usize, &Scheme)| match schemes
            .iter()
            .filter(|other| safe_name(other.name()) == safe_name(scheme.name()))
            .count()
        {
            1 => scheme.name().into(),
            _ => format!("{} {}", index + 1, scheme.name()),
        };
        schemes.iter().enumerate().map(name).collect()
    }

    /// Both by test and then by scheme.
    fn perform(
        &self,
        suite: &Suite,
        names: &[String],
    ) -> Result<(Vec<Outcome>, HashMap<usize, Figure>), Error> {
        let tests = suite.file.tests.iter().zip(&suite.trials);
        let jobs = tests.flat_map(|(test, trials)| {
            trials.iter().map(|(_, trial)| Job { trial, wants_figure: test.picture && !self.no_figures })
        });
        let figures = Mutex::new(HashMap::new());
        let outcomes =
            self.workers.perform(&jobs.collect::<Vec<_>>(), &Cluster::default(), &|index, _, figure| {
                let Some(figure) = figure else { return Ok(()) };
                let (test, name) = (&suite.file.tests[index / names.len()], &names[index % names.len()]);
                figures.lock().map_err(Error::failed)?.insert(index, figure.clone());
                ["svg", "png"]
                    .into_iter()
                    .try_for_each(|format| files::save_figure(figure, &self.figure_path(test, name, format)))
            })?;
        Ok((outcomes, figures.into_inner().map_err(Error::failed)?))
    }

    fn figure_path(&self, test: &Test, subject: &str, format: &str) -> PathBuf {
        self.out.join("figures").join(format!("{}-{}.{format}", safe_name(&test.name), safe_name(subject)))
    }
}

/// The criterion, with a bare `clean` spelled out.
fn rule(test: &Test, case: Option<&Case>) -> String {
    let own = case.and_then(|case| case.file.clean.as_ref());
    let rule =
        test.criterion.as_ref().map(|criterion| own.filter(|_| criterion.0 == "clean").unwrap_or(criterion));
    rule.map_or(String::new(), |rule| rule.0.clone())
}

/// The numbers in a cell of the scorecard. A mark already stands for the truth values of a criterion.
fn listed<'a>(test: &'a Test, outcome: &Outcome) -> Result<Vec<&'a str>, Error> {
    let mut names = shown(test, &outcome.numbers, &test.criterion)?;
    names.retain(|name| {
        test.criterion.is_none() || !outcome.numbers.0.get(*name).is_some_and(Value::is_boolean)
    });
    Ok(names)
}

fn score(suite: &Suite, test: &Test, outcome: &Outcome) -> Result<Cell, Error> {
    let verdict = test
        .criterion
        .as_ref()
        .map(|criterion| suite.holds(test, criterion, outcome, &outcome.numbers))
        .transpose()?;
    if outcome.failure.is_some() {
        return Ok(Cell::new("✗ breaks down", Tone::Bad));
    }
    let values = listed(test, outcome)?.into_iter().map(|name| {
        let value = outcome.numbers.number(name);
        // Three digits are all that tell schemes apart.
        figure(format!("{value:.2e}").parse().unwrap_or(value))
    });
    let (mark, tone) =
        verdict.map_or(("", Tone::Plain), |is_met| if is_met { ("✓", Tone::Good) } else { ("✗", Tone::Bad) });
    Ok(Cell::new(format!("{mark} {}", values.collect::<Vec<_>>().join(", ")).trim(), tone))
}

/// The scorecard with a row for each scheme.
fn by_scheme(scorecard: &Table) -> Table {
    let mut table =
        Table::new(std::iter::once("scheme").chain(scorecard.rows.iter().map(|row| row[0].text.as_str())));
    for (column, name) in scorecard.header.iter().enumerate().skip(1) {
        table.push(
            std::iter::once(Cell::from(name.as_str()))
                .chain(scorecard.rows.iter().map(|row| row[column].clone())),
        );
    }
    table
}

fn sources(schemes: &[Scheme], names: &[String]) -> Section {
    let listing = |(scheme, name): (&Scheme, &String)| {
        let values: String = scheme
            .parameters()
            .iter()
            .map(|(name, value)| format!(", {name} = {}", figure(*value)))
            .collect();
        let text = match &scheme.kind {
            Kind::Text(_, documents) => {
                documents.iter().map(|document| document.text.trim_end()).collect::<Vec<_>>().join("\n\n")
            }
            Kind::Plugin(..) => {
                format!("A plugin, which has no source to show.\n{}\n{}", scheme.title(), scheme.cite())
            }
        };
        (format!("{name}{values}"), text)
    };
    Section {
        heading: "Sources".into(),
        note: String::new(),
        blocks: vec![Block::Listings(schemes.iter().zip(names).map(listing).collect())],
    }
}
