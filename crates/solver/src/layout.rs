//! Where a strip's cells lie in its planes, and the chunks in which they are swept.

use std::ops::Range;

use crate::planes::{LANES, padded};

/// Cells in a chunk. Its states and fluxes stay in cache from the flux to the update.
pub(crate) const CHUNK: usize = 512;
/// Vector loops run up to this far past their last cell.
pub(crate) const SLACK: usize = 3 * LANES;

/// Rows follow one another in one flat array, ghost cells included, so that the neighbours of cell `k` are
/// `k ± 1` and `k ± pitch`, and a batch of faces can run on across the ends of short rows.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub ni: usize,
    pub rows: usize,
    /// The grid's j of the strip's first row.
    pub first_row: usize,
    /// Layers of ghost cells.
    pub ghosts: usize,
    pub pitch: usize,
    /// Rows in a chunk. If 1, a row may be cut into several chunks.
    pub chunk_rows: usize,
}

impl Layout {
    pub fn new(ni: usize, rows: Range<usize>, ghosts: usize) -> Self {
        let tight = ni + 2 * ghosts;
        let chunk_rows = (CHUNK / tight).max(1);
        let pitch = if chunk_rows == 1 { padded(tight) } else { tight };
        Self { ni, rows: rows.len(), first_row: rows.start, ghosts, pitch, chunk_rows }
    }

    pub fn length(&self) -> usize {
        LANES + (self.rows + 2 * self.ghosts) * self.pitch + SLACK
    }

    /// `row` counts from the strip's first.
    #[inline(always)]
    pub fn index(&self, i: isize, row: isize) -> usize {
        ((LANES + self.ghosts * self.pitch) as isize + row * self.pitch as isize + i) as usize
    }

    /// From a cell to its neighbour along `axis`.
    #[inline(always)]
    pub fn step(&self, axis: usize) -> usize {
        if axis == 0 { 1 } else { self.pitch }
    }

    /// The indices 0..`count` with the ghost layers at both ends.
    pub fn with_ghosts(&self, count: usize) -> Range<isize> {
        -(self.ghosts as isize)..(count + self.ghosts) as isize
    }

    /// The columns of each chunk in a row. All but the last are whole vectors.
    #[inline(always)]
    pub fn pieces(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let ni = self.ni;
        let width = padded(ni.div_ceil(ni.div_ceil(CHUNK)));
        (0..ni).step_by(width).map(move |start| start..ni.min(start + width))
    }
}
