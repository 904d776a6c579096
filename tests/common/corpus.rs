//! The corpus of real automata with known answers, read in place from `WTA_CORPUS`.
//!
//! A test that needs it carries `#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]`.

use std::path::{Path, PathBuf};

/// A path within the corpus.
pub fn path(relative: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("WTA_CORPUS").expect("WTA_CORPUS is not set")).join(relative)
}

/// The files in `folder` whose names end in `suffix`, sorted. There is at least one.
pub fn files(folder: &str, suffix: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(path(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|file| file.to_string_lossy().ends_with(suffix)).collect();
    assert!(!files.is_empty(), "{folder} has no file that ends in {suffix}");
    files.sort();
    files
}

/// The known answers for a forest.
pub fn answers(forest: &Path) -> serde_json::Value {
    serde_json::from_slice(&std::fs::read(forest.with_extension("json")).unwrap()).unwrap()
}
