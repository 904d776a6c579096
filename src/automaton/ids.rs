//! A distinct 32-bit type for each kind of id.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this number. Ids count from 0 without gaps.
            #[inline]
            pub const fn new(number: u32) -> Self {
                Self(number)
            }

            /// The number of this id, to index with.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The id at an index that is known to be within the limits.
            #[inline]
            pub(crate) const fn at(index: usize) -> Self {
                Self(index as u32)
            }
        }

        impl From<$name> for u32 {
            #[inline]
            fn from(id: $name) -> u32 {
                id.0
            }
        }
    };
}

id! {
    /// A state of one automaton.
    StateId
}

id! {
    /// A symbol of one [`Alphabet`](super::Alphabet).
    SymbolId
}

id! {
    /// A transition of one automaton.
    TransitionId
}

id! {
    /// A node of one [`Tree`](super::Tree).
    NodeId
}

impl SymbolId {
    /// Stands in for the symbol of an ε-transition, which has one child.
    pub(crate) const EPSILON: Self = Self(u32::MAX);
}

impl StateId {
    /// Marks "no state" in a flat array.
    pub(crate) const NONE: Self = Self(u32::MAX);
}

impl TransitionId {
    /// Marks "no transition" in a flat array.
    pub(crate) const NONE: Self = Self(u32::MAX);
}
