//! Between the grid's frame and the frames of a curvilinear grid's faces.

use fearless_simd::Simd;

use super::vector::{Reader, Vector, Writer};
use crate::geometry::plane;
use crate::planes::{LANES, Planes};

/// The faces of one axis, from a given one on.
#[derive(Clone, Copy)]
pub(super) struct Frames<'a> {
    pub metrics: &'a Planes,
    pub axis: usize,
    pub twist: f64,
    pub first: usize,
}

#[inline(always)]
pub(super) fn to_face<S: Simd>(
    [u, v]: [Vector<S>; 2],
    [nx, ny]: [Vector<S>; 2],
    twist: f64,
) -> [Vector<S>; 2] {
    [u * nx + v * ny, (v * nx - u * ny) * twist]
}

impl<'a> Frames<'a> {
    #[inline(always)]
    pub fn normals(&self, blocks: usize) -> Reader<'a, 2> {
        let [nx, ny, _] = plane::FACE[self.axis];
        Reader::new(self.metrics, [nx, ny], self.first, blocks)
    }

    /// Writes `un` and `ut` of the cells from `start` on into planes 1 and 2 of `target`.
    #[inline(always)]
    pub fn velocities<S: Simd>(
        &self,
        simd: S,
        source: &Planes,
        start: usize,
        target: &mut Planes,
        count: usize,
    ) {
        let blocks = count / LANES;
        let (velocities, normals) = (Reader::new(source, [1, 2], start, blocks), self.normals(blocks));
        let [_, un, ut] = target.slices_mut(0, count);
        let mut target = Writer::new([un, ut], blocks);
        for block in 0..blocks {
            target.store(block, to_face(velocities.load(simd, block), normals.load(simd, block), self.twist));
        }
    }

    /// Turns fluxes into totals through their faces. As on a box, those along j hold y momentum before x.
    #[inline(always)]
    pub fn totals<S: Simd>(&self, simd: S, fluxes: [&mut [f64]; 4]) {
        let blocks = fluxes[0].len() / LANES;
        let [nx, ny, length] = plane::FACE[self.axis];
        // Swapping x and y turns the tangent the other way.
        let (planes, twist) =
            if self.axis == 0 { ([nx, ny, length], self.twist) } else { ([ny, nx, length], -self.twist) };
        let faces = Reader::new(self.metrics, planes, self.first, blocks);
        let mut fluxes = Writer::new(fluxes, blocks);
        for block in 0..blocks {
            let [along, across, length] = faces.load(simd, block);
            let [mass, normal, tangential, energy] =
                super::vector::each!(k => fluxes.load(simd, k, block) * length);
            let tangential = tangential * twist;
            fluxes.store(
                block,
                [mass, normal * along - tangential * across, normal * across + tangential * along, energy],
            );
        }
    }
}
