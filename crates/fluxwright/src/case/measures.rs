//! The numbers that a case declares about its own result.

use fluxwright_core::{Formula, Gas, State, riemann};
use fluxwright_formats::case::{self, Value};
use fluxwright_graph::Program;
use fluxwright_kernel::ClosureFormula;
use fluxwright_solver::{Field, Problem, Site};

use super::texts::{Texts, check_count, field_error};
use crate::{Case, Error};

/// What a measure over cells can read. The exact solution comes last, so that it can be left out.
pub(super) const CELL_NAMES: [&str; 23] = [
    "x",
    "y",
    "i",
    "j",
    "noise",
    "area",
    "t",
    "rho",
    "u",
    "v",
    "p",
    "initial.rho",
    "initial.u",
    "initial.v",
    "initial.p",
    "column.rho",
    "column.u",
    "column.v",
    "column.p",
    "exact.rho",
    "exact.u",
    "exact.v",
    "exact.p",
];
const AREA: usize = 5;

/// What a formula can read, before the measures above it.
pub(super) const RUN_NAMES: [&str; 4] = ["t", "steps", "residual", "residual_ratio"];

/// Where a run has got to.
#[derive(Clone, Copy)]
pub(crate) struct Moment {
    pub time: f64,
    pub steps: u64,
    pub residual: f64,
    /// The residual over its first value.
    pub residual_ratio: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Measured {
    /// In the order of the case's measures. One over no cells is NaN.
    pub values: Vec<f64>,
    /// What the case's `clean` condition says, if there is one and its measures have values.
    pub is_clean: Option<bool>,
}

enum Measure {
    Cells { reduction: Reduction, of: ClosureFormula, within: Option<ClosureFormula> },
    Formula(Program),
}

#[derive(Clone, Copy)]
enum Reduction {
    Max,
    Min,
    Mean,
    Integral,
}

pub(super) struct Measures {
    list: Vec<Measure>,
    clean: Option<Program>,
    /// With the x at which its two states meet.
    exact: Option<(riemann::Solution, f64)>,
}

impl Measures {
    pub fn new(case: &Case, texts: &Texts, gas: Gas) -> Result<Self, Error> {
        let file = &case.file;
        check_count(case, "measures", file.measures.len())?;
        let exact = file.riemann.as_ref().map(|riemann| exact(case, texts, gas, riemann)).transpose()?;
        let cell_names = &CELL_NAMES[..CELL_NAMES.len() - if exact.is_some() { 0 } else { 4 }];
        let on_cells = |program| ClosureFormula::new(program, cell_names.len());

        let (mut list, mut known) = (Vec::new(), RUN_NAMES.to_vec());
        for case::Measure { name, value, within, .. } in &file.measures {
            let span = texts.check_new_name("measures", name)?;
            if known.contains(&name.as_str()) {
                return Err(Error::input(span.error(format!("two measures are named `{name}`"))));
            }
            let over_cells = |reduction, of| {
                let within = within
                    .as_ref()
                    .map(|within| texts.condition("measures", cell_names, within))
                    .transpose()?;
                Ok(Measure::Cells {
                    reduction,
                    of: on_cells(texts.scalars("measures", cell_names, &[of])?),
                    within: within.map(on_cells),
                })
            };
            list.push(match value {
                Value::Max(of) => over_cells(Reduction::Max, of),
                Value::Min(of) => over_cells(Reduction::Min, of),
                Value::Mean(of) => over_cells(Reduction::Mean, of),
                Value::Integral(of) => over_cells(Reduction::Integral, of),
                Value::Formula(_) if within.is_some() => {
                    Err(Error::input(span.error("a formula has no cells for `where` to choose")))
                }
                Value::Formula(text) => texts.scalars("measures", &known, &[text]).map(Measure::Formula),
            }?);
            known.push(name);
        }
        let clean = file.clean.as_ref().map(|clean| texts.condition("clean", &known, clean)).transpose()?;
        Ok(Self { list, clean, exact })
    }

