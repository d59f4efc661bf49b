//! fluxwright
