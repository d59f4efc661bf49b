//! Faces whose stencil meets a wall. They are few, so their states are worked out one by one.

use std::ops::Range;

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use fluxwright_core::{State, Stencil};

use super::Domain;
use super::reconstruct::half_slope;
use super::vector::Vector;
use crate::Order;
use crate::geometry::{Geometry, Metrics, reflect};
use crate::layout::Layout;

#[derive(Clone, Copy)]
pub(super) struct Face {
    /// The cell on its high side.
    pub cell: usize,
    /// The side, 0 for low and 1 for high, that is the mirror image of the other.
    mirrored: Option<usize>,
}

/// The irregular faces along one axis, in order.
pub(super) struct Irregular(Vec<Face>);

impl Irregular {
    pub fn new(
        axis: usize,
        is_wide: bool,
        layout: &Layout,
        geometry: &Geometry,
        walls: &[(usize, bool)],
    ) -> Self {
        // Ghost cells make an exact wall, unless a limiter works on velocities that are askew to it.
        let is_askew = layout.ghosts > 1 && matches!(geometry.metrics, Metrics::Curved(_));
        let walls = if is_askew { walls } else { &[] };
        if walls.is_empty() && !geometry.has_solids() {
            return Self(Vec::new());
        }
        let (step, across) = (layout.step(axis), layout.step(1 - axis));
        let classify = |cell: usize| {
            let solid = [cell - step, cell].map(|cell| geometry.is_solid(cell));
            let wall = walls
                .binary_search_by_key(&cell, |wall| wall.0)
                .ok()
                .map(|place| usize::from(walls[place].1));
            let mirrored = solid.iter().position(|&solid| solid).or(wall);
            let in_line =
                layout.ghosts > 1 && (geometry.is_solid(cell - 2 * step) || geometry.is_solid(cell + step));
            let beside = is_wide
                && [cell - step, cell]
                    .iter()
                    .any(|c| geometry.is_solid(c - across) || geometry.is_solid(c + across));
            (solid != [true; 2] && (mirrored.is_some() || in_line || beside))
                .then_some(Face { cell, mirrored })
        };
        let (columns, rows) = ((layout.ni + 1 - axis) as isize, (layout.rows + axis) as isize);
        Self(
            (0..rows)
                .flat_map(|row| (0..columns).map(move |i| layout.index(i, row)))
                .filter_map(classify)
                .collect(),
        )
    }

    #[inline(always)]
    pub fn within(&self, cells: Range<usize>) -> &[Face] {
        let from = &self.0[self.0.partition_point(|face| face.cell < cells.start)..];
        &from[..from.iter().take_while(|face| face.cell < cells.end).count()]
    }
}

impl Face {
    /// Mirroring the state at the face, and not the cell behind it, lets no mass through a curved wall.
    #[inline(always)]
    pub fn stencil<S: Simd>(
        self,
        simd: S,
        domain: Domain,
        axis: usize,
        order: Order,
        is_wide: bool,
    ) -> Stencil {
        let mut states = [domain.source.state(self.cell); 8];
        for side in (0..2).filter(|&side| Some(side) != self.mirrored) {
            let cell = self.cell - (1 - side) * domain.layout.step(axis);
            let own = domain.source.state(cell);
            let mut at_face = own.to_array();
            if let Order::Second(limiter) = order {
                let (before, after) =
                    (neighbour(domain, cell, axis, false), neighbour(domain, cell, axis, true));
                let half =
                    half_slope(limiter, in_lanes(simd, before), in_lanes(simd, own), in_lanes(simd, after));
                (0..4).for_each(|k| at_face[k] += if side == 0 { half[k] } else { -half[k] });
            }
            let beside = |high| if is_wide { neighbour(domain, cell, 1 - axis, high) } else { own };
            for (pair, state) in [at_face.into(), own, beside(true), beside(false)].into_iter().enumerate() {
                states[2 * pair + side] = state;
                if self.mirrored.is_some() {
                    states[2 * pair + 1 - side] = reflect(state, domain.geometry.normal(axis, self.cell));
                }
            }
        }
        Stencil(states)
    }
}

#[inline(always)]
fn in_lanes<S: Simd>(simd: S, State { rho, u, v, p }: State) -> Vector<S> {
    Vector::load_array(simd, [rho, u, v, p, 0.0, 0.0, 0.0, 0.0])
}

/// The next cell along `axis`, or the cell's own mirror image if that is solid.
fn neighbour(domain: Domain, cell: usize, axis: usize, high: bool) -> State {
    let step = domain.layout.step(axis);
    let next = if high { cell + step } else { cell - step };
    if domain.geometry.is_solid(next) {
        reflect(domain.source.state(cell), domain.geometry.normal(axis, cell.max(next)))
    } else {
        domain.source.state(next)
    }
}