    pub fn evaluate(&self, problem: &Problem, field: &Field, moment: Moment) -> Measured {
        let totals = self.totals(problem, field, moment.time);
        let mut known = vec![moment.time, moment.steps as f64, moment.residual, moment.residual_ratio];
        for (measure, total) in self.list.iter().zip(totals) {
            known.push(match measure {
                Measure::Formula(program) => program.evaluate(&known, &[])[0],
                Measure::Cells { .. } if total.area == 0.0 || total.integral.is_nan() => f64::NAN,
                Measure::Cells { reduction: Reduction::Max, .. } => total.max,
                Measure::Cells { reduction: Reduction::Min, .. } => total.min,
                Measure::Cells { reduction: Reduction::Mean, .. } => total.integral / total.area,
                Measure::Cells { reduction: Reduction::Integral, .. } => total.integral,
            });
        }
        let clean = self.clean.as_ref().filter(|clean| clean.inputs().all(|input| !known[input].is_nan()));
        Measured {
            is_clean: clean.map(|clean| clean.evaluate(&known, &[])[0] != 0.0),
            values: known.split_off(RUN_NAMES.len()),
        }
    }

    fn totals(&self, problem: &Problem, field: &Field, time: f64) -> Vec<Total> {
        let mut totals = vec![
            Total { max: f64::NEG_INFINITY, min: f64::INFINITY, integral: 0.0, area: 0.0 };
            self.list.len()
        ];
        let mut workers = Vec::new();
        for (measure, total) in self.list.iter().zip(&mut totals) {
            if let Measure::Cells { of, within, .. } = measure {
                workers.push((of.sampler(), within.as_ref().map(Formula::sampler), total));
            }
        }
        let [ni, nj] = problem.grid.cells();
        let means = column_means(field);
        let (mut values, mut chosen) = (vec![0.0; ni], vec![0.0; ni]);
        for j in 0..if workers.is_empty() { 0 } else { nj } {
            let columns = self.row_inputs(problem, field, &means, j, time);
            let inputs: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
            for (of, within, total) in &mut workers {
                of.sample(&inputs, time, &mut [&mut values]);
                match within {
                    Some(within) => within.sample(&inputs, time, &mut [&mut chosen]),
                    None => chosen.fill(1.0),
                }
                for i in (0..ni).filter(|&i| chosen[i] != 0.0 && !field.rho()[[j, i]].is_nan()) {
                    total.add(values[i], inputs[AREA][i]);
                }
            }
        }
        totals
    }

    /// The columns [`CELL_NAMES`] of row `j`.
    fn row_inputs(
        &self,
        problem: &Problem,
        field: &Field,
        means: &[Vec<f64>; 4],
        j: usize,
        time: f64,
    ) -> Vec<Vec<f64>> {
        let row = problem.grid.row(j);
        let sites = problem.sites(&row, j);
        let mut columns = Vec::from(Site::columns(&sites));
        columns.push((0..sites.len()).map(|i| row.area(i)).collect());
        columns.push(vec![time; sites.len()]);
        columns.extend(field.variables.iter().map(|variable| variable.row(j).to_vec()));
        columns.extend(problem.initial_row(&row, j));
        columns.extend(means.iter().cloned());
        if let Some((solution, origin)) = &self.exact {
            let ray = |site: &Site| (site.x - origin) / time.max(f64::MIN_POSITIVE);
            let states: Vec<[f64; 4]> = sites.iter().map(|site| solution.at(ray(site)).to_array()).collect();
            columns.extend((0..4).map(|k| states.iter().map(|state| state[k]).collect()));
        }
        columns
    }
}

#[derive(Clone)]
struct Total {
    max: f64,
    min: f64,
    integral: f64,
    area: f64,
}

impl Total {
    fn add(&mut self, value: f64, area: f64) {
        (self.max, self.min) = (self.max.max(value), self.min.min(value));
        self.integral += value * area;
        self.area += area;
    }
}

/// Of each variable, over the fluid cells of each i.
fn column_means(field: &Field) -> [Vec<f64>; 4] {
    field.variables.each_ref().map(|variable| {
        let mut sums = vec![(0.0, 0.0); variable.ncols()];
        for row in variable.rows() {
            for ((sum, count), value) in sums.iter_mut().zip(row).filter(|(_, value)| !value.is_nan()) {
                (*sum, *count) = (*sum + value, *count + 1.0);
            }
        }
        sums.into_iter().map(|(sum, count)| sum / count).collect()
    })
}

fn exact(
    case: &Case,
    texts: &Texts,
    gas: Gas,
    riemann: &case::Riemann,
) -> Result<(riemann::Solution, f64), Error> {
    let state = |written| match State::from(texts.constant_state("riemann", written)?) {
        state if state.is_physical() => Ok(state),
        state => Err(field_error(case, "riemann", format!("the state {state} is not physical"))),
    };
    Ok((
        riemann::Solution::new(gas, state(&riemann.left)?, state(&riemann.right)?),
        texts.number("riemann", &riemann.at)?,
    ))
}
