//! Single-block Plot3D grids.
//!
//! A Plot3D file does not say which form it has. The reader lists the forms that its first numbers allow,
//! and takes the one that accounts for its length exactly.

mod ascii;
mod binary;
mod form;
mod plane;

use std::path::Path;

use ndarray::Array2;

use crate::{Error, input, text};

/// The most nodes in a grid.
pub const MAX_NODES: usize = 100_000_000;
/// The largest grid file that is read.
pub const MAX_BYTES: u64 = 4 << 30;

/// The nodes of a grid of `ni` × `nj` cells, each array as `[nj + 1, ni + 1]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Nodes {
    /// The first coordinate that varies.
    pub x: Array2<f64>,
    /// The second coordinate that varies.
    pub y: Array2<f64>,
    /// The nodes whose iblank is 0, if there are any.
    pub blanked: Option<Array2<bool>>,
}

/// Reads a grid file, detecting its form.
pub fn read(path: &Path) -> Result<Nodes, Error> {
    parse(&input::read(path, MAX_BYTES)?, &path.display().to_string())
}

/// Reads the bytes of the grid file called `name`.
pub fn parse(bytes: &[u8], name: &str) -> Result<Nodes, Error> {
    let nodes = if text::starts_as_text(bytes) { ascii::parse(bytes) } else { binary::parse(bytes) };
    nodes.map_err(|cause| Error::new(name, cause))
}
