//! Doubles with a separate binary exponent.

/// Moves the exponent of `mantissa` into `exponent`, which leaves a magnitude from 1 to below 2.
#[cold]
pub(super) fn normalize(mantissa: f64, exponent: f64) -> (f64, f64) {
    if mantissa == 0.0 || !mantissa.is_finite() {
        return (mantissa, 0.0);
    }
    let (mantissa, exponent) = match mantissa.is_normal() {
        true => (mantissa, exponent),
        false => (mantissa * power_of_two(64), exponent - 64.0),
    };
    const FIELD: u64 = 0x7ff << 52;
    let bits = mantissa.to_bits();
    let own = ((bits & FIELD) >> 52) as f64 - 1023.0;
    (f64::from_bits(bits & !FIELD | 1f64.to_bits()), exponent + own)
}

/// `value` × 2^`exponent`, rounded to a double.
#[inline]
pub(super) fn scale(value: f64, exponent: f64) -> f64 {
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    value * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
