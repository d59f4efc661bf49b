//! The commands that evaluate a scheme or a case.

use std::collections::BTreeMap;
use std::path::PathBuf;

use fluxwright_core::Gas;
use fluxwright_report::{Figure, Table};
use fluxwright_solver::{Field, Side};
use serde_json::{Map, json};

use super::values;
use crate::analysis::{self, Analysis};
use crate::answer::{Answer, figure};
use crate::cluster::Cluster;
use crate::parameters::{Parameters, assign};
use crate::run::{Output, Simulation, record};
use crate::{Case, Error, Scheme, Settings, files};

/// Solve a case with a scheme, and write its picture and data
#[derive(clap::Args)]
#[command(after_help = "Examples:
  fluxwright run double-mach --scheme hllem-fp1d
  fluxwright run gresho --scheme mine.flux --param mach=0.01
  fluxwright run blunt-body --scheme hllc --out body --checkpoint-every 5000
  fluxwright run blunt-body --scheme hllc --out body --resume")]
pub(super) struct Run {
    /// A shipped case or a .ron file
    case: String,
    /// A shipped scheme, a .flux file or a plugin
    #[arg(long, short)]
    scheme: String,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    output: Output,
}

impl Run {
    pub fn answer(&self, cluster: &Cluster) -> Result<Answer, Error> {
        let load = || {
            let (mut case, mut scheme) = ([Case::load(&self.case)?], [Scheme::load(&self.scheme)?]);
            assign(&self.parameters.assignments, &mut scheme, &mut case).map(|()| (case, scheme))
        };
        let ([case], [scheme]) = cluster.agree(load())?;
        record(Simulation::new(&case, &scheme, &self.settings, cluster.clone())?, &self.output)
    }
}

/// Evaluate a scheme's flux between two states
#[derive(clap::Args)]
#[command(after_help = "Example:\n  fluxwright flux hllc --left 1,0.75,0.2,1 --right 0.125,0,-0.3,0.1")]
pub(super) struct Flux {
    /// A shipped scheme, a .flux file or a plugin
    scheme: String,
    /// The state that the face's normal leaves
    #[arg(long, value_name = "RHO,UN,UT,P", value_parser = values::numbers::<4>, allow_hyphen_values = true)]
    left: [f64; 4],
    /// The state that it points to
    #[arg(long, value_name = "RHO,UN,UT,P", value_parser = values::numbers::<4>, allow_hyphen_values = true)]
    right: [f64; 4],
    /// The ratio of specific heats
    #[arg(long, value_name = "G", default_value = "1.4", value_parser = values::gas, allow_negative_numbers = true)]
    gamma: Gas,
    #[command(flatten)]
    parameters: Parameters,
}

impl Flux {
    pub fn answer(&self) -> Result<Answer, Error> {
        let scheme = self.parameters.load(&self.scheme)?;
        let flux = scheme.evaluate(self.left, self.right, self.gamma.gamma())?;
        let mut table = Table::new(["flux of", scheme.name()]);
        for (name, value) in
            ["mass", "normal momentum", "tangential momentum", "energy"].into_iter().zip(flux)
        {
            table.push([name, &format!("{value:?}")]);
        }
        Ok(Answer::new(json!({ "scheme": scheme.name(), "flux": flux }), table.text()))
    }
}

/// Test a scheme's basic properties, and its claims
#[derive(clap::Args)]
#[command(after_help = "Example:\n  fluxwright check hllem-fp1d")]
pub(super) struct CheckScheme {
    /// A shipped scheme, a .flux file or a plugin
    scheme: String,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    options: analysis::Check,
}

impl CheckScheme {
    pub fn answer(&self) -> Result<Answer, Error> {
        self.options.answer(&self.parameters.load(&self.scheme)?)
    }
}

