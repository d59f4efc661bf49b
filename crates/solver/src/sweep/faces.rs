//! Gathers the states of a batch of faces and calls the flux.

use fearless_simd::Simd;
use fluxwright_core::{Evaluator, Faces, Flux, Frames, Gas, Reach, Slot, State};

use super::Domain;
use super::irregular::Irregular;
use super::reconstruct::reconstruct;
use super::ring::Ring;
use super::rotate::Rotator;
use crate::Order;
use crate::geometry::{Geometry, Metrics, plane};
use crate::layout::{CHUNK, Layout, SLACK};
use crate::planes::Planes;

/// The buffer after those of the slots: the ring of states at the upper ends of cells.
const UPPER: usize = Slot::COUNT;

pub(super) struct FaceWork {
    pub evaluator: Box<dyn Evaluator>,
    reach: Reach,
    order: Order,
    irregular: [Irregular; 2],
    /// States that cannot be read from the field as they are.
    buffers: [Planes; Slot::COUNT + 1],
    rotator: Rotator,
    pub watched: Option<usize>,
}

impl<'a> Domain<'a> {
    /// The frames of the faces from `first` on, unless the grid is a box.
    #[inline(always)]
    fn frames(&self, axis: usize, first: usize, count: usize) -> Option<Frames<'a>> {
        let Metrics::Curved(metrics) = &self.geometry.metrics else { return None };
        let (planes, [_, one, two, _]) = (plane::FACE[axis], self.geometry.flux_order(axis));
        Some([
            metrics.slice(planes[one - 1], first, count),
            metrics.slice(planes[two - 1], first, count),
            metrics.slice(planes[2], first, count),
        ])
    }

    /// The cell that `slot` stands for, at the face on the low side of `cell`.
    #[inline(always)]
    fn cell_of(&self, slot: usize, axis: usize, cell: usize) -> usize {
        let (cell, across) = (cell - (1 - slot % 2) * self.layout.step(axis), self.layout.step(1 - axis));
        [cell, cell, cell + across, cell - across][slot / 2]
    }
}

impl FaceWork {
    pub fn new(
        flux: &dyn Flux,
        gas: Gas,
        order: Order,
        layout: &Layout,
        geometry: &Geometry,
        walls: &[Vec<(usize, bool)>; 2],
    ) -> Self {
        let reach = flux.reach();
        let buffer = |index| match (index, order) {
            (UPPER, Order::First) => Planes::new(0, 0),
            (UPPER, _) => Planes::new(5, Ring::length(layout)),
            _ => Planes::new(5, CHUNK + SLACK),
        };
        Self {
            evaluator: flux.evaluator(gas),
            reach,
            order,
            irregular: [0, 1]
                .map(|axis| Irregular::new(axis, reach > Reach::Face, layout, geometry, &walls[axis])),
            buffers: std::array::from_fn(buffer),
            rotator: Rotator::new(reach),
            watched: None,
        }
    }

    pub fn upper_states(&mut self) -> &mut Planes {
        &mut self.buffers[UPPER]
    }

    /// For the faces along i that start on the low side of `first`.
    #[inline(always)]
    pub fn reconstruct_i<S: Simd>(&mut self, simd: S, domain: Domain, first: usize, count: usize) {
        let (Order::Second(limiter), [left, right, ..]) = (self.order, &mut self.buffers) else { return };
        reconstruct(simd, domain, limiter, 0, first - 1, count, [(right, 0), (left, 0)]);
    }

    /// The lower ends of these cells serve the faces below them now; their upper ends wait in the ring.
    #[inline(always)]
    pub fn reconstruct_j<S: Simd>(
        &mut self,
        simd: S,
        domain: Domain,
        first: usize,
        count: usize,
        above: usize,
    ) {
        let (Order::Second(limiter), [_, right, .., upper]) = (self.order, &mut self.buffers) else { return };
        reconstruct(simd, domain, limiter, 1, first, count, [(right, 0), (upper, above)]);
    }

