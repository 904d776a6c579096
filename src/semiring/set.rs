//! The semiring of small sets.

use std::fmt;
use std::str::FromStr;

use super::{Closed, Commutative, Factorizable, Idempotent, Named, Semiring, invalid_weight};
use crate::support::error::{Error, Result};

/// Subsets of 0 to 63, one bit for each, under union and intersection.
///
/// The text lists elements and ranges: `{}`, `{1,2}`, `{0-63}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Set(pub u64);

impl Semiring for Set {
    #[inline]
    fn zero() -> Self {
        Self(0)
    }

    #[inline]
    fn one() -> Self {
        Self(u64::MAX)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Commutative for Set {}

impl Idempotent for Set {}

impl Closed for Set {
    fn star(&self) -> Option<Self> {
        Some(Self::one())
    }
}

/// Zero divisors rule out a maximal factorization. The trivial one ends, as the semiring is finite.
impl Factorizable for Set {}

impl Named for Set {
    const NAME: &'static str = "set";
}

impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::new();
        let mut rest = self.0;
        while rest != 0 {
            let first = rest.trailing_zeros();
            let last = first + (rest >> first).trailing_ones() - 1;
            match last - first {
                0 | 1 => parts.extend((first..=last).map(|element| element.to_string())),
                _ => parts.push(format!("{first}-{last}")),
            }
            rest &= !range(first, last);
        }
        write!(f, "{{{}}}", parts.join(","))
    }
}

impl FromStr for Set {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text).map(Self).ok_or_else(|| {
            invalid_weight::<Self>(text, "expected elements from 0 to 63, as in {1,2} or {0-7}")
        })
    }
}

fn parse(text: &str) -> Option<u64> {
    let list = text.strip_prefix('{')?.strip_suffix('}')?.trim();
    if list.is_empty() {
        return Some(0);
    }
    list.split(',').try_fold(0, |set, part| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        (first <= last && last < 64).then(|| set | range(first, last))
    })
}

fn range(first: u32, last: u32) -> u64 {
    (u64::MAX << first) & (u64::MAX >> (63 - last))
}
