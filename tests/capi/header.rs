//! The committed header is what cbindgen makes of today's source, and says what it must.

use crate::declarations::{functions, header, project};

#[test]
fn is_fresh() {
    let config = cbindgen::Config::from_file(project("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(project("src/capi/mod.rs"));
    let mut fresh = Vec::new();
    builder.generate().unwrap().write(&mut fresh);
    if std::env::var_os("WTA_UPDATE_HEADER").is_some() {
        std::fs::write(project("include/wta.h"), &fresh).unwrap();
    }
    assert!(
        header().as_bytes() == fresh,
        "include/wta.h is stale; run WTA_UPDATE_HEADER=1 cargo test --test capi is_fresh"
    );
}

#[test]
fn states_the_ownership_and_thread_safety_that_each_signature_has() {
    for function in functions() {
        let out = function.parameters.iter().find(|parameter| parameter.name == "out");
        let first = function.parameters.first();
        let changed = first.filter(|first| {
            first.name != "out" && first.c_type.starts_with("wta_") && first.c_type.ends_with('*')
        });
        let ownership = match out.filter(|out| out.c_type.ends_with("**")) {
            Some(out) if out.c_type.starts_with("const") => "`*out` is borrowed",
            Some(_) => "the caller frees `*out`",
            None if function.name.ends_with("_free") => "takes",
            None => "",
        };
        let threads = if changed.is_some() { "one at a time" } else { "any" };
        for expected in [format!("Ownership: {ownership}"), format!("Threads: {threads}")] {
            assert!(function.comment.contains(&expected), "{} lacks `{expected}`", function.name);
        }
    }
}
