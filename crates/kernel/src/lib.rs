//! Turns an expression graph into vectorised closures or into source text.

mod closures;
pub mod source;

pub use closures::{ClosureFlux, ClosureFormula};
