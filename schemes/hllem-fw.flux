# HLL at a shock and beside it, HLLEM with a low-Mach fix elsewhere. docs/hllem-fw.md gives the reasoning.
scheme hllem-fw {
  title "HLLEM with a smooth, wide shock sensor and a low-Mach fix"
  cite "Fluxwright's own; it builds on Gogoi, Mandal and Saraf, arXiv:2403.17504, and on Simon and Mandal's ADC schemes"
  claims exact_contact, exact_shear, exact_shock, positive, entropy, low_mach
  param sharpness = 16
  param settling = 1

  base hll(einfeldt)

  # Each factor is 1 less a square, so the sensor has no kink and ignores the small jumps of slow flow.
  fn even(A, B) = 4 * A.p * B.p / (A.p + B.p)^2
  let gentle = roe.a2 / (roe.a2 + jump(un)^2)
  let evenness = even(L.up, L.down) * even(R.up, R.down) * even(L, R) * gentle
  # In two steps, because small whole powers compile to multiplications.
  let calm = (evenness^8)^sharpness

  let delta = calm * roe.a / (roe.a + abs(roe.un))
  wave contact * delta
  wave shear * delta

  # The low-Mach term ends at the least Mach number that the gas behind a steady normal shock can have.
  let least_mach2 = (gamma - 1) / (2 * gamma)
  let slow = max(1 - max(L.q2, R.q2) / (least_mach2 * roe.a2), 0)
  add [0, 0.5 * calm * slow * roe.rho * roe.a * jump(un), 0, 0]

  # Einfeldt's speeds leave a standing shock undamped. Once its mass flux jumps, damp it, at most as Davis's do.
  fn damping(S) = S.left * S.right * (1 / (S.left - S.right))
  let room = max(damping(fan(davis)) - damping(fan(einfeldt)), 0)
  add -(1 - calm) * min(settling * abs(jump(rho * un)) / roe.rho, room) * jump(U)
}
