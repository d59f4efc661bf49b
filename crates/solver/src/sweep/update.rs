//! Adds the flux balance to each fluid cell.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, mask64x8};

use super::vector::{Reader, Vector, Writer, each};
use super::{Chunk, Domain};
use crate::geometry::{Metrics, plane};
use crate::planes::{Block, LANES, Planes};

const STATE: [usize; 4] = [0, 1, 2, 3];
const LANE_NUMBERS: Block = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// What a sweep finds out on the way.
pub(crate) struct Tally {
    /// The sum of the squared changes of density in each row. Rows are added up in order later, so that the
    /// total does not depend on the strips.
    pub squares: Vec<f64>,
    pub fastest_rate: f64,
    pub is_physical: bool,
}

pub(crate) struct Update<'a> {
    pub dt: f64,
    /// In the second stage of SSPRK2, the field at the start of the step, which the result is averaged with.
    pub start: Option<&'a Planes>,
    pub target: &'a mut Planes,
    pub tally: &'a mut Tally,
    /// Whether the next time step is chosen from the result.
    pub is_last_stage: bool,
    /// Store the changes of the conserved variables instead of the new state.
    pub keeps_changes: bool,
}

/// A run of fluid cells, and where its fluxes lie.
struct Run {
    cell: usize,
    length: usize,
    row: usize,
    west: usize,
    south: usize,
    north: usize,
}

