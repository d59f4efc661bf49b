//! A graph as source text.

mod dialect;
mod export;
mod names;
mod plugin;
mod printer;

pub use dialect::Language;
pub use export::export;
pub use plugin::{Target, plugin};
