//! The file formats of fluxwright.