impl Update<'_> {
    #[inline(always)]
    pub(super) fn apply<S: Simd>(
        &mut self,
        simd: S,
        domain: Domain,
        chunk: &Chunk,
        i_fluxes: &Planes,
        (j_fluxes, below, above): (&Planes, usize, usize),
    ) {
        let first = chunk.first_cell(domain.layout);
        simd.vectorize(
            #[inline(always)]
            || {
                for row in chunk.row as usize..chunk.row as usize + chunk.rows {
                    let fluid = &domain.geometry.fluid[row];
                    let from = fluid.partition_point(|run| run.end <= chunk.columns.start);
                    for run in fluid[from..].iter().take_while(|run| run.start < chunk.columns.end) {
                        let columns = run.start.max(chunk.columns.start)..run.end.min(chunk.columns.end);
                        let cell = domain.layout.index(columns.start as isize, row as isize);
                        let west = cell - first;
                        let run = Run {
                            cell,
                            length: columns.len(),
                            row,
                            west,
                            south: below + west,
                            north: above + west,
                        };
                        match (&domain.geometry.metrics, self.start.is_some()) {
                            (Metrics::Box(_), false) => {
                                self.run::<S, false, false>(simd, domain, &run, i_fluxes, j_fluxes)
                            }
                            (Metrics::Box(_), true) => {
                                self.run::<S, false, true>(simd, domain, &run, i_fluxes, j_fluxes)
                            }
                            (Metrics::Curved(_), false) => {
                                self.run::<S, true, false>(simd, domain, &run, i_fluxes, j_fluxes)
                            }
                            (Metrics::Curved(_), true) => {
                                self.run::<S, true, true>(simd, domain, &run, i_fluxes, j_fluxes)
                            }
                        }
                    }
                }
            },
        );
    }

    /// The last vector may reach past the run. Those lanes copy the source, and a later run, the boundaries or
    /// the halo overwrite any that matter.
    #[inline(always)]
    fn run<S: Simd, const CURVED: bool, const AVERAGED: bool>(
        &mut self,
        simd: S,
        domain: Domain,
        run: &Run,
        i_fluxes: &Planes,
        j_fluxes: &Planes,
    ) {
        let (blocks, dt, gamma) = (run.length.div_ceil(LANES), self.dt, domain.gas.gamma());
        let (i_order, j_order) = (domain.geometry.flux_order(0), domain.geometry.flux_order(1));
        let source = Reader::new(domain.source, STATE, run.cell, blocks);
        let start = Reader::new(self.start.unwrap_or(domain.source), STATE, run.cell, blocks);
        let (west, east) = (
            Reader::new(i_fluxes, i_order, run.west, blocks),
            Reader::new(i_fluxes, i_order, run.west + 1, blocks),
        );
        let (south, north) = (
            Reader::new(j_fluxes, j_order, run.south, blocks),
            Reader::new(j_fluxes, j_order, run.north, blocks),
        );
        let sizes = Sizes::new::<CURVED>(domain, run.cell, blocks);
        let (stores_sound, keeps_changes, is_last_stage) =
            (self.target.count() > 4, self.keeps_changes, self.is_last_stage);
        let (mut target, mut sound) = if stores_sound {
            let [rho, u, v, p, a] = self.target.slices_mut(run.cell, blocks * LANES);
            (Writer::new([rho, u, v, p], blocks), Some(Writer::new([a], blocks)))
        } else {
            (Writer::at(self.target, run.cell, blocks), None)
        };

        let zero = Vector::splat(simd, 0.0);
        let (mut squares, mut fastest, mut physical) = (zero, zero, mask64x8::splat(simd, true));
        let mut remaining = Vector::splat(simd, run.length as f64);
        for block in 0..blocks {
            let inside = Vector::load_array(simd, LANE_NUMBERS).simd_lt(remaining);
            remaining -= LANES as f64;
            let (west, east, south, north) = (
                west.load(simd, block),
                east.load(simd, block),
                south.load(simd, block),
                north.load(simd, block),
            );
            let old = source.load(simd, block);
            let [along_i, along_j] = sizes.weights(simd, block, dt);
            let mut change = match CURVED {
                true => each!(k => ((west[k] - east[k]) + (south[k] - north[k])) * along_i),
                false => each!(k => (west[k] - east[k]) * along_i + (south[k] - north[k]) * along_j),
            };
            if AVERAGED {
                let (start, old) = (conserved(start.load(simd, block), gamma), conserved(old, gamma));
                change = each!(k => ((start[k] - old[k]) + change[k]) * 0.5);
            }
            let change = each!(k => inside.select(change[k], zero));
            if keeps_changes {
                target.store(block, each!(k => inside.select(change[k], old[k])));
                continue;
            }
            let (new, per_rho) = advance(old, change, gamma);
            target.store(block, new);
            if !AVERAGED {
                squares += change[0] * change[0];
            }
            physical &= new[0].simd_gt(0.0) & new[3].simd_gt(0.0) & new[3].simd_lt(f64::INFINITY) | !inside;
            if stores_sound || is_last_stage {
                let a = (new[3] * gamma * per_rho).sqrt();
                fastest = fastest.max(inside.select(sizes.rate(simd, block, new[1], new[2], a), zero));
                if let Some(sound) = &mut sound {
                    sound.store(block, [a]);
                }
            }
        }
        let [a, b, c, d, e, f, g, h] = squares.to_array();
        self.tally.squares[run.row] += ((a + e) + (c + g)) + ((b + f) + (d + h));
        self.tally.fastest_rate = self.tally.fastest_rate.max(fastest.reduce_max());
        self.tally.is_physical &= physical.all_true();
    }
}

#[inline(always)]
fn conserved<S: Simd>([rho, u, v, p]: [Vector<S>; 4], gamma: f64) -> [Vector<S>; 4] {
    [rho, rho * u, rho * v, p * (1.0 / (gamma - 1.0)) + rho * (u * u + v * v) * 0.5]
}

/// Adds a change of the conserved variables to primitive ones, and gives 1/ρ too. No change leaves every bit
/// as it is, and the pressure is never the small difference of two large energies.
#[inline(always)]
fn advance<S: Simd>(
    [rho, u, v, p]: [Vector<S>; 4],
    [mass, x, y, energy]: [Vector<S>; 4],
    gamma: f64,
) -> ([Vector<S>; 4], Vector<S>) {
    let per_rho = Vector::splat(rho.token(), 1.0) / (rho + mass);
    let (push_x, push_y) = (x - u * mass, y - v * mass);
    let (new_u, new_v) = (u + push_x * per_rho, v + push_y * per_rho);
    let twice_kinetic = mass * (u * u + v * v) + (push_x * (u + new_u) + push_y * (v + new_v));
    ([rho + mass, new_u, new_v, p + (energy - twice_kinetic * 0.5) * (gamma - 1.0)], per_rho)
}

