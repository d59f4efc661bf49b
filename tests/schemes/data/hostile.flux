# Names and text that mean something else in C, Fortran or Rust. It reads neither the right state nor gamma.
scheme 2σ+type.x {
  title "ends */ opens /* LaTeX \\rho \"quoted\" ‮ !$omp & éééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééé word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word word ??/"
  cite "a backslash at the end \\"
  param double = 2
  param unused = 1
  param γ_2 = -0.5

  let H = L.p * double
  let h = H + L.un
  let δ = h * γ_2
  let delta = δ - L.ut
  let Δρ = delta * L.rho
  let type = Δρ + 1
  let self = type * h
  let sqrt = sqrt(abs(self))
  let dp = sqrt + h
  let fabs = abs(dp - 2)
  let M_PI = fabs * dp
  let M_PI_2 = M_PI + 3
  let _ = M_PI_2 * H
  let t1 = _ + (h + 7) * (h + 7)
  let left = t1 - 4
  let flux = left / H
  let real = flux * 5
  let end = real + 6
  let 速度 = end * h
  let L_p = 速度 - H
  let f64 = L_p > h
  let xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxa = L_p + f64
  let xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxb = xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxa * xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxa + xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxa * h - min(xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxa, 1e-7)
  flux [cbrt(cbrt(xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxb)), 1, L.p, if f64 then -0.25 else type]
}
