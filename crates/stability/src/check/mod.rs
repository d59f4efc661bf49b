//! Tests of the properties that a scheme may claim. A pass is evidence on seeded samples, not a proof.

mod faces;
mod tubes;

use fluxwright_core::{Claim, Flux, Gas};

use self::faces::Faces;
use crate::Error;

/// Says what went wrong, and with which states.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Counterexample(String);

impl From<Error> for Counterexample {
    fn from(error: Error) -> Self {
        Self(error.to_string())
    }
}

type Finding = Result<(), Counterexample>;

/// A flux that fails or gives NaN on a test's states lacks that property.
pub fn test(flux: &dyn Flux, gas: Gas, claim: Claim) -> Result<(), Counterexample> {
    let mut faces = Faces::new(flux, gas);
    match claim {
        Claim::Consistent => faces.sample(Faces::consistent),
        Claim::Symmetric => faces.sample(Faces::symmetric),
        Claim::Upwind => faces.sample(Faces::upwind),
        Claim::UnitIndependent => faces.sample(Faces::unit_independent),
        Claim::ExactContact => faces.sample(Faces::exact_contact),
        Claim::ExactShear => faces.sample(Faces::exact_shear),
        Claim::ExactShock => faces.sample(Faces::exact_shock),
        Claim::Positive => tubes::positive(flux, gas),
        Claim::Entropy => tubes::entropy(flux, gas),
        Claim::LowMach => faces.low_mach(),
    }
}
