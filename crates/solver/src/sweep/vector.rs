//! Moves vectors between planes and registers.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f64x8};

use crate::planes::{Block, LANES, Planes};

pub(super) type Vector<S> = f64x8<S>;

/// The same stretch of `N` planes, read a vector at a time.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a, const N: usize>([&'a [Block]; N]);

impl<'a, const N: usize> Reader<'a, N> {
    #[inline(always)]
    pub fn new(planes: &'a Planes, which: [usize; N], start: usize, blocks: usize) -> Self {
        let mut columns: [&[Block]; N] = [&[]; N];
        for k in 0..N {
            columns[k] = planes.blocks(which[k], start, blocks);
        }
        Self(columns)
    }

    #[inline(always)]
    pub fn of(slices: [&'a [f64]; N], blocks: usize) -> Self {
        let mut columns: [&[Block]; N] = [&[]; N];
        for k in 0..N {
            columns[k] = &slices[k].as_chunks().0[..blocks];
        }
        Self(columns)
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, block: usize) -> [Vector<S>; N] {
        let mut vectors = [Vector::splat(simd, 0.0); N];
        for (vector, column) in vectors.iter_mut().zip(&self.0) {
            *vector = Vector::load_array_ref(simd, &column[block]);
        }
        vectors
    }
}

pub(super) struct Writer<'a, const N: usize>([&'a mut [Block]; N]);

impl<'a, const N: usize> Writer<'a, N> {
    #[inline(always)]
    pub fn new(slices: [&'a mut [f64]; N], blocks: usize) -> Self {
        let mut columns: [&mut [Block]; N] = std::array::from_fn(|_| Default::default());
        for (column, slice) in columns.iter_mut().zip(slices) {
            *column = &mut slice.as_chunks_mut().0[..blocks];
        }
        Self(columns)
    }

    /// Into the first `N` planes.
    #[inline(always)]
    pub fn at(planes: &'a mut Planes, start: usize, blocks: usize) -> Self {
        Self::new(planes.slices_mut(start, blocks * LANES), blocks)
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, plane: usize, block: usize) -> Vector<S> {
        Vector::load_array_ref(simd, &self.0[plane][block])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, block: usize, vectors: [Vector<S>; N]) {
        for (column, vector) in self.0.iter_mut().zip(vectors) {
            vector.store_array(&mut column[block]);
        }
    }
}

/// Applies an expression to each component of some arrays. A closure could miss the vector instructions.
macro_rules! each {
    ($k:ident => $value:expr) => {
        [
            {
                let $k = 0;
                $value
            },
            {
                let $k = 1;
                $value
            },
            {
                let $k = 2;
                $value
            },
            {
                let $k = 3;
                $value
            },
        ]
    };
}
pub(super) use each;
