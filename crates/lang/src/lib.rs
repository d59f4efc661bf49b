//! The scheme language of fluxwright.