#[derive(Clone, clap::Args)]
pub(super) struct Subjects {
    /// Shipped schemes, .flux files or plugins
    #[arg(required = true, value_name = "SCHEME")]
    schemes: Vec<String>,
    #[command(flatten)]
    parameters: Parameters,
    /// Also draw the answer, as .png or .svg
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

pub(super) fn analyze(analysis: &Analysis<Subjects>) -> Result<Answer, Error> {
    let Subjects { schemes, parameters, plot } = analysis.subject();
    let schemes = parameters.load_all(schemes)?;
    plot.iter().try_for_each(|path| files::is_svg(path).and_then(|_| files::prepare(path)))?;
    let mut answer = analysis.answer(&schemes, plot.is_some())?;
    if let (Some(path), Some(figure)) = (plot, &answer.figure) {
        files::save_figure(figure, path)?;
        answer.text += &format!("\nThe plot is in {}\n", path.display());
    }
    Ok(answer)
}

/// Draw a case's grid, boundaries and initial state, without running it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  fluxwright grid blunt-body --cells 10x40 --out body.png")]
pub(super) struct Grid {
    /// A shipped case or a .ron file
    case: String,
    /// Cells along i and j
    #[arg(long, value_name = "NIxNJ", value_parser = values::cells)]
    cells: Option<[usize; 2]>,
    #[command(flatten)]
    parameters: Parameters,
    /// A .png or .svg file, or a folder for grid.png [default: out/CASE-grid.png]
    #[arg(long, short, value_name = "PATH")]
    out: Option<PathBuf>,
}

impl Grid {
    pub fn answer(&self) -> Result<Answer, Error> {
        let mut case = Case::load(&self.case)?;
        assign(&self.parameters.assignments, &mut [], std::slice::from_mut(&mut case))?;
        // Setting up a solver finds every fault that a run would. No flux is evaluated.
        let idle = Scheme::from_text("", "scheme idle { flux [0, 0, 0, 0] }")?;
        let simulation = Simulation::new(
            &case,
            &idle,
            &Settings { cells: self.cells, ..Settings::default() },
            Cluster::default(),
        )?;
        let (setup, field) = (&simulation.setup, simulation.solver.field());
        let path = match &self.out {
            Some(path) if path.extension().is_some() && !path.is_dir() => path.clone(),
            Some(folder) => folder.join("grid.png"),
            None => format!("out/{}-grid.png", files::safe_name(case.name())).into(),
        };
        let panels =
            (0..4).map(|variable| setup.grid_view(&field, variable)).collect::<Result<Vec<_>, _>>()?;
        files::save_figure(&Figure::grid(&panels, 2), &path)?;

        let [ni, nj] = setup.problem.grid.cells();
        let solid = field.rho().iter().filter(|rho| rho.is_nan()).count();
        let (mut table, mut boundaries, edges) = (Table::new(["", ""]), Map::new(), setup.edges(&field)?);
        for side in Side::ALL {
            let mut faces = BTreeMap::<&str, usize>::new();
            edges
                .iter()
                .filter(|(own, _)| *own == side)
                .for_each(|(_, edge)| *faces.entry(&edge.kind).or_default() += 1);
            let kinds: Vec<String> =
                faces.iter().map(|(kind, count)| format!("{kind} on {count} faces")).collect();
            table.push([side.name().into(), kinds.join(", ")]);
            boundaries.insert(side.name().into(), json!(faces));
        }
        for (name, values) in Field::NAMES.iter().zip(&field.variables) {
            let [low, high] =
                [f64::min, f64::max].map(|pick| figure(values.iter().copied().fold(f64::NAN, pick)));
            table.push([
                format!("initial {name}"),
                if low == high { low } else { format!("{low} to {high}") },
            ]);
        }
        table.header = vec![case.name().into(), format!("{ni}x{nj} cells, {solid} solid")];
        let json = json!({ "cells": [ni, nj], "solid_cells": solid, "boundaries": boundaries, "out": path.to_string_lossy() });
        Ok(Answer::new(json, format!("{}\nThe picture is in {}\n", table.text(), path.display())))
    }
}
