// Elementary functions made of IEEE operations and selections alone: loops over them vectorise, and they
// round alike on every machine and in every back end. Generated kernels include this text.

const LN2_HIGH: f64 = f64::from_bits(0x3FE6_2E42_FEE0_0000);
const LN2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding 1.5 · 2⁵² rounds to a whole number, which then stands in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

#[inline(always)]
const fn two_to(exponent: i64) -> f64 {
    f64::from_bits((exponent.wrapping_add(1023) as u64) << 52)
}

#[inline(always)]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// −1, 0 or 1.
#[inline(always)]
pub fn sign(x: f64) -> f64 {
    if x.abs() > 0.0 { 1.0_f64.copysign(x) } else { x }
}

/// Iterates on the inverse root, which needs no division.
#[inline(always)]
pub fn cbrt(x: f64) -> f64 {
    let (tiny, huge) = (x.abs() < 1e-200, x.abs() > 1e200);
    let (shrink, grow) = if huge { (two_to(-300), two_to(100)) } else { (1.0, 1.0) };
    let (shrink, grow) = if tiny { (two_to(300), two_to(-100)) } else { (shrink, grow) };
    let a = x.abs() * shrink;
    let third_of_exponent = ((a.to_bits() >> 32) * 0x5555_5556) & 0xFFFF_FFFF_0000_0000;
    let r = f64::from_bits(0x553E_F0FF_0000_0000_u64.wrapping_sub(third_of_exponent));
    let e = 1.0 - (a * r) * (r * r);
    let r = r + (r * e) * (1.0 / 3.0 + e * (2.0 / 9.0 + e * (14.0 / 81.0)));
    let r = r + (r * (1.0 / 3.0)) * (1.0 - (a * r) * (r * r));
    let y = a * (r * r);
    let y = y + (a - y * y * y) * (r * r * (1.0 / 3.0));
    if a < f64::INFINITY { (y * grow).copysign(x) } else { x }
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let x = min(710.0, max(-746.0, x));
    let rounded = x * std::f64::consts::LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN2_HIGH) - k * LN2_LOW;
    let mut series = 1.0 / 6_227_020_800.0;
    for factorial in [479_001_600.0, 39_916_800.0, 3_628_800.0, 362_880.0, 40_320.0, 5_040.0] {
        series = series * r + 1.0 / factorial;
    }
    for factorial in [720.0, 120.0, 24.0, 6.0, 2.0] {
        series = series * r + 1.0 / factorial;
    }
    // Two factors, because 2^k alone can be out of range where the result is not.
    let k = rounded.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
    (1.0 + (r + r * r * series)) * two_to(k >> 1) * two_to(k - (k >> 1))
}

#[inline(always)]
pub fn ln(x: f64) -> f64 {
    let (scale, bias) = if x < f64::MIN_POSITIVE { (two_to(54), 1077.0) } else { (1.0, 1023.0) };
    // x = 2^k (1 + f), with 1 + f between √½ and √2.
    let root_half = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    let bits = (x * scale).to_bits().wrapping_add(1.0_f64.to_bits() - root_half);
    let k = (f64::from_bits(ROUNDER.to_bits() + (bits >> 52)) - ROUNDER) - bias;
    let f = f64::from_bits((bits & ((1 << 52) - 1)) + root_half) - 1.0;
    let s = f / (2.0 + f);
    let mut series = 2.0 / 21.0;
    for odd in [19.0, 17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0] {
        series = series * (s * s) + 2.0 / odd;
    }
    let value = k * LN2_HIGH + (f + (k * LN2_LOW - s * (f - s * s * series)));
    let value = if x < f64::INFINITY { value } else { x };
    let value = if x == 0.0 { f64::NEG_INFINITY } else { value };
    if x < 0.0 { f64::NAN } else { value }
}

/// Its relative error is about |y ln x| units in the last place.
#[inline(always)]
pub fn pow(x: f64, y: f64) -> f64 {
    let size = exp(y * ln(x.abs()));
    let odd = (0.5 * y).floor() != 0.5 * y;
    let of_negative = if odd { -size } else { size };
    let of_negative = if y.floor() == y { of_negative } else { f64::NAN };
    let value = if x < 0.0 { of_negative } else { size };
    if y == 0.0 { 1.0 } else { value }
}
