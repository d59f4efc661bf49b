# A reconstruction, made without the original paper. Near a shock, omega takes the anti-diffusion out of the mass flux
# and one momentum flux. The notes say the one normal to the face (`face_normal = 1`), but `analyze shock` then grows
# at 29. The default is the one along the face: it is stable (−0.91), and it damps the saw-tooth's velocity as they quote.
scheme hllem-adc extends hllem {
  title "HLLEM with anti-diffusion control"
  cite "Simon and Mandal, Int. J. Numer. Methods Fluids 89 (2019); reconstructed from its abstract and second-hand notes"
  claims exact_contact, exact_shear, exact_shock, entropy
  param alpha = 5
  param face_normal = 0

  fn ratio(A, B) = min(A.p, B.p) / max(A.p, B.p)
  fn across(K) = min(ratio(K.cell, K.up), ratio(K.cell, K.down))
  let omega = min(ratio(L.cell, R.cell), min(across(L), across(R)))^alpha

  let anti = parent - hll(einfeldt)
  let controlled = if face_normal > 0 then [anti[0], anti[1], 0, 0] else [anti[0], 0, anti[2], 0]
  flux parent - (1 - omega) * controlled
}
