//! Semirings, weights and lists of weights.

use std::ffi::c_char;

use super::arguments::{Destination, Enumeration, array, c_strings, check_index, utf8};
use super::buffer::wta_buffer;
use super::guard::{guard, produce};
use super::handle::{Output, get};
use super::status::wta_status;
use crate::{AnyWeight, Error, ErrorKind, Result, SemiringKind};

/// One of the WTA_SEMIRING_ values.
pub type wta_semiring = u32;

/// Unweighted: or and and. Any double but 0 is true.
pub const WTA_SEMIRING_BOOLEAN: wta_semiring = 1;
/// Signed doubles under sum and product.
pub const WTA_SEMIRING_REAL: wta_semiring = 2;
/// Negative log probabilities, summed.
pub const WTA_SEMIRING_LOG: wta_semiring = 3;
/// Probabilities under maximum and product.
pub const WTA_SEMIRING_VITERBI: wta_semiring = 4;
/// Costs under minimum and sum.
pub const WTA_SEMIRING_TROPICAL: wta_semiring = 5;
/// Exact fractions, such as "1/3". A double stands for its shortest decimal number.
pub const WTA_SEMIRING_RATIONAL: wta_semiring = 6;
/// Natural numbers of any size.
pub const WTA_SEMIRING_COUNTING: wta_semiring = 7;
/// Subsets of 0 to 63, such as "{1,4-7}". A double is a whole number whose bits are the elements.
pub const WTA_SEMIRING_SET: wta_semiring = 8;

pub(super) const SEMIRINGS: Enumeration<SemiringKind> = Enumeration {
    name: "wta_semiring",
    values: &[
        (WTA_SEMIRING_BOOLEAN, SemiringKind::Boolean),
        (WTA_SEMIRING_REAL, SemiringKind::Real),
        (WTA_SEMIRING_LOG, SemiringKind::Log),
        (WTA_SEMIRING_VITERBI, SemiringKind::Viterbi),
        (WTA_SEMIRING_TROPICAL, SemiringKind::Tropical),
        (WTA_SEMIRING_RATIONAL, SemiringKind::Rational),
        (WTA_SEMIRING_COUNTING, SemiringKind::Counting),
        (WTA_SEMIRING_SET, SemiringKind::Set),
    ],
};

impl Output<wta_semiring> for SemiringKind {
    fn into_raw(self) -> wta_semiring {
        SEMIRINGS.number(self)
    }
}

/// The name of a semiring in files and on the command line.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_semiring_name(
    semiring: wta_semiring,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe { produce(out, || Ok(SEMIRINGS.value(semiring)?.name().to_owned())) }
}

/// The semiring with this name.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_semiring_find(
    name: *const c_char,
    length: usize,
    out: *mut wta_semiring,
) -> wta_status {
    unsafe { produce(out, || utf8(name, length, "name")?.parse::<SemiringKind>()) }
}

/// A weight of some semiring. It is exact where the semiring is, and a product of probabilities
/// keeps its value far beyond the range of a double.
pub struct wta_weight(AnyWeight);
handle!(wta_weight(AnyWeight), "weight");

/// The weight that a double stands for: under log and tropical, a cost.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_from_double(
    semiring: wta_semiring,
    value: f64,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe { produce(out, || AnyWeight::from_f64(SEMIRINGS.value(semiring)?, value)) }
}

/// Parses a weight as files write it.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_parse(
    semiring: wta_semiring,
    text: *const c_char,
    length: usize,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe {
        produce(out, || AnyWeight::parse(SEMIRINGS.value(semiring)?, utf8(text, length, "weight")?))
    }
}

/// The semiring of a weight.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_semiring(
    weight: Option<&wta_weight>,
    out: *mut wta_semiring,
) -> wta_status {
    unsafe { produce(out, || Ok(get(weight)?.semiring())) }
}

/// The nearest double, which is 0 or infinite for a weight out of range.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_to_double(
    weight: Option<&wta_weight>,
    out: *mut f64,
) -> wta_status {
    unsafe { produce(out, || Ok(get(weight)?.to_f64())) }
}

/// The natural logarithm of the magnitude, which is never out of range; for a cost, its negative.
/// A set has none.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_ln(weight: Option<&wta_weight>, out: *mut f64) -> wta_status {
    unsafe { produce(out, || logarithm(get(weight)?)) }
}

/// The weight as text, such as "1/3" or "3.1e-4000".
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_to_text(
    weight: Option<&wta_weight>,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe { produce(out, || Ok(get(weight)?.to_string())) }
}

/// Whether the weight is its semiring's zero.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_is_zero(
    weight: Option<&wta_weight>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(weight)?.is_zero())) }
}

/// Whether two weights have one semiring and exactly one value.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weight_equals(
    weight: Option<&wta_weight>,
    other: Option<&wta_weight>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(weight)? == get(other)?)) }
}

/// Frees a weight.
///
/// Ownership: takes `weight`. Threads: one at a time on `weight`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_weight_free(weight: Option<Box<wta_weight>>) {
    drop(weight);
}

fn logarithm(weight: &AnyWeight) -> Result<f64> {
    weight.ln().ok_or_else(|| {
        Error::new(ErrorKind::Unsupported, format!("a {} has no logarithm", weight.semiring()))
    })
}

/// A list of weights: as a rule one for each state, transition or tree.
pub struct wta_weights(Vec<AnyWeight>);
handle!(wta_weights(Vec<AnyWeight>), "weights");

/// A list of the weights that doubles stand for.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weights_from_doubles(
    semiring: wta_semiring,
    values: *const f64,
    count: usize,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe {
        produce(out, || {
            let (semiring, values) = (SEMIRINGS.value(semiring)?, array(values, count, "values")?);
            values
                .iter()
                .map(|&value| AnyWeight::from_f64(semiring, value))
                .collect::<Result<Vec<_>>>()
        })
    }
}

/// A list of weights from their texts.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weights_parse(
    semiring: wta_semiring,
    texts: *const *const c_char,
    count: usize,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe {
        produce(out, || {
            let (semiring, texts) = (SEMIRINGS.value(semiring)?, c_strings(texts, count, "texts")?);
            texts.iter().map(|text| AnyWeight::parse(semiring, text)).collect::<Result<Vec<_>>>()
        })
    }
}

/// The number of weights.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weights_count(
    weights: Option<&wta_weights>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(weights)?.len())) }
}

/// One of the weights.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weights_get(
    weights: Option<&wta_weights>,
    index: usize,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe {
        produce(out, || {
            let weights = get(weights)?;
            check_index(index, weights.len(), "weight")?;
            Ok(weights[index].clone())
        })
    }
}

/// Fills `values` as wta_weight_to_double would and `logarithms` as wta_weight_ln would.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weights_to_doubles(
    weights: Option<&wta_weights>,
    values: *mut f64,
    logarithms: *mut f64,
    count: usize,
) -> wta_status {
    guard(|| unsafe {
        let weights = get(weights)?;
        if !logarithms.is_null() {
            weights.first().map(logarithm).transpose()?;
        }
        let values = Destination::new(values, count, weights.len(), "values")?;
        let logarithms = Destination::new(logarithms, count, weights.len(), "logarithms")?;
        values.fill(|| weights.iter().map(AnyWeight::to_f64));
        logarithms.fill(|| weights.iter().map(|weight| weight.ln().unwrap_or(f64::NAN)));
        Ok(())
    })
}

/// Frees a list of weights.
///
/// Ownership: takes `weights`. Threads: one at a time on `weights`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_weights_free(weights: Option<Box<wta_weights>>) {
    drop(weights);
}
