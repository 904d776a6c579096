//! Macros that run one expression for whichever semiring a value has.
//!
//! Each takes the name of a law, which stands for the semirings that obey it.

/// Calls the macro `$then` with the semirings of a law and its description, before `$arguments`.
macro_rules! semirings {
    (all, $then:ident!($($arguments:tt)*)) => {
        $then! { [Boolean Real Log Viterbi Tropical Rational Counting Set] "any semiring", $($arguments)* }
    };
    (ordered, $then:ident!($($arguments:tt)*)) => {
        $then! { [Boolean Real Log Viterbi Tropical Rational Counting] "ordered weights", $($arguments)* }
    };
    (semifield, $then:ident!($($arguments:tt)*)) => {
        $then! { [Boolean Real Log Viterbi Tropical Rational] "division", $($arguments)* }
    };
    (field, $then:ident!($($arguments:tt)*)) => {
        $then! { [Real Rational] "subtraction and division", $($arguments)* }
    };
    (idempotent, $then:ident!($($arguments:tt)*)) => {
        $then! { [Boolean Viterbi Tropical Set] "an idempotent sum", $($arguments)* }
    };
    (extremal, $then:ident!($($arguments:tt)*)) => {
        $then! { [Boolean Viterbi Tropical] "a sum that picks the better weight", $($arguments)* }
    };
    ([$($semiring:ident),+; $need:literal], $then:ident!($($arguments:tt)*)) => {
        $then! { [$($semiring)+] $need, $($arguments)* }
    };
}

/// Runs `$body` on the typed automaton inside an `AnyAutomaton`.
///
/// `dispatch!(self, a => …)` takes every semiring. `dispatch!(semifield, "pushing", self, a => …)`
/// takes those of a law, and returns an error for the others. In place of a law there can be a list
/// with what they have in common: `[Real, Log; "probabilities"]`.
macro_rules! dispatch {
    ($value:expr, $typed:ident => $body:expr) => {
        semirings!(all, match_all!(AnyAutomaton, $value, $typed => $body))
    };
    ($law:tt, $operation:expr, $value:expr, $typed:ident => $body:expr) => {
        semirings!($law, match_some!($operation, $value, $typed => $body))
    };
}

/// Runs `$body` on two typed automata, and returns an error if their semirings differ.
macro_rules! dispatch_pair {
    ($law:tt, $operation:expr, $first:expr, $second:expr, $a:ident, $b:ident => $body:expr) => {
        semirings!($law, match_pair!($operation, $first, $second, $a, $b => $body))
    };
}

/// Runs `$body` on the contents of any enum in this module that has a variant for each semiring.
macro_rules! dispatch_on {
    ($any:ident, $value:expr, $typed:ident => $body:expr) => {
        semirings!(all, match_all!($any, $value, $typed => $body))
    };
}

/// Runs `$body` with `$W` as the type of a `SemiringKind`.
macro_rules! with_semiring {
    ($kind:expr, $W:ident => $body:expr) => {
        semirings!(all, match_kind!($kind, $W => $body))
    };
}

macro_rules! match_all {
    ([$($semiring:ident)+] $need:literal, $any:ident, $value:expr, $typed:ident => $body:expr) => {
        match $value {
            $($any::$semiring($typed) => $body,)+
        }
    };
}

macro_rules! match_some {
    ([$($semiring:ident)+] $need:literal, $operation:expr, $value:expr, $typed:ident => $body:expr) => {
        match $value {
            $($crate::AnyAutomaton::$semiring($typed) => $body,)+
            other => {
                let fit = [$($crate::SemiringKind::$semiring),+];
                return Err(other.semiring().lacks($need, $operation, &fit));
            }
        }
    };
}

macro_rules! match_pair {
    (
        [$($semiring:ident)+] $need:literal,
        $operation:expr, $first:expr, $second:expr, $a:ident, $b:ident => $body:expr
    ) => {
        match ($first, $second) {
            $(($crate::AnyAutomaton::$semiring($a), $crate::AnyAutomaton::$semiring($b)) => $body,)+
            (first, second) => {
                first.semiring().expect(second.semiring())?;
                let fit = [$($crate::SemiringKind::$semiring),+];
                return Err(first.semiring().lacks($need, $operation, &fit));
            }
        }
    };
}

macro_rules! match_kind {
    ([$($semiring:ident)+] $need:literal, $kind:expr, $W:ident => $body:expr) => {
        match $kind {
            $($crate::SemiringKind::$semiring => {
                type $W = $crate::semiring::$semiring;
                $body
            })+
        }
    };
}

/// Declares an enum with a variant `Semiring($inner<Semiring>)` for each semiring, and `From` for it.
macro_rules! any_enum {
    ($(#[$attribute:meta])* $visibility:vis enum $any:ident($inner:ident)) => {
        semirings! { all, declare_enum!($(#[$attribute])* $visibility enum $any($inner)) }
    };
}

macro_rules! declare_enum {
    (
        [$($semiring:ident)+] $need:literal,
        $(#[$attribute:meta])* $visibility:vis enum $any:ident($inner:ident)
    ) => {
        $(#[$attribute])*
        $visibility enum $any {
            $(
                #[doc = concat!("Over [`", stringify!($semiring), "`](crate::semiring::", stringify!($semiring), ").")]
                $semiring($inner<$crate::semiring::$semiring>),
            )+
        }

        impl $any {
            /// The semiring.
            pub fn semiring(&self) -> $crate::SemiringKind {
                match self {
                    $(Self::$semiring(_) => $crate::SemiringKind::$semiring,)+
                }
            }
        }

        $(
            impl From<$inner<$crate::semiring::$semiring>> for $any {
                fn from(typed: $inner<$crate::semiring::$semiring>) -> Self {
                    Self::$semiring(typed)
                }
            }

            impl TryFrom<$any> for $inner<$crate::semiring::$semiring> {
                type Error = $crate::Error;

                fn try_from(any: $any) -> $crate::Result<Self> {
                    match any {
                        $any::$semiring(typed) => Ok(typed),
                        other => Err($crate::SemiringKind::$semiring.mismatch(other.semiring())),
                    }
                }
            }
        )+
    };
}