/// The geometry of a run of cells.
#[expect(clippy::large_enum_variant, reason = "it never leaves the registers of an inlined loop")]
enum Sizes<'a> {
    Box([f64; 2]),
    Curved { cell: Reader<'a, 2>, faces: [[Reader<'a, 3>; 2]; 2] },
}

impl<'a> Sizes<'a> {
    #[inline(always)]
    fn new<const CURVED: bool>(domain: Domain<'a>, cell: usize, blocks: usize) -> Self {
        match &domain.geometry.metrics {
            Metrics::Box(per_size) if !CURVED => Self::Box(*per_size),
            Metrics::Curved(metrics) if CURVED => Self::Curved {
                cell: Reader::new(metrics, [plane::PER_AREA, plane::SOUND_RATE], cell, blocks),
                faces: [
                    [
                        Reader::new(metrics, plane::FACE[0], cell, blocks),
                        Reader::new(metrics, plane::FACE[0], cell + 1, blocks),
                    ],
                    [
                        Reader::new(metrics, plane::FACE[1], cell, blocks),
                        Reader::new(metrics, plane::FACE[1], cell + domain.layout.pitch, blocks),
                    ],
                ],
            },
            _ => unreachable!("the caller chose CURVED by the metrics"),
        }
    }

    /// What the flux differences along each axis are multiplied by.
    #[inline(always)]
    fn weights<S: Simd>(&self, simd: S, block: usize, dt: f64) -> [Vector<S>; 2] {
        match self {
            Self::Box([per_dx, per_dy]) => {
                [Vector::splat(simd, dt * per_dx), Vector::splat(simd, dt * per_dy)]
            }
            Self::Curved { cell, .. } => [cell.load(simd, block)[0] * dt; 2],
        }
    }

    #[inline(always)]
    fn rate<S: Simd>(&self, simd: S, block: usize, u: Vector<S>, v: Vector<S>, a: Vector<S>) -> Vector<S> {
        match self {
            Self::Box([per_dx, per_dy]) => (u.abs() + a) * *per_dx + (v.abs() + a) * *per_dy,
            Self::Curved { cell, faces } => {
                let [per_area, sound_rate] = cell.load(simd, block);
                let mut twice_flow = Vector::splat(simd, 0.0);
                for [low, high] in faces {
                    let (low, high) = (low.load(simd, block), high.load(simd, block));
                    twice_flow +=
                        ((u * low[0] + v * low[1]) * low[2] + (u * high[0] + v * high[1]) * high[2]).abs();
                }
                twice_flow * per_area * 0.5 + a * sound_rate
            }
        }
    }
}

/// Rounds as the update does, so that a restored field takes the same next step.
#[inline(always)]
pub(super) fn fastest_rate<S: Simd>(simd: S, domain: Domain) -> f64 {
    let mut fastest = 0.0_f64;
    for (row, run) in domain
        .geometry
        .fluid
        .iter()
        .enumerate()
        .flat_map(|(row, runs)| runs.iter().map(move |run| (row, run)))
    {
        let (cell, blocks) =
            (domain.layout.index(run.start as isize, row as isize), run.len().div_ceil(LANES));
        let states = Reader::new(domain.source, STATE, cell, blocks);
        let sizes = match domain.geometry.metrics {
            Metrics::Box(_) => Sizes::new::<false>(domain, cell, blocks),
            Metrics::Curved(_) => Sizes::new::<true>(domain, cell, blocks),
        };
        for block in 0..blocks {
            let [rho, u, v, p] = states.load(simd, block);
            let a = (p * domain.gas.gamma() * (Vector::splat(simd, 1.0) / rho)).sqrt();
            let rates = sizes.rate(simd, block, u, v, a).to_array();
            fastest = rates.into_iter().take(run.len() - block * LANES).fold(fastest, f64::max);
        }
    }
    fastest
}
