//! The C API: its header is fresh, nothing lags behind, and the C harness passes.

#[path = "../common/mod.rs"]
mod common;

mod declarations;
mod harness;
mod header;
mod misuse;
mod reach;
