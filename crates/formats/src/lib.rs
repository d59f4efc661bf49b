//! The file formats of fluxwright: cases, grids, results and checkpoints. This crate knows no numerics.

pub mod atomic;
pub mod checkpoint;
pub mod csv;
mod error;
mod input;
pub mod junit;
pub mod npz;
pub mod plot3d;
pub mod ron_file;
mod snapshot;
pub mod text;
pub mod vtk;
mod xml;

pub use error::Error;
pub use snapshot::Snapshot;
