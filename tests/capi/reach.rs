//! No layer lags behind the one below it.

use std::collections::BTreeSet;

use crate::declarations::{code, constants, functions, words};

/// Public functions that C reaches in another way, which is given.
const REACHED_OTHERWISE: &[(&str, &str)] = &[
    ("for_each_parallel", "callers hand the forests of wta_forests_next to threads of their own"),
    ("is_series", "wta_forests_next tells"),
    ("read", "wta_automaton_read_buffer"),
    ("state_label", "wta_automaton_state_name"),
    ("try_from_trees", "wta_automaton_from_trees, with wta_trees_next"),
];

fn assert_all_used(layer: &str, names: impl IntoIterator<Item = String>, code: &str) {
    let used: BTreeSet<&str> = words(code).collect();
    let missing: Vec<String> = names.into_iter().filter(|name| !used.contains(&**name)).collect();
    assert!(missing.is_empty(), "{layer} lacks {missing:?}");
}

fn function_names() -> impl Iterator<Item = String> {
    functions().into_iter().map(|function| function.name)
}

#[test]
fn c_calls_every_public_function_of_any_and_of_the_options() {
    let any = code(&["src/any", "src/support/options.rs", "src/format/options.rs"]);
    let capi = code(&["src/capi"]);
    let public: BTreeSet<&str> =
        any.split("pub fn ").skip(1).flat_map(|rest| words(rest).next()).collect();
    assert!(public.contains("minimize"));
    let is_called = |name: &str| {
        let mut members = capi.split(['.', ':']).filter_map(|rest| rest.strip_prefix(name));
        members.any(|after| after.starts_with(['(', ')']) || after.is_empty())
    };
    let is_excused = |name: &str| REACHED_OTHERWISE.iter().any(|&(excused, _)| excused == name);
    let missing: BTreeSet<&str> =
        public.into_iter().filter(|name| !is_called(name) && !is_excused(name)).collect();
    assert!(missing.is_empty(), "the C API lacks {missing:?}");
}

#[test]
fn c_has_a_number_for_every_value_of_its_enumerations() {
    let (library, capi) = (code(&["src"]), code(&["src/capi"]));
    let tables = capi.split(": Enumeration<").skip(1);
    let types: Vec<&str> =
        tables.flat_map(|table| words(table).find(|&word| word != "Option")).collect();
    assert!(types.contains(&"Format"));
    for name in types {
        let declaration = library.split_once(&format!("pub enum {name} {{")).unwrap().1;
        let lines = declaration.lines().take_while(|&line| line != "}");
        for variant in lines.filter_map(|line| line.strip_suffix(',')) {
            assert!(
                capi.contains(&format!("{name}::{variant})")),
                "the C API lacks {name}::{variant}"
            );
        }
    }
}

#[test]
fn the_harness_calls_every_function() {
    assert_all_used("the harness", function_names(), &code(&["tests/capi/harness"]));
}

#[test]
fn cpp_has_every_function_and_constant() {
    let names = function_names().chain(constants()).filter(|name| name != "WTA_OK");
    assert_all_used("C++", names, &code(&["include/wta.hpp", "include/wta"]));
}

#[test]
fn java_has_every_function_and_constant() {
    let java =
        code(&["bindings/java/src"]).replace("Native::", "Native_").replace("Native.", "Native_");
    let glue = code(&["bindings/java/glue/support.c"]);
    let in_glue: BTreeSet<&str> = words(&glue).collect();
    // The generated glue frees each handle.
    let names = function_names().filter(|name| !name.ends_with("_free")).chain(constants());
    let members = names.filter(|name| !in_glue.contains(&**name)).map(|name| {
        format!("Native_{}", name.strip_prefix("WTA_").map_or_else(|| camel(&name), String::from))
    });
    assert_all_used("Java", members, &java);
}

/// `wta_foo_bar` as `fooBar`.
fn camel(name: &str) -> String {
    let mut parts = name.split('_').skip(1);
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |camel, part| camel + &part[..1].to_uppercase() + &part[1..])
}
