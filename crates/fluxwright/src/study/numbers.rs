//! The named numbers that a trial gives, and conditions on them.

use fluxwright_lang::{Context, Source, Span};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::Error;
use crate::answer::figure;

/// Each is a number, a truth value, or null for a number that has no value. A name may be `group.name`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Numbers(pub Map<String, Value>);

/// Longer arrays are curves, not results.
const LONGEST_ARRAY: usize = 4;

impl Numbers {
    /// From a command's JSON. Its measures and properties get bare names; `damping[0][2]` is `damping_0_2`, and
    /// so on for what lies in arrays.
    pub fn of(json: &Value) -> Self {
        let mut numbers = Self::default();
        for group in [&json["measures"], &json["properties"], &json["trajectories"][0], json] {
            group.as_object().into_iter().flatten().for_each(|(name, value)| numbers.add(name, value));
        }
        numbers
    }

    fn add(&mut self, name: &str, value: &Value) {
        match value {
            Value::Number(_) | Value::Bool(_) | Value::Null => {
                self.0.entry(name).or_insert(value.clone());
            }
            Value::Array(items) if items.len() <= LONGEST_ARRAY => {
                items.iter().enumerate().for_each(|(index, item)| self.add(&format!("{name}_{index}"), item));
            }
            Value::Object(fields) if name.contains('_') => {
                fields.iter().for_each(|(field, item)| self.add(&format!("{name}_{field}"), item));
            }
            _ => {}
        }
    }

    /// Adds another set under the name `group`.
    pub fn include(&mut self, group: &str, other: &Self) {
        self.0.extend(
            other.0.iter().map(|(name, value)| (format!("{}.{name}", identifier(group)), value.clone())),
        );
    }

    /// NaN if it has no value.
    pub fn number(&self, name: &str) -> f64 {
        self.0
            .get(name)
            .and_then(|value| value.as_f64().or(value.as_bool().map(f64::from)))
            .unwrap_or(f64::NAN)
    }

    pub fn text(&self, name: &str) -> String {
        match self.0.get(name) {
            Some(Value::Bool(truth)) => if *truth { "yes" } else { "no" }.into(),
            _ => figure(self.number(name)),
        }
    }

    /// The names that stand in `text`, in its order.
    pub fn named_in<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        text.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c))
            .filter(|word| self.0.contains_key(*word))
    }

    /// False if a number that it reads has no value.
    pub fn holds(&self, condition: &Span) -> Result<bool, Error> {
        let value = self.evaluate(|context, names| context.condition(names, condition))?;
        Ok(value == 1.0)
    }

    pub fn value(&self, formula: &Span) -> Result<f64, Error> {
        self.evaluate(|context, names| context.scalars(names, std::slice::from_ref(formula)))
    }

    fn evaluate(
        &self,
        compile: impl Fn(&Context, &[&str]) -> Result<fluxwright_graph::Program, fluxwright_lang::Diagnostic>,
    ) -> Result<f64, Error> {
        let (mut names, mut definitions, mut groups) = (Vec::new(), Vec::new(), Map::new());
        let word = |text: &str| Span::whole(Source::new("result", text));
        for (name, value) in &self.0 {
            // A verdict without a value is not a good one.
            let truth = value
                .as_bool()
                .or((value.is_null() && name.rsplit('.').next() == Some("clean")).then_some(false));
            let written = truth.map(|truth| format!("1 == {}", u8::from(truth)));
            match (name.split_once('.'), written) {
                (None, Some(written)) => definitions.push((word(name), word(&written))),
                (Some((group, field)), Some(written)) => {
                    let fields = groups.get(group).and_then(Value::as_str).unwrap_or_default();
                    groups.insert(group.into(), format!("{fields}, {field}: {written}").into());
                }
                (_, None) => names.push(name.as_str()),
            }
        }
        // Inputs are numbers, so a group's truth values are laid over them.
        for (group, fields) in &groups {
            definitions.push((
                word(group),
                word(&format!("{{ ..{group}{} }}", fields.as_str().unwrap_or_default())),
            ));
        }
        let program = Context::new(Vec::new(), &definitions)
            .and_then(|context| compile(&context, &names))
            .map_err(Error::input)?;
        let inputs: Vec<f64> = names.iter().map(|name| self.number(name)).collect();
        Ok(if program.inputs().any(|input| inputs[input].is_nan()) {
            f64::NAN
        } else {
            program.evaluate(&inputs, &[])[0]
        })
    }
}

/// A name of a scheme or a case, as conditions spell it.
pub(super) fn identifier(text: &str) -> String {
    let name: String = text.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
    if name.starts_with(char::is_alphabetic) { name } else { format!("_{name}") }
}
