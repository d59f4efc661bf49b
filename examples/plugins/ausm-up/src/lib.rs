//! AUSM+up as a plugin. `cargo build --release` leaves it in `target/release`.

use fluxwright_plugin::export_flux;
use fluxwright_plugin::sdk::{Face, State};

const BETA: f64 = 1.0 / 8.0;

/// The parts of a state's Mach number and pressure that travel in `direction`, 1 or -1.
fn split(mach: f64, direction: f64, alpha: f64) -> (f64, f64) {
    let along = direction * mach;
    if along.abs() >= 1.0 {
        return if along > 0.0 { (mach, 1.0) } else { (0.0, 0.0) };
    }
    let (parabola, bump) = (0.25 * (along + 1.0).powi(2), (along * along - 1.0).powi(2));
    (direction * (parabola + BETA * bump), parabola * (2.0 - along) + alpha * along * bump)
}

fn flux(face: &Face) -> [f64; 4] {
    let Face { gamma, left, right, .. } = *face;
    let &[mach_inf, kp, ku, sigma] = face.parameters else { unreachable!("four are declared below") };
    let enthalpy = |s: State| s.a * s.a / (gamma - 1.0) + 0.5 * (s.un * s.un + s.ut * s.ut);
    let sound_speed = |s: State, direction: f64| {
        let critical_squared = 2.0 * (gamma - 1.0) / (gamma + 1.0) * enthalpy(s);
        critical_squared / critical_squared.sqrt().max(direction * s.un)
    };
    let a = sound_speed(left, 1.0).min(sound_speed(right, -1.0));
    let rho = 0.5 * (left.rho + right.rho);

    let mach_squared = 0.5 * (left.un * left.un + right.un * right.un) / (a * a);
    let reference = mach_squared.max(mach_inf * mach_inf).min(1.0).sqrt();
    let scaling = reference * (2.0 - reference);
    let alpha = 3.0 / 16.0 * (5.0 * scaling * scaling - 4.0);

    let (mach_left, share_left) = split(left.un / a, 1.0, alpha);
    let (mach_right, share_right) = split(right.un / a, -1.0, alpha);
    let pressure_diffusion =
        kp / scaling * (1.0 - sigma * mach_squared).max(0.0) * (right.p - left.p) / (rho * a * a);
    let velocity_diffusion = ku * share_left * share_right * 2.0 * rho * scaling * a * (right.un - left.un);
    let mach = mach_left + mach_right - pressure_diffusion;
    let pressure = share_left * left.p + share_right * right.p - velocity_diffusion;

    let upwind = if mach > 0.0 { left } else { right };
    let mass = a * mach * upwind.rho;
    [mass, mass * upwind.un + pressure, mass * upwind.ut, mass * enthalpy(upwind)]
}

export_flux! {
    name: "ausm-up",
    title: "AUSM+up",
    cite: "Liou, J. Comput. Phys. 214 (2006) 137, in the form that SU2 has",
    claims: "consistent, symmetric, exact_contact, exact_shear",
    reach: Face,
    // A `mach_inf` of 1 switches the low-Mach scaling off. A small one needs a small time step.
    parameters: [("mach_inf", 1.0), ("kp", 0.25), ("ku", 0.75), ("sigma", 1.0)],
    flux: flux,
}
