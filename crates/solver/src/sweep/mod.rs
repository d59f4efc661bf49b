//! One pass over a strip: states to fluxes to new states, a chunk at a time.

mod faces;
mod irregular;
mod reconstruct;
mod ring;
mod rotate;
mod update;
mod vector;

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use fluxwright_core::{Evaluator, Flux, Gas};

use self::faces::FaceWork;
use self::ring::Ring;
pub(crate) use self::update::{Tally, Update};
use crate::Order;
use crate::geometry::Geometry;
use crate::layout::{CHUNK, Layout, SLACK};
use crate::planes::{Planes, padded};

/// What a sweep reads and never changes.
#[derive(Clone, Copy)]
pub(crate) struct Domain<'a> {
    pub gas: Gas,
    pub layout: &'a Layout,
    pub geometry: &'a Geometry,
    pub source: &'a Planes,
}

/// Some columns of some rows. Its faces along j are those above its cells.
struct Chunk {
    row: isize,
    rows: usize,
    columns: Range<usize>,
}

impl Chunk {
    fn first_cell(&self, layout: &Layout) -> usize {
        layout.index(self.columns.start as isize, self.row)
    }

    /// From the first cell to the last, with the ghost cells between its rows.
    fn length(&self, layout: &Layout) -> usize {
        (self.rows - 1) * layout.pitch + self.columns.len()
    }
}

/// One thread's scratch space.
pub(crate) struct Sweeper {
    level: Level,
    faces: FaceWork,
    i_fluxes: Planes,
    j_fluxes: Planes,
    j_ring: Ring,
}

impl Sweeper {
    pub fn new(
        flux: &dyn Flux,
        gas: Gas,
        order: Order,
        layout: &Layout,
        geometry: &Geometry,
        walls: &[Vec<(usize, bool)>; 2],
    ) -> Self {
        Self {
            level: Level::new(),
            faces: FaceWork::new(flux, gas, order, layout, geometry, walls),
            i_fluxes: Planes::new(4, CHUNK + SLACK),
            j_fluxes: Planes::new(4, Ring::length(layout)),
            j_ring: Ring::new(layout),
        }
    }

    pub fn replace_evaluator(&mut self, evaluator: Box<dyn Evaluator>) {
        self.faces.evaluator = evaluator;
    }

    /// Until the next call, a flux that is not finite at a face of `cell` is an error that gives its states.
    pub fn watch(&mut self, cell: Option<usize>) {
        self.faces.watched = cell;
    }

    /// The error is that of a flux.
    pub fn sweep(&mut self, domain: Domain, rows: Range<usize>, update: &mut Update) -> Result<(), String> {
        if rows.is_empty() {
            return Ok(());
        }
        dispatch!(self.level, simd => self.sweep_with(simd, domain, rows, update))
    }

    /// The largest of (|u·S| + a |S|) / V, summed over both axes, which limits the time step.
    pub fn fastest_rate(&self, domain: Domain) -> f64 {
        dispatch!(self.level, simd => update::fastest_rate(simd, domain))
    }

    #[inline(always)]
    fn sweep_with<S: Simd>(
        &mut self,
        simd: S,
        domain: Domain,
        rows: Range<usize>,
        update: &mut Update,
    ) -> Result<(), String> {
        let layout = domain.layout;
        let (first, end) = (rows.start as isize, rows.end as isize);
        // The two rows before the first only prime the rings.
        let mut row = first - layout.ghosts as isize;
        while row < end {
            let rows = if row < first { 1 } else { layout.chunk_rows.min((end - row) as usize) };
            for columns in layout.pieces() {
                let chunk = Chunk { row, rows, columns };
                let (cell, length) = (chunk.first_cell(layout), chunk.length(layout));
                let (below, above) = self.j_ring.places(chunk.columns.start);
                self.faces.reconstruct_j(simd, domain, cell + layout.pitch, padded(length), above);
                if row >= first - 1 {
                    let fluxes = self.j_fluxes.slices_mut(above, padded(length));
                    self.faces.fluxes(simd, domain, 1, cell + layout.pitch, below, fluxes)?;
                }
                if row >= first {
                    self.faces.reconstruct_i(simd, domain, cell, padded(length + 2));
                    self.faces.fluxes(
                        simd,
                        domain,
                        0,
                        cell,
                        0,
                        self.i_fluxes.slices_mut(0, padded(length + 1)),
                    )?;
                    update.apply(simd, domain, &chunk, &self.i_fluxes, (&self.j_fluxes, below, above));
                }
            }
            self.j_ring.advance(rows, [&mut self.j_fluxes, self.faces.upper_states()]);
            row += rows as isize;
        }
        Ok(())
    }
}
