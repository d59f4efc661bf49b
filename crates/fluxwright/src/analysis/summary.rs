//! What the answers of all analyses have in common.

use fluxwright_core::{Flux, Reach};
use fluxwright_report::Table;
use fluxwright_stability::{self as stability, Smoothness};
use serde_json::{Value, json};

use crate::answer::{Answer, figure};
use crate::{Error, Scheme};

/// Runs one analysis on each scheme. A bad setting is named as its option, and a failure by its scheme.
pub(super) fn each<T>(
    schemes: &[Scheme],
    mut analyse: impl FnMut(&dyn Flux) -> Result<T, stability::Error>,
) -> Result<Vec<(&Scheme, T)>, Error> {
    let result = |scheme| match analyse(&*Scheme::flux(scheme)) {
        Ok(found) => Ok((scheme, found)),
        Err(error @ stability::Error::Setting { .. }) => Err(Error::Input(format!("--{error}"))),
        Err(error) => Err(Error::Failed(format!("{}: {error}", scheme.name()))),
    };
    schemes.iter().map(result).collect()
}

/// A heading, a table, notes below it, and one JSON object for each scheme.
pub(super) struct Summary {
    heading: String,
    pub table: Table,
    /// Each note with the schemes that it is about.
    notes: Vec<(Vec<String>, String)>,
    objects: Vec<Value>,
}

impl Summary {
    pub fn new(heading: String, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { heading, table: Table::new(columns), notes: Vec::new(), objects: Vec::new() }
    }

    pub fn object(&mut self, object: Value) {
        self.objects.push(object);
    }

    /// Schemes with the same note share it.
    pub fn note(&mut self, scheme: &Scheme, text: impl Into<String>) {
        let (name, text) = (scheme.name().to_owned(), text.into());
        match self.notes.iter_mut().find(|(_, other)| *other == text) {
            Some((names, _)) => names.push(name),
            None => self.notes.push((vec![name], text)),
        }
    }

    /// What a saw-tooth about a uniform state cannot tell of this flux.
    pub fn note_blind_spots(&mut self, scheme: &Scheme, smoothness: Smoothness) {
        match smoothness {
            Smoothness::Smooth => {}
            Smoothness::Fractional(power) => self.note(
                scheme,
                format!(
                    "the flux is not differentiable in a useful sense at the base state: it nears its linear limit \
                     only as amplitude^{power:.2}, so the limit says little about finite perturbations."
                ),
            ),
            Smoothness::Kink => self.note(
                scheme,
                "the flux is not differentiable at the base state: it has a kink there. The linear map holds \
                 for one perturbed variable at a time, and need not hold for a mix.",
            ),
        }
        if scheme.flux().reach() > Reach::Face {
            self.note(
                scheme,
                "the flux reads neighbouring cells. A saw-tooth has no shock and does not vary along a row, so a \
                 sensor that looks along the face stays off here; `analyze shock` and `analyze growth` see it.",
            );
        }
    }

    pub fn answer(mut self) -> Answer {
        let mut text = format!("{}\n\n{}", wrapped(&self.heading, ""), self.table.text());
        if !self.notes.is_empty() {
            text.push('\n');
        }
        for (names, note) in &self.notes {
            text += &(wrapped(&format!("{}: {note}", names.join(", ")), "  ") + "\n");
        }
        let json =
            if self.objects.len() == 1 { self.objects.remove(0) } else { json!({ "schemes": self.objects }) };
        Answer::new(json, text)
    }
}

/// Breaks lines between words, and keeps the breaks that `text` has.
pub(super) fn wrapped(text: &str, indent: &str) -> String {
    const WIDTH: usize = 100;
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        for (n, word) in paragraph.split(' ').enumerate() {
            match lines.last_mut() {
                Some(line) if n > 0 && line.chars().count() + word.chars().count() < WIDTH => {
                    *line += &format!(" {word}");
                }
                Some(_) => lines.push(format!("{indent}{word}")),
                None => lines.push(word.to_owned()),
            }
        }
    }
    lines.join("\n")
}

pub(super) fn complex([re, im]: [f64; 2]) -> String {
    if im.abs() < 1e-6 {
        figure(re)
    } else {
        format!("{}{}{}i", figure(re), if im < 0.0 { "-" } else { "+" }, figure(im.abs()))
    }
}

/// An ellipse about the origin with these half-axes, fine enough to be shown from close by.
pub(super) fn ellipse([x, y]: [f64; 2]) -> Vec<[f64; 2]> {
    let angles = (0..=720).map(|n| f64::from(n) * std::f64::consts::TAU / 720.0);
    angles.map(|angle| [x * angle.cos(), y * angle.sin()]).collect()
}
