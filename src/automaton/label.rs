//! Labels as text: bare where that is unambiguous, else in double quotes.

/// Whether `label` must be quoted in a tree or an RTG file.
#[inline]
fn needs_quotes(label: &str) -> bool {
    let is_special = |c: char| {
        matches!(c, '(' | ')' | '#' | '%' | '@' | '.' | '>' | '"' | '\u{feff}')
            || c.is_whitespace()
            || c.is_control()
    };
    label.is_empty() || label.chars().any(is_special)
}

/// Appends `label`, in quotes if it needs them.
pub(crate) fn push_label(text: &mut String, label: &str) {
    if needs_quotes(label) { push_quoted(text, label) } else { text.push_str(label) }
}

/// Appends `label` in double quotes. Line breaks are escaped so that a tree or rule stays one line.
pub(crate) fn push_quoted(text: &mut String, label: &str) {
    text.push('"');
    for c in label.chars() {
        match c {
            '"' => text.push_str("\\\""),
            '\\' => text.push_str("\\\\"),
            '\n' => text.push_str("\\n"),
            '\r' => text.push_str("\\r"),
            _ => text.push(c),
        }
    }
    text.push('"');
}
