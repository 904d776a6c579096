//! The packed forests of the Egret parser.

use super::scanner::is_space;

/// Whether `line` is like `sentence 1 :`, which begins a forest.
pub(super) fn is_heading(line: &[u8]) -> bool {
    let Ok(line) = str::from_utf8(line) else { return false };
    let number = line
        .trim_matches(is_space)
        .strip_prefix("sentence")
        .and_then(|rest| rest.strip_suffix(':'));
    number.is_some_and(|number| {
        number.trim_matches(is_space).bytes().all(|byte| byte.is_ascii_digit())
    })
}
