//! Carries the values at the top of one chunk to the bottom of the next.

use crate::layout::{Layout, SLACK};
use crate::planes::Planes;

/// Places in planes that hold the row carried from below and then the rows of the current chunk.
pub(super) struct Ring {
    pitch: usize,
    /// Chunks of one row swap the two places; longer chunks copy their last row down.
    swaps: bool,
    below: usize,
}

impl Ring {
    pub fn new(layout: &Layout) -> Self {
        Self { pitch: layout.pitch, swaps: layout.chunk_rows == 1, below: 0 }
    }

    pub fn length(layout: &Layout) -> usize {
        (layout.chunk_rows + 1) * layout.pitch + SLACK
    }

    /// Where the values below and above a chunk's first row lie. Later rows follow at the pitch.
    #[inline(always)]
    pub fn places(&self, column: usize) -> (usize, usize) {
        (self.below + column, self.pitch - self.below + column)
    }

    #[inline(always)]
    pub fn advance(&mut self, rows: usize, planes: [&mut Planes; 2]) {
        if self.swaps {
            self.below = self.pitch - self.below;
        } else {
            planes.into_iter().for_each(|planes| planes.copy_within(rows * self.pitch, 0, self.pitch));
        }
    }
}
