//! Gathers the states of a batch of faces and calls the flux.

use fearless_simd::Simd;
use fluxwright_core::{Evaluator, Faces, Flux, Gas, Reach, Slot, State};

use super::Domain;
use super::irregular::Irregular;
use super::reconstruct::reconstruct;
use super::ring::Ring;
use super::rotate::Frames;
use crate::Order;
use crate::geometry::{Geometry, Metrics};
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
    pub watched: Option<usize>,
}

impl<'a> Domain<'a> {
    /// The frames of the faces from `first` on, unless the grid is a box.
    #[inline(always)]
    pub(super) fn frames(&self, axis: usize, first: usize) -> Option<Frames<'a>> {
        let Metrics::Curved(metrics) = &self.geometry.metrics else { return None };
        Some(Frames { metrics, axis, twist: self.geometry.twist[axis], first })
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
        let frames = domain.frames(axis, first);
        let is_patched = !self.irregular[axis].within(first..first + count).is_empty();
        let slots = if self.reach == Reach::Face { 2 } else { Slot::COUNT };
        let reconstructed = if self.order == Order::First { 0 } else { 2 };
        let rotated = if frames.is_none() {
            0
        } else if self.reach == Reach::Neighbours {
            Slot::COUNT
        } else {
            2
        };
        let field_planes = if axis == 0 { [0, 1, 2, 3, 4] } else { [0, 2, 1, 3, 4] };
        let is_ready = |slot, variable| slot < reconstructed || (slot < rotated && matches!(variable, 1 | 2));

        if let Some(frames) = frames {
            for slot in reconstructed..rotated {
                frames.velocities(
                    simd,
                    domain.source,
                    domain.cell_of(slot, axis, first),
                    &mut self.buffers[slot],
                    count,
                );
            }
        }
        if is_patched {
            for (slot, variable) in (0..slots).flat_map(|slot| (0..5).map(move |variable| (slot, variable))) {
                if !is_ready(slot, variable) {
                    let source =
                        domain.source.slice(field_planes[variable], domain.cell_of(slot, axis, first), count);
                    self.buffers[slot].slice_mut(variable, 0, count).copy_from_slice(source);
                }
            }
            for face in self.irregular[axis].within(first..first + count) {
                let stencil = face.stencil(simd, domain, axis, self.order, slots > 2);
                for (slot, &state) in stencil.0.iter().enumerate().take(slots) {
                    let (buffer, start) = self.place(slot, axis, below);
                    self.buffers[buffer].set_state(start + face.cell - first, state, domain.gas);
                }
            }
        }

        let mut faces: Faces = [[&[]; 5]; Slot::COUNT];
        for (slot, states) in faces.iter_mut().enumerate().take(slots) {
            let ((buffer, start), cell) = (self.place(slot, axis, below), domain.cell_of(slot, axis, first));
            for (variable, column) in states.iter_mut().enumerate() {
                *column = if is_patched || is_ready(slot, variable) {
                    self.buffers[buffer].slice(variable, start, count)
                } else {
                    domain.source.slice(field_planes[variable], cell, count)
                };
            }
        }
        let [mass, normal, tangential, energy] = &mut fluxes;
        self.evaluator.evaluate(&faces, [mass, normal, tangential, energy]).map_err(|error| error.0)?;
        if let Some(cell) = self.watched {
            [cell, cell + domain.layout.step(axis)]
                .into_iter()
                .try_for_each(|face| check(&faces, &fluxes, face.wrapping_sub(first)))?;
        }
        if let Some(frames) = frames {
            frames.totals(simd, fluxes);
        }
        Ok(())
    }
}

fn check(faces: &Faces, fluxes: &[&mut [f64]; 4], face: usize) -> Result<(), String> {
    if fluxes.iter().all(|flux| flux.get(face).is_none_or(|value| value.is_finite())) {
        return Ok(());
    }
    let [left, right] =
        [0, 1].map(|slot| State::from([0, 1, 2, 3].map(|variable| faces[slot][variable][face])));
    let flux = fluxes.each_ref().map(|flux| flux[face]);
    Err(format!("the flux is {flux:?} between the states {left} and {right}, in the frame of their face"))
}
