//! Gas, states and the flux interface: a batch of faces in, a batch of fluxes out.

mod flux;
mod formula;
mod gas;
pub mod riemann;
mod suggest;

pub use flux::{
    Claim, Evaluator, Faces, Flux, FluxError, Frames, GridEvaluator, Probe, Reach, Slot, States, Stencil,
};
pub use formula::{Formula, Sampler};
pub use gas::{Gas, InvalidGamma, State};
pub use suggest::{closest, did_you_mean};
