//! The result of a run.

use fluxwright_report::{Figure, Table};
use fluxwright_solver::{Breakdown, Field};
use ndarray::ArrayView2;
use serde_json::{Map, Value, json};

use crate::Scheme;
use crate::answer::{Answer, figure};
use crate::case::{Measured, Moment, Setup, order_and_limiter};

pub(crate) enum Ending {
    Done,
    BrokeDown(Breakdown),
    Interrupted,
}

/// The field at the end of a run, and the case's measures of it.
pub struct Solution {
    pub(crate) setup: Setup,
    pub(crate) scheme: Scheme,
    /// The whole grid's, unless another process has it or it fits in none.
    pub(crate) field: Option<Field>,
    pub(crate) moment: Moment,
    pub(crate) measured: Measured,
    pub(crate) ending: Ending,
    /// Steps and their residuals, thinned.
    pub(crate) history: Vec<[f64; 2]>,
    pub(crate) backend: &'static str,
    pub(crate) threads: usize,
    pub(crate) ranks: usize,
    /// Cell-steps a second.
    pub(crate) rate: f64,
    pub(crate) seconds: f64,
}

impl Solution {
    /// The time that was reached.
    pub fn time(&self) -> f64 {
        self.moment.time
    }

    /// The steps that were taken.
    pub fn steps(&self) -> u64 {
        self.moment.steps
    }

    /// The speed of the time loop alone.
    pub fn cell_steps_per_second(&self) -> f64 {
        self.rate
    }

    /// `rho`, `u`, `v` or `p`, indexed `[j, i]`. Solid cells hold NaN.
    pub fn variable(&self, name: &str) -> Option<ArrayView2<'_, f64>> {
        Some(self.field.as_ref()?.variables[Field::NAMES.iter().position(|known| *known == name)?].view())
    }

    /// A measure that the case declares.
    pub fn measure(&self, name: &str) -> Option<f64> {
        self.measures().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    fn measures(&self) -> impl Iterator<Item = (&str, f64)> {
        self.setup.measure_names().zip(self.measured.values.iter().copied())
    }

    pub(crate) fn breakdown(&self) -> Option<&Breakdown> {
        if let Ending::BrokeDown(breakdown) = &self.ending { Some(breakdown) } else { None }
    }

    pub(crate) fn picture(&self) -> Option<Figure> {
        let nodes = || self.setup.problem.grid.nodes(0..self.setup.problem.grid.cells()[1]);
        self.field
            .as_ref()
            .map(|field| self.setup.density(&nodes(), field, &self.scheme.label(), self.time()))
    }

    pub(crate) fn answer(&self) -> Answer {
        let (status, is_clean) = match self.ending {
            Ending::Done => ("done", self.measured.is_clean),
            Ending::BrokeDown(_) => ("broke down", Some(false)),
            Ending::Interrupted => ("interrupted", None),
        };
        let (order, _) = order_and_limiter(self.setup.order);
        let measures: Map<String, Value> =
            self.measures().map(|(name, value)| (name.into(), value.into())).collect();
        let mut json = json!({
            "case": self.setup.case.name(), "scheme": self.scheme.name(), "status": status,
            "cells": self.setup.problem.grid.cells(), "order": order, "steps": self.steps(), "time": self.time(),
            "residual": self.moment.residual, "residual_ratio": self.moment.residual_ratio,
            "backend": self.backend, "threads": self.threads, "ranks": self.ranks,
            "seconds": self.seconds, "cell_steps_per_second": self.rate, "measures": measures, "clean": is_clean,
        });
        if let Some(breakdown) = self.breakdown() {
            json["error"] = breakdown.to_string().into();
        }
        Answer { failed: !matches!(self.ending, Ending::Done), ..Answer::new(json, self.text(status)) }
    }

    fn text(&self, status: &str) -> String {
        let ([ni, nj], (order, _)) = (self.setup.problem.grid.cells(), order_and_limiter(self.setup.order));
        let ranks = if self.ranks > 1 { format!("{} ranks of ", self.ranks) } else { String::new() };
        let mut text = format!(
            "{} with {}, {ni}x{nj} cells, order {order}: {status} after {} steps, at t = {}\n\
             {:.2} s in the time loop, {:.1} million cell-steps a second ({}, {ranks}{} thread{})\n",
            self.setup.case.name(),
            self.scheme.label(),
            self.steps(),
            figure(self.time()),
            self.seconds,
            self.rate / 1e6,
            self.backend,
            self.threads,
            if self.threads == 1 { "" } else { "s" },
        );
        let mut table = Table::new(["measure", "value", ""]);
        for ((name, value), measure) in self.measures().zip(&self.setup.case.file.measures) {
            table.push([name, &figure(value), &measure.about]);
        }
        if !table.rows.is_empty() {
            text += &format!("\n{}", table.text());
        }
        if let (Some(is_clean), Some(condition), Ending::Done) =
            (self.measured.is_clean, &self.setup.case.file.clean, &self.ending)
        {
            text +=
                &format!("\n{}: {}\n", if is_clean { "clean" } else { "NOT clean; that needs" }, condition.0);
        }
        text
    }
}
