//! The C ABI: pointers and statuses over [`any`](crate::any), and nothing else.
//!
//! The doc comments of the exported items become `include/wta.h`, whose conventions are in
//! `cbindgen.toml`. Those conventions are the safety contract of every function here: a pointer is
//! NULL or valid for its type and its stated length, and a handle without `const` is not shared.
//!
//! The JNI glue is generated from the header, so parameters keep to the shapes that it knows: the
//! one result is last and is named `out`, followed by `out_length` if it is borrowed.

#![allow(unsafe_code, non_camel_case_types)]

#[macro_use]
mod handle;

mod arguments;
mod guard;

mod status;

mod buffer;
mod options;
mod weight;

mod automaton;
mod builder;
mod tree;

mod io;
mod streams;

mod minimize;

mod construct;

mod best;
mod search;

mod decide;

mod reduce;
