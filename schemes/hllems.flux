# A reconstruction, made without the original paper: the stencil and the exponent are unconfirmed.
# The least pressure ratio on the face and the four beside it switches the shear term off.
scheme hllems extends hllec {
  title "HLLEM with the shear term switched off near shocks"
  cite "Xie, Li, Li, Tian and Pan, J. Comput. Phys. 350 (2017); reconstructed from its description in arXiv:2403.17504"
  claims exact_contact, exact_shear, exact_shock, entropy
  param alpha = 3

  fn ratio(A, B) = min(A.p, B.p) / max(A.p, B.p)
  fn across(K) = min(ratio(K.cell, K.up), ratio(K.cell, K.down))
  let omega = min(ratio(L.cell, R.cell), min(across(L), across(R)))^alpha
  wave shear * delta * omega
}
