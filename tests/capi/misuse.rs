//! Writes the part of the C harness that misuses every function of the header in every way that
//! the types of its parameters allow, one parameter at a time. `harness/misuse.h` has its helpers.

use std::fmt::Write;

use crate::declarations::{Function, Parameter, functions, header, words};

const IDS: [&str; 4] = ["wta_state", "wta_symbol", "wta_transition", "wta_node"];

/// A bad value for one parameter, the status that it must give, and a part of the message.
struct Fault {
    value: String,
    status: &'static str,
    message: &'static str,
}

fn invalid(value: &str, message: &'static str) -> Fault {
    Fault { value: value.to_owned(), status: "WTA_ERROR_INVALID_ARGUMENT", message }
}

pub fn source() -> String {
    let (header, mut text) = (header(), String::new());
    text.push_str("#include \"misuse.h\"\n\nvoid test_misuse(void) {\n");
    for function in functions() {
        if function.name.ends_with("_free") {
            writeln!(text, "    {}(NULL);", function.name).unwrap();
        }
        if !function.has_status {
            continue;
        }
        let good: Vec<String> = function.parameters.iter().map(|p| good(p, &header)).collect();
        let mut count = 0;
        for (place, parameter) in function.parameters.iter().enumerate() {
            for Fault { value, status, message } in faults(&function, parameter, &header) {
                let mut arguments = good.clone();
                arguments[place] = value;
                let call = format!("{}({})", function.name, arguments.join(", "));
                writeln!(text, "    MISUSE({call}, {status}, {message:?});").unwrap();
                count += 1;
            }
        }
        assert!(count > 0, "nothing misuses {}", function.name);
    }
    text + "}\n"
}

/// The type under the pointers.
fn base(parameter: &Parameter) -> &str {
    words(&parameter.c_type).find(|&word| word != "const").unwrap()
}

fn is_handle(parameter: &Parameter, header: &str) -> bool {
    header.contains(&format!("typedef struct {} ", base(parameter)))
}

fn is_enumeration(parameter: &Parameter, header: &str) -> bool {
    let name = &*parameter.c_type;
    header.contains(&format!("typedef uint32_t {name};")) && !IDS.contains(&name)
}

/// A value that does not stand in the way of the fault. Every array has one item.
fn good(parameter: &Parameter, header: &str) -> String {
    let (c_type, base) = (&*parameter.c_type, base(parameter));
    match c_type {
        _ if parameter.name.starts_with("out") => "untouched()".to_owned(),
        _ if is_handle(parameter, header) && c_type.ends_with("*const *") => {
            format!("({c_type})&fixture()->{base}")
        }
        _ if is_handle(parameter, header) => format!("fixture()->{base}"),
        "const char *" | "const void *" => "\"1\"".to_owned(),
        "const char *const *" => "one_text".to_owned(),
        "wta_progress_callback" => "ignore_progress".to_owned(),
        "wta_semiring" => "WTA_SEMIRING_VITERBI".to_owned(),
        "double" => "0.5".to_owned(),
        "size_t" if parameter.name == "index" => "0".to_owned(),
        "size_t" => "1".to_owned(),
        _ if is_enumeration(parameter, header) => "1".to_owned(),
        _ if c_type.starts_with("const") => format!("({c_type})zeros"),
        _ => "0".to_owned(),
    }
}

fn faults(function: &Function, parameter: &Parameter, header: &str) -> Vec<Fault> {
    let (c_type, name) = (&*parameter.c_type, &*parameter.name);
    let is_optional = c_type == "const wta_options *"
        || function.comment.split(". ").any(|sentence| {
            sentence.contains("may be NULL") && sentence.contains(&format!("`{name}`"))
        });
    let is_filled = c_type.ends_with('*')
        && !c_type.starts_with("const")
        && !name.starts_with("out")
        && !is_handle(parameter, header);
    let mut faults = Vec::new();
    if (c_type.ends_with('*') || c_type.ends_with("_callback")) && !is_optional && !is_filled {
        faults.push(invalid("NULL", "NULL"));
    }
    match c_type {
        "const char *" => faults.push(invalid("\"\\xff\"", "UTF-8")),
        "const char *const *" => {
            faults.extend([invalid("one_bad_text", "UTF-8"), invalid("one_null_text", "NULL")]);
        }
        "size_t" if name == "index" => faults.push(invalid("99999", "99999")),
        _ if IDS.contains(&c_type) => faults.push(invalid("99999", "99999")),
        _ if c_type.starts_with("const") && IDS.contains(&base(parameter)) && name != "out" => {
            faults.push(invalid("one_bad_id", "99999"));
        }
        _ if is_enumeration(parameter, header) => faults.push(invalid("99999", "99999")),
        _ => {}
    }
    let is_operand = ["wta_automaton", "wta_weight", "wta_weights"].contains(&base(parameter))
        && name != "out"
        && function.parameters[0].name != name
        && function.name.starts_with("wta_automaton");
    if is_operand && !function.comment.contains("any semiring") {
        let value = format!("foreign_fixture()->{}", base(parameter));
        faults.push(Fault { value, status: "WTA_ERROR_SEMIRING_MISMATCH", message: "semirings" });
    }
    faults
}
