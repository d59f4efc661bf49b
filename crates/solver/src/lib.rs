//! The finite-volume Euler solver of fluxwright.
