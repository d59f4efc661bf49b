//! Tells by evaluation whether a function has a useful derivative at a point.

use fluxwright_core::{Gas, State};
use fluxwright_solver::noise;

use crate::Error;
use crate::fit::largest;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Smoothness {
    Smooth,
    /// Difference quotients near their limit only as this power of the step, as under a cube root.
    Fractional(f64),
    /// The derivative depends on the side that it is taken from.
    Kink,
}

const COARSE: f64 = 1e-5;
const FINE: f64 = 1e-7;
/// A departure from linearity below this is round-off or plain curvature.
const NEGLIGIBLE: f64 = 1e-6;

impl Smoothness {
    /// Of `function` at `states`, from how fast it becomes additive as perturbations shrink.
    pub(crate) fn of(
        gas: Gas,
        states: &[State],
        mut function: impl FnMut(&[State]) -> Result<Vec<f64>, Error>,
    ) -> Result<Self, Error> {
        let centre = function(states)?;
        let mut defect = |step: f64| {
            let (mut defect, mut size) = (0.0_f64, f64::MIN_POSITIVE);
            for seed in 0..6 {
                let mut change = |first: f64, second: f64| -> Result<Vec<f64>, Error> {
                    let moved = function(&displaced(gas, states, seed, [first * step, second * step]))?;
                    Ok(moved.iter().zip(&centre).map(|(moved, centre)| moved - centre).collect())
                };
                let one = change(1.0, 0.0)?;
                size = size.max(largest(one.iter().copied()));
                for [first, second] in [[-1.0, 0.0], [1.0, 0.0], [0.0, 1.0]] {
                    let (other, both) = (change(first, second)?, change(1.0 + first, second)?);
                    defect = defect.max(largest((0..one.len()).map(|k| one[k] + other[k] - both[k])));
                }
            }
            Ok::<f64, Error>(defect / size)
        };
        let (coarse, fine) = (defect(COARSE)?, defect(FINE)?);
        Ok(match (coarse / fine).ln() / (COARSE / FINE).ln() {
            order if fine < NEGLIGIBLE || order > 0.9 => Self::Smooth,
            order if order > 0.05 => Self::Fractional(order),
            _ => Self::Kink,
        })
    }
}

/// Moves every state by a mix of two fixed random directions, each variable on its own scale.
fn displaced(gas: Gas, states: &[State], seed: u64, [first, second]: [f64; 2]) -> Vec<State> {
    let displace = |(n, &state): (usize, &State)| {
        let [rho, u, v, p] = [0, 1, 2, 3]
            .map(|k| first * noise(seed, n as isize, k) + second * noise(seed, n as isize, k + 4));
        let a = gas.sound_speed(state);
        State::new(state.rho * (1.0 + rho), state.u + a * u, state.v + a * v, state.p * (1.0 + p))
    };
    states.iter().enumerate().map(displace).collect()
}
