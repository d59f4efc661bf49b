# The formulas of the two example plugins, written out for each side.

fn mach_plus(M) = if abs(M) >= 1 then (M + abs(M)) / 2 else (M + 1)^2 / 4 + (M^2 - 1)^2 / 8
fn mach_minus(M) = if abs(M) >= 1 then (M - abs(M)) / 2 else -(M - 1)^2 / 4 - (M^2 - 1)^2 / 8
fn p_plus(M, α) = if abs(M) >= 1 then (1 + sign(M)) / 2 else (M + 1)^2 * (2 - M) / 4 + α * M * (M^2 - 1)^2
fn p_minus(M, α) = if abs(M) >= 1 then (1 - sign(M)) / 2 else (M - 1)^2 * (2 + M) / 4 - α * M * (M^2 - 1)^2
fn critical(K) = sqrt(2 * (γ - 1) * K.H / (γ + 1))

fn ausm_up(mach_inf) {
  let c = min(critical(L)^2 / max(critical(L), L.un), critical(R)^2 / max(critical(R), -R.un))
  let ML = L.un / c
  let MR = R.un / c
  let M2 = (ML^2 + MR^2) / 2
  let M0 = sqrt(min(1, max(M2, mach_inf^2)))
  let fa = M0 * (2 - M0)
  let α = 3/16 * (5 * fa^2 - 4)
  let M = mach_plus(ML) + mach_minus(MR) - 0.25 / fa * max(1 - M2, 0) * jump(p) / (mean(rho) * c^2)
  let PL = p_plus(ML, α)
  let PR = p_minus(MR, α)
  let p = PL * L.p + PR * R.p - 0.75 * PL * PR * (L.rho + R.rho) * fa * c * jump(un)
  return c * max(M, 0) * L.rho * [1, L.un, L.ut, L.H] + c * min(M, 0) * R.rho * [1, R.un, R.ut, R.H] + [0, p, 0, 0]
}

fn subsonic(K, s) {
  let w = (γ - 1) * K.un + 2 * s * K.a
  return s * K.rho * K.a * (K.un / K.a + s)^2 / 4 * [1, w / γ, K.ut, w^2 / (2 * (γ^2 - 1)) + K.ut^2 / 2]
}
fn plus(K) = if K.un >= K.a then K.F else if K.un <= -K.a then [0, 0, 0, 0] else subsonic(K, 1)
let van_leer = plus(L) + (R.F - plus(R))
