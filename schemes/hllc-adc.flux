# Near a shock, omega takes HLLC's anti-diffusion out of the mass flux and one momentum flux. Which one is a
# reconstruction. The abstract and the code say the one normal to the face (`face_normal = 1`), but `analyze shock`
# then grows at 29. The default is the one along the face, normal to the shock, which is stable (−0.91) as published.
# Einfeldt's speeds and the five-face stencil are not confirmed by the paper.
scheme hllc-adc extends hllc {
  title "HLLC with anti-diffusion control"
  cite "Simon and Mandal, Comput. Fluids 174 (2018); written from its abstract and the flames code (JMQuinlan/flames)"
  claims exact_contact, exact_shear, exact_shock, positive, entropy
  param alpha = 3
  param face_normal = 0

  fn ratio(A, B) = min(A.p, B.p) / max(A.p, B.p)
  fn across(K) = min(ratio(K.cell, K.up), ratio(K.cell, K.down))
  let omega = min(ratio(L.cell, R.cell), min(across(L), across(R)))^alpha

  let anti = parent - hll(einfeldt)
  let controlled = if face_normal > 0 then [anti[0], anti[1], 0, 0] else [anti[0], 0, anti[2], 0]
  flux parent - (1 - omega) * controlled
}
