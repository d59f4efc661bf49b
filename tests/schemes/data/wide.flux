# It reads some of the neighbours and not others.
scheme wide extends hllem {
  fn ratio(K) = min(K.up.p, K.down.p) / max(K.up.p, K.down.p)
  let delta = delta * min(ratio(L), ratio(R))^3
}
