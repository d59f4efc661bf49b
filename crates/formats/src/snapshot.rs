//! The flow at one time, as the writers take it.

use std::io;

use ndarray::ArrayView2;

/// The names of [`Snapshot::fields`] in files.
pub(crate) const FIELD_NAMES: [&str; 4] = ["rho", "u", "v", "p"];

/// The flow on a whole grid, or on some whole rows of one.
#[derive(Clone, Copy, Debug)]
pub struct Snapshot<'a> {
    /// The nodes' x, as `[rows + 1, ni + 1]`.
    pub x: ArrayView2<'a, f64>,
    /// The nodes' y, as `[rows + 1, ni + 1]`.
    pub y: ArrayView2<'a, f64>,
    /// ρ, u, v and p, each as `[rows, ni]`.
    pub fields: [ArrayView2<'a, f64>; 4],
    /// The cells that hold no gas, as `[rows, ni]`.
    pub solid: Option<ArrayView2<'a, bool>>,
    /// The first row's index in the whole grid: 0 unless this is a piece.
    pub first_row: usize,
    /// The time of the flow.
    pub time: f64,
}

impl Snapshot<'_> {
    /// `(rows, ni)`, provided that all the arrays agree on it.
    pub(crate) fn shape(&self) -> io::Result<(usize, usize)> {
        let cells @ (rows, ni) = self.fields[0].dim();
        let agree = [self.x.dim(), self.y.dim()] == [(rows + 1, ni + 1); 2]
            && self.fields.iter().all(|field| field.dim() == cells)
            && self.solid.is_none_or(|solid| solid.dim() == cells);
        agree.then_some(cells).ok_or_else(|| io::Error::other("the shapes of the nodes and fields disagree"))
    }
}
