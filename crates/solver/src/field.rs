//! A solution, as callers see it.

use fluxwright_core::State;
use ndarray::{Array2, ArrayView2};

/// Primitive variables on whole rows of the grid, indexed `[j, i]`. Solid cells hold NaN.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// `rho`, `u`, `v` and `p`.
    pub variables: [Array2<f64>; 4],
}

impl Field {
    pub const NAMES: [&str; 4] = ["rho", "u", "v", "p"];

    /// From the state of each cell `(i, j)`.
    pub fn from_fn([ni, nj]: [usize; 2], state: impl Fn(usize, usize) -> State) -> Self {
        Self {
            variables: [0, 1, 2, 3]
                .map(|k| Array2::from_shape_fn((nj, ni), |(j, i)| state(i, j).to_array()[k])),
        }
    }

    pub fn rho(&self) -> ArrayView2<'_, f64> {
        self.variables[0].view()
    }

    pub fn state(&self, i: usize, j: usize) -> State {
        self.variables.each_ref().map(|variable| variable[[j, i]]).into()
    }

    pub fn set(&mut self, i: usize, j: usize, state: State) {
        self.variables
            .iter_mut()
            .zip(state.to_array())
            .for_each(|(variable, value)| variable[[j, i]] = value);
    }
}
