//! MUSCL: the states at both ends of each cell.

use fearless_simd::Simd;
use fearless_simd::prelude::*;

use super::Domain;
use super::rotate::to_face;
use super::vector::{Reader, Vector, Writer, each};
use crate::Limiter;
use crate::planes::{LANES, Planes};

/// Half the limited slope: the change from the centre of a cell to its high face.
#[inline(always)]
pub(super) fn half_slope<S: Simd>(
    limiter: Limiter,
    before: Vector<S>,
    own: Vector<S>,
    after: Vector<S>,
) -> Vector<S> {
    let (a, b) = (own - before, after - own);
    let product = a * b;
    let half = match limiter {
        Limiter::VanLeer => product / (a + b),
        Limiter::Minmod => (a.abs().min(b.abs()) * 0.5).copysign(a),
        Limiter::Mc => a.abs().min(b.abs()).min((a + b).abs() * 0.25).copysign(a),
    };
    product.simd_gt(0.0).select(half, Vector::splat(own.token(), 0.0))
}

/// Where the states at the low and high ends of the cells go, each in the frame of its face.
pub(super) type Ends<'a> = [(&'a mut Planes, usize); 2];

#[inline(always)]
pub(super) fn reconstruct<S: Simd>(
    simd: S,
    domain: Domain,
    limiter: Limiter,
    axis: usize,
    first: usize,
    count: usize,
    ends: Ends,
) {
    simd.vectorize(
        #[inline(always)]
        || match (limiter, domain.frames(axis, first).is_some()) {
            // A constant limiter takes the choice out of the loop.
            (Limiter::VanLeer, false) => {
                run::<S, false>(simd, domain, Limiter::VanLeer, axis, first, count, ends)
            }
            (Limiter::VanLeer, true) => {
                run::<S, true>(simd, domain, Limiter::VanLeer, axis, first, count, ends)
            }
            (_, false) => run::<S, false>(simd, domain, limiter, axis, first, count, ends),
            (_, true) => run::<S, true>(simd, domain, limiter, axis, first, count, ends),
        },
    )
}

#[inline(always)]
fn run<S: Simd, const CURVED: bool>(
    simd: S,
    domain: Domain,
    limiter: Limiter,
    axis: usize,
    first: usize,
    count: usize,
    ends: Ends,
) {
    let (step, blocks) = (domain.layout.step(axis), count / LANES);
    let planes = if CURVED || axis == 0 { [0, 1, 2, 3] } else { [0, 2, 1, 3] };
    let before = Reader::new(domain.source, planes, first - step, blocks);
    let own = Reader::new(domain.source, planes, first, blocks);
    let after = Reader::new(domain.source, planes, first + step, blocks);
    let normals = match (domain.frames(axis, first), domain.frames(axis, first + step)) {
        (Some(low), Some(high)) if CURVED => Some([low.normals(blocks), high.normals(blocks)]),
        _ => None,
    };
    let [(low, low_start), (high, high_start)] = ends;
    let (mut low_ends, mut high_ends) =
        (Writer::at(low, low_start, blocks), Writer::at(high, high_start, blocks));
    let (gamma, twist) = (domain.gas.gamma(), domain.geometry.twist[axis]);

    for block in 0..blocks {
        let (before, own, after) = (before.load(simd, block), own.load(simd, block), after.load(simd, block));
        let half = each!(k => half_slope(limiter, before[k], own[k], after[k]));
        let (mut low, mut high) = (each!(k => own[k] - half[k]), each!(k => own[k] + half[k]));
        if let Some([low_normals, high_normals]) = normals.as_ref().filter(|_| CURVED) {
            [low[1], low[2]] = to_face([low[1], low[2]], low_normals.load(simd, block), twist);
            [high[1], high[2]] = to_face([high[1], high[2]], high_normals.load(simd, block), twist);
        }
        // The divider sets the pace here, so both sound speeds share one division.
        let shared = Vector::splat(simd, gamma) / (low[0] * high[0]);
        low_ends.store(block, [low[0], low[1], low[2], low[3], (low[3] * high[0] * shared).sqrt()]);
        high_ends.store(block, [high[0], high[1], high[2], high[3], (high[3] * low[0] * shared).sqrt()]);
    }
}
