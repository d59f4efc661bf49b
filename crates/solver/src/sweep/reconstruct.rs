//! MUSCL: the states at both ends of each cell.

use fearless_simd::Simd;
use fearless_simd::prelude::*;

use super::Domain;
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

/// Where the states at the low and high ends of the cells go, in the order in which the flux gets them.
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
        || match limiter {
            // A constant limiter takes the choice out of the loop.
            Limiter::VanLeer => run(simd, domain, Limiter::VanLeer, axis, first, count, ends),
            _ => run(simd, domain, limiter, axis, first, count, ends),
        },
    )
}

#[inline(always)]
fn run<S: Simd>(
    simd: S,
    domain: Domain,
    limiter: Limiter,
    axis: usize,
    first: usize,
    count: usize,
    ends: Ends,
) {
    let (step, blocks, planes) = (domain.layout.step(axis), count / LANES, domain.geometry.flux_order(axis));
    let before = Reader::new(domain.source, planes, first - step, blocks);
    let own = Reader::new(domain.source, planes, first, blocks);
    let after = Reader::new(domain.source, planes, first + step, blocks);
    let [(low, low_start), (high, high_start)] = ends;
    let (mut low_ends, mut high_ends) =
        (Writer::at(low, low_start, blocks), Writer::at(high, high_start, blocks));
    let gamma = Vector::splat(simd, domain.gas.gamma());

    for block in 0..blocks {
        let (before, own, after) = (before.load(simd, block), own.load(simd, block), after.load(simd, block));
        let half = each!(k => half_slope(limiter, before[k], own[k], after[k]));
        let (low, high) = (each!(k => own[k] - half[k]), each!(k => own[k] + half[k]));
        // The divider sets the pace here, so both sound speeds share one division.
        let shared = gamma / (low[0] * high[0]);
        low_ends.store(block, [low[0], low[1], low[2], low[3], (low[3] * high[0] * shared).sqrt()]);
        high_ends.store(block, [high[0], high[1], high[2], high[3], (high[3] * low[0] * shared).sqrt()]);
    }
}
