//! The plugin ABI of fluxwright: its definition and the authors' macro in [`sdk`], and the host.

#[cfg(feature = "host")]
mod file;
#[cfg(feature = "host")]
mod host;
pub mod sdk;

#[cfg(feature = "host")]
pub use host::{LoadError, Plugin};

/// The C header.
pub const HEADER: &str = include_str!("../include/fluxwright.h");

/// The text of [`sdk`]. It needs no other crate, so a plugin can carry a copy as its own module `sdk`.
pub const SDK_SOURCE: &str = include_str!("sdk.rs");
