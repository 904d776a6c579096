//! Tells the tests whether the corpus is at hand, and which target to compile C for.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=WTA_CORPUS");
    if env::var_os("WTA_CORPUS").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
    println!("cargo::rustc-env=WTA_TARGET={}", env::var("TARGET").expect("cargo sets TARGET"));
}
