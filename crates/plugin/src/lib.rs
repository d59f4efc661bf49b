//! The plugin ABI of fluxwright, its host and the authors' macro.
