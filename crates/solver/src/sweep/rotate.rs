//! Between a curvilinear grid's frame and those of its faces, for a flux that cannot turn itself.

use fearless_simd::Simd;
use fluxwright_core::{Evaluator, Faces, FluxError, Frames, Reach, Slot};

use super::vector::{Reader, Writer, each};
use crate::layout::{CHUNK, SLACK};
use crate::planes::{LANES, Planes};

pub(super) struct Rotator {
    /// `un` and `ut` of each slot whose velocity the flux reads.
    velocities: Vec<Planes>,
}

impl Rotator {
    pub fn new(reach: Reach) -> Self {
        let slots = if reach == Reach::Neighbours { Slot::COUNT } else { 2 };
        Self { velocities: (0..slots).map(|_| Planes::new(2, CHUNK + SLACK)).collect() }
    }

    /// Does what [`fluxwright_core::GridEvaluator::totals`] describes.
    #[inline(always)]
    pub fn totals<S: Simd>(
        &mut self,
        simd: S,
        evaluator: &mut dyn Evaluator,
        faces: &Faces,
        frames: Frames,
        mut totals: [&mut [f64]; 4],
    ) -> Result<(), FluxError> {
        let count = totals[0].len();
        let blocks = count / LANES;
        let frames = Reader::of(frames, blocks);
        let mut turned = *faces;
        for (states, planes) in turned.iter_mut().zip(&mut self.velocities) {
            let (source, mut target) =
                (Reader::of([states[1], states[2]], blocks), Writer::at(planes, 0, blocks));
            for block in 0..blocks {
                let ([u1, u2], [n1, n2, _]) = (source.load(simd, block), frames.load(simd, block));
                target.store(block, [u1 * n1 + u2 * n2, u2 * n1 - u1 * n2]);
            }
            [states[1], states[2]] = [planes.slice(0, 0, count), planes.slice(1, 0, count)];
        }
        evaluator.evaluate(&turned, totals.each_mut().map(|total| &mut **total))?;
        let mut totals = Writer::new(totals, blocks);
        for block in 0..blocks {
            let [n1, n2, length] = frames.load(simd, block);
            let [mass, normal, tangential, energy] = each!(k => totals.load(simd, k, block) * length);
            totals.store(block, [mass, normal * n1 - tangential * n2, normal * n2 + tangential * n1, energy]);
        }
        Ok(())
    }
}
