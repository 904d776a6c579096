//! Reads the committed header and the sources around it.

use std::fs;
use std::path::{Path, PathBuf};

/// A path within the project.
pub fn project(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The files at or under `path`, sorted.
pub fn files(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
    let mut found: Vec<_> = entries.flat_map(|entry| files(&entry)).collect();
    found.sort();
    found
}

/// The text of all files at or under these paths, without comments: a mention is not a use.
pub fn code(paths: &[&str]) -> String {
    let all = paths.iter().flat_map(|path| files(&project(path)));
    let text: String = all.map(|file| fs::read_to_string(file).unwrap()).collect();
    let is_comment = |line: &str| ["//", "/*", "* "].iter().any(|mark| line.starts_with(mark));
    text.lines().map(str::trim).filter(|line| !is_comment(line)).collect::<Vec<_>>().join("\n")
}

/// The identifiers in `text`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// A function of the header.
pub struct Function {
    pub name: String,
    /// Its comment, on one line.
    pub comment: String,
    pub has_status: bool,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    /// Such as `const wta_tree *`.
    pub c_type: String,
    pub name: String,
}

pub fn header() -> String {
    fs::read_to_string(project("include/wta.h")).unwrap().replace("\r\n", "\n")
}

pub fn functions() -> Vec<Function> {
    let functions: Vec<Function> = header().split("/**").filter_map(function).collect();
    let exported = code(&["src/capi"]).matches("no_mangle").count();
    assert_eq!(functions.len(), exported, "each exported function is declared, with a comment");
    functions
}

fn function(block: &str) -> Option<Function> {
    let (comment, rest) = block.split_once("*/")?;
    let declaration = rest.split_once(';')?.0;
    let (head, list) = declaration.trim().strip_suffix(')')?.split_once('(')?;
    if head.contains("typedef") || head.contains('#') {
        return None;
    }
    let parameter = |text: &str| {
        let name = words(text).last().unwrap();
        let c_type = text.strip_suffix(name).unwrap().trim().to_owned();
        Parameter { c_type, name: name.to_owned() }
    };
    Some(Function {
        name: words(head).last()?.to_owned(),
        comment: comment
            .split_whitespace()
            .filter(|&word| word != "*")
            .collect::<Vec<_>>()
            .join(" "),
        has_status: words(head).any(|word| word == "wta_status"),
        parameters: list.split(',').filter(|&text| text != "void").map(parameter).collect(),
    })
}

/// The values of the header's enumerations, statuses included.
pub fn constants() -> Vec<String> {
    let constant = |line: &str| {
        let (name, value) = line.trim().trim_start_matches("#define ").split_once(' ')?;
        let is_number = value.trim_matches(['=', ' ', ',']).parse::<u32>().is_ok();
        (name.starts_with("WTA_") && is_number).then(|| name.to_owned())
    };
    header().lines().filter_map(constant).collect()
}
