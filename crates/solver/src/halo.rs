//! The rows that a strip hands to the strips below and above it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::layout::Layout;
use crate::planes::Planes;

/// Holds the edge rows of each of a strip's fields. A stage reads its neighbours' source while they write
/// their target, so nobody waits.
pub(crate) struct Mailbox([Mutex<Vec<f64>>; 3]);

impl Mailbox {
    pub fn new(layout: &Layout, planes: usize) -> Arc<Self> {
        Arc::new(Self([(); 3].map(|()| Mutex::new(vec![0.0; planes * layout.ghosts * width(layout)]))))
    }

    pub fn open(&self, field: usize) -> MutexGuard<'_, Vec<f64>> {
        self.0[field].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn width(layout: &Layout) -> usize {
    layout.ni + 2 * layout.ghosts
}

/// One end of a strip that has a neighbour.
pub(crate) struct Link {
    pub outgoing: Arc<Mailbox>,
    pub incoming: Arc<Mailbox>,
    /// Whether the neighbour is in another process.
    pub is_remote: bool,
}

impl Link {
    /// `end` is 0 at the bottom of the strip and 1 at its top.
    pub fn send(&self, end: usize, layout: &Layout, fields: &[Planes], field: usize) {
        let mut mail = self.outgoing.open(field);
        for (piece, (plane, layer)) in mail.chunks_exact_mut(width(layout)).zip(pieces(layout)) {
            // A periodic grid of one row is its own neighbour at any depth.
            let depth = layer.min(layout.rows - 1);
            let row = if end == 0 { depth } else { layout.rows - 1 - depth };
            piece.copy_from_slice(fields[field].slice(
                plane,
                layout.index(-(layout.ghosts as isize), row as isize),
                piece.len(),
            ));
        }
    }

    pub fn receive(&self, end: usize, layout: &Layout, fields: &mut [Planes], field: usize) {
        let mail = self.incoming.open(field);
        for (piece, (plane, layer)) in mail.chunks_exact(width(layout)).zip(pieces(layout)) {
            let row = if end == 0 { -1 - layer as isize } else { (layout.rows + layer) as isize };
            fields[field]
                .slice_mut(plane, layout.index(-(layout.ghosts as isize), row), piece.len())
                .copy_from_slice(piece);
        }
    }
}

/// The plane and the layer of each row in a mailbox.
fn pieces(layout: &Layout) -> impl Iterator<Item = (usize, usize)> {
    (0..).map(|piece| (piece / layout.ghosts, piece % layout.ghosts))
}
