//! Storage: one long array for each variable, aligned for vector loads.

use std::array;

use fluxwright_core::{Gas, State};
use ndarray::Array1;

/// Values in a vector. It is the same on every machine, so that sums round alike.
pub(crate) const LANES: usize = 8;
pub(crate) type Block = [f64; LANES];

pub(crate) fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES)
}

pub(crate) struct Planes {
    values: Array1<f64>,
    first: usize,
    stride: usize,
    count: usize,
}

impl Planes {
    /// Every value starts as 1, so that cells which are only padding hold a physical state.
    pub fn new(count: usize, length: usize) -> Self {
        // An odd number of cache lines keeps the planes out of each other's cache sets.
        let stride = (length.div_ceil(LANES) | 1) * LANES;
        let values = Array1::from_elem(count * stride + LANES, 1.0);
        Self { first: values.as_ptr().align_offset(size_of::<Block>()) % LANES, values, stride, count }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    fn all(&self) -> &[f64] {
        self.values.as_slice().unwrap_or_default()
    }

    #[inline(always)]
    fn all_mut(&mut self) -> &mut [f64] {
        self.values.as_slice_mut().unwrap_or_default()
    }

    #[inline(always)]
    pub fn slice(&self, plane: usize, start: usize, length: usize) -> &[f64] {
        debug_assert!(start + length <= self.stride);
        &self.all()[self.first + plane * self.stride + start..][..length]
    }

    #[inline(always)]
    pub fn slice_mut(&mut self, plane: usize, start: usize, length: usize) -> &mut [f64] {
        debug_assert!(start + length <= self.stride);
        let start = self.first + plane * self.stride + start;
        &mut self.all_mut()[start..][..length]
    }

    #[inline(always)]
    pub fn plane_mut(&mut self, plane: usize) -> &mut [f64] {
        self.slice_mut(plane, 0, self.stride)
    }

    /// The same stretch of the first `N` planes.
    #[inline(always)]
    pub fn slices_mut<const N: usize>(&mut self, start: usize, length: usize) -> [&mut [f64]; N] {
        let (first, stride) = (self.first, self.stride);
        let mut rest = &mut self.all_mut()[first..];
        array::from_fn(
            #[inline(always)]
            |_| {
                let (plane, others) = std::mem::take(&mut rest).split_at_mut(stride);
                rest = others;
                &mut plane[start..][..length]
            },
        )
    }

    #[inline(always)]
    pub fn blocks(&self, plane: usize, start: usize, blocks: usize) -> &[Block] {
        &self.slice(plane, start, blocks * LANES).as_chunks().0[..blocks]
    }

    #[inline(always)]
    pub fn get(&self, plane: usize, index: usize) -> f64 {
        self.all()[self.first + plane * self.stride + index]
    }

    #[inline(always)]
    pub fn set(&mut self, plane: usize, index: usize, value: f64) {
        self.slice_mut(plane, index, 1)[0] = value;
    }

    /// For planes of `rho`, `u`, `v`, `p` and, if there is a fifth, the sound speed.
    #[inline(always)]
    pub fn state(&self, index: usize) -> State {
        State::new(self.get(0, index), self.get(1, index), self.get(2, index), self.get(3, index))
    }

    #[inline(always)]
    pub fn set_state(&mut self, index: usize, state: State, gas: Gas) {
        state.to_array().into_iter().enumerate().for_each(|(plane, value)| self.set(plane, index, value));
        if self.count > 4 {
            self.set(4, index, gas.sound_speed(state));
        }
    }

    #[inline(always)]
    pub fn copy_within(&mut self, from: usize, to: usize, length: usize) {
        for plane in 0..self.count {
            let start = self.first + plane * self.stride;
            self.all_mut().copy_within(start + from..start + from + length, start + to);
        }
    }
}