    /// The buffer of a slot, and the place of the first face in it.
    #[inline(always)]
    fn place(&self, slot: usize, axis: usize, below: usize) -> (usize, usize) {
        match (self.order, slot, axis) {
            (Order::Second(_), 0, 1) => (UPPER, below),
            (Order::Second(_), 1, 0) => (1, 1),
            _ => (slot, 0),
        }
    }

    /// Of the faces on the low side of the cells from `first` on. `below` is their place in the ring.
    #[inline(always)]
    pub fn fluxes<S: Simd>(
        &mut self,
        simd: S,
        domain: Domain,
        axis: usize,
        first: usize,
        below: usize,
        mut fluxes: [&mut [f64]; 4],
    ) -> Result<(), String> {
        let count = fluxes[0].len();
        let slots = if self.reach == Reach::Face { 2 } else { Slot::COUNT };
        let order = domain.geometry.flux_order(axis);
        let field_planes = [0, order[1], order[2], 3, 4];
        let in_field = |slot, variable: usize| {
            domain.source.slice(field_planes[variable], domain.cell_of(slot, axis, first), count)
        };

        let mut buffered = if self.order == Order::First { 0 } else { 2 };
        for face in self.irregular[axis].within(first..first + count) {
            for slot in std::mem::replace(&mut buffered, slots)..slots {
                (0..5).for_each(|variable| {
                    self.buffers[slot].slice_mut(variable, 0, count).copy_from_slice(in_field(slot, variable))
                });
            }
            let stencil = face.stencil(simd, domain, axis, self.order, slots > 2);
            for (slot, state) in stencil.0.iter().enumerate().take(slots) {
                let ((buffer, start), state) =
                    (self.place(slot, axis, below), order.map(|k| state.to_array()[k]));
                self.buffers[buffer].set_state(start + face.cell - first, state.into(), domain.gas);
            }
        }

        let mut faces: Faces = [[&[]; 5]; Slot::COUNT];
        for (slot, states) in faces.iter_mut().enumerate().take(slots) {
            let (buffer, start) = self.place(slot, axis, below);
            for (variable, column) in states.iter_mut().enumerate() {
                *column = if slot < buffered {
                    self.buffers[buffer].slice(variable, start, count)
                } else {
                    in_field(slot, variable)
                };
            }
        }
        let frames = domain.frames(axis, first, count);
        let [mass, one, two, energy] = &mut fluxes;
        let outputs = [&mut **mass, one, two, energy];
        let outcome = match frames {
            None => self.evaluator.evaluate(&faces, outputs),
            Some(frames) => match self.evaluator.on_grid() {
                Some(evaluator) => evaluator.totals(&faces, frames, outputs),
                None => self.rotator.totals(simd, &mut *self.evaluator, &faces, frames, outputs),
            },
        };
        outcome.map_err(|error| error.0)?;
        let mut watched = self.watched.into_iter().flat_map(|cell| [cell, cell + domain.layout.step(axis)]);
        watched.try_for_each(|face| check(&faces, frames, &fluxes, face.wrapping_sub(first)))
    }
}

fn check(faces: &Faces, frames: Option<Frames>, fluxes: &[&mut [f64]; 4], face: usize) -> Result<(), String> {
    let Some(value) = fluxes.iter().filter_map(|flux| flux.get(face)).find(|value| !value.is_finite()) else {
        return Ok(());
    };
    let [n1, n2] = frames.map_or([1.0, 0.0], |frames| [frames[0][face], frames[1][face]]);
    let [left, right] = [0, 1].map(|slot| {
        let [rho, u1, u2, p, _] = faces[slot].map(|column| column[face]);
        State::new(rho, u1 * n1 + u2 * n2, u2 * n1 - u1 * n2, p)
    });
    Err(format!("the flux is {value} between the states {left} and {right}, in the frame of their face"))
}
