# The state behind a shock that runs into gas at rest, towards `angle` from the x axis, and the shock's speed.
fn behind_shock(rest, mach, angle) {
  let compression = (gamma + 1) * mach^2 / ((gamma - 1) * mach^2 + 2)
  let speed = mach * sqrt(gamma * rest.p / rest.rho)
  let flow = speed * (1 - 1 / compression)
  return {
    rho: rest.rho * compression,
    u: flow * cos(angle),
    v: flow * sin(angle),
    p: rest.p * (2 * gamma * mach^2 - (gamma - 1)) / (gamma + 1),
    speed: speed,
  }
}
