//! Stability analyses and property checks of fluxwright.
