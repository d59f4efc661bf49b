//! The expression graph of fluxwright.
