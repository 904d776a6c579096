//! Tells the format and the semiring of a text from how it begins.

use super::scanner::{Scanner, fields, is_number, is_space};
use super::stream::Text;
use super::{Format, att, berkeley, egret};
use crate::support::error::{Error, ErrorKind, Result};

/// How much is looked at, and then how much if that left the question open.
const LOOKAHEADS: [usize; 2] = [1 << 14, 1 << 22];

/// What the lines so far say.
enum Verdict {
    Sure(Format),
    /// The extension has the last word, if the content fits that format too.
    Likely(Format, &'static [Format]),
    Unknown,
}

use Verdict::{Likely, Sure, Unknown};

/// The format of `text`. The `extension` counts only where the content leaves a doubt.
pub(super) fn format(text: &mut Text, extension: Option<Format>) -> Result<Format> {
    let mut verdict = Unknown;
    for length in LOOKAHEADS {
        let (beginning, is_whole) = beginning(text, length)?;
        if is_whole && lines(&beginning).next().is_none() {
            // A failed export leaves such a file, so no extension makes it an automaton.
            return Err(Error::new(ErrorKind::Syntax, "the file is empty"));
        }
        verdict = judge(&lines(&beginning).map(|line| line.rest()).collect::<Vec<_>>());
        if is_whole || matches!(verdict, Sure(_)) {
            break;
        }
    }
    match (verdict, extension) {
        (Likely(_, others), Some(format)) if others.contains(&format) => Ok(format),
        (Sure(format) | Likely(format, _), _) | (Unknown, Some(format)) => Ok(format),
        (Unknown, None) => Err(match text.line()? {
            Some(line) => line.expected("an automaton or a grammar in a known format"),
            None => text.ends_before("any automaton or grammar"),
        }),
    }
}

/// The word of a `% semiring:` comment before the first rule, and its line.
pub(super) fn semiring(text: &mut Text) -> Result<Option<(String, u64)>> {
    let (beginning, _) = beginning(text, 1 << 16)?;
    let is_comment =
        |line: &Scanner| line.rest().starts_with(['%', '#']) || line.rest().starts_with("//");
    let mut header =
        lines(&beginning).take_while(|line| is_comment(line) || !line.rest().contains("->"));
    Ok(header.find_map(|line| Some((semiring_word(line.rest())?.to_owned(), line.number))))
}

fn semiring_word(line: &str) -> Option<&str> {
    let comment = line.strip_prefix(['%', '#']).or(line.strip_prefix("//"))?;
    let (key, value) = comment.trim_start_matches('%').split_once(':')?;
    key.trim_matches(is_space).eq_ignore_ascii_case("semiring").then(|| fields(value).next())?
}

/// The whole lines within the first `length` bytes, or what there is of the first, and whether that is all.
fn beginning(text: &mut Text, length: usize) -> Result<(String, bool)> {
    let bytes = text.peek(length)?;
    let end = bytes.iter().rposition(|&byte| byte == b'\n').unwrap_or(bytes.len());
    Ok((String::from_utf8_lossy(&bytes[..end]).into_owned(), bytes.len() < length))
}

/// The lines that are not blank, without the spaces around them.
fn lines(text: &str) -> impl Iterator<Item = Scanner<'_>> {
    let lines = text.split('\n').map(|line| line.trim_matches(is_space)).zip(1..);
    lines.filter(|(line, _)| !line.is_empty()).map(|(line, number)| Scanner::new(line, number))
}

fn judge(lines: &[&str]) -> Verdict {
    let Some(&first) = lines.first() else { return Unknown };
    if lines.iter().take(3).any(|line| egret::is_heading(line.as_bytes()) || egret::is_edge(line)) {
        return Sure(Format::Egret);
    } else if berkeley::is_rule(first) || berkeley::is_entry(first) && !att::is_line(first) {
        return Sure(Format::Berkeley);
    } else if (first.starts_with("//") || first.starts_with("/*"))
        && !lines.get(1).is_some_and(|line| line.starts_with(&format!("{first} ->")))
    {
        return Sure(Format::Alto);
    }
    let is_comment = |line: &&str| line.starts_with(['%', '#']);
    for comment in lines.iter().copied().take_while(is_comment) {
        match fields(&comment[1..]).collect::<Vec<_>>()[..] {
            ["TYPE", "RTG"] => return Sure(Format::Rtg),
            ["TYPE", "CFG"] => return Sure(Format::Cfg),
            _ => {}
        }
    }
    let content: Vec<&str> = lines.iter().copied().filter(|line| !is_comment(line)).collect();
    let Some(&first) = content.first() else { return Likely(Format::Rtg, &[]) };
    let second = content.get(1).copied();
    let keyword = |line| fields(line).next().filter(|_| fields(line).nth(1) != Some("->"));
    if keyword(first) == Some("Ops")
        && (first != "Ops" || second.is_some_and(|line| !line.contains("->")))
        || keyword(first) == Some("Automaton") && second.and_then(keyword) == Some("States")
    {
        Sure(Format::Timbuk)
    } else if first.starts_with('(') {
        Sure(Format::Trees)
    } else if first.ends_with('{') && keyword(first) == Some("digraph") {
        Sure(Format::Dot)
    } else if content.len() == lines.len() && content.iter().take(2).all(|line| att::is_line(line))
    {
        if content == [first] && fields(first).count() == 1 {
            Likely(Format::Att, &[Format::Rtg])
        } else {
            Sure(Format::Att)
        }
    } else if unquoted(first, &['"']).contains("->") {
        judge_without_start(&content)
    } else {
        judge_with_start(&content)
    }
}

/// Alto's automata and NLTK's grammars begin with a rule.
fn judge_without_start(rules: &[&str]) -> Verdict {
    let mut verdict = Likely(Format::Cfg, &[Format::Alto, Format::Rtg]);
    for rule in rules {
        let bare = unquoted(rule, &['"', '\'']);
        let (bare, comment) = bare.split_once('#').unwrap_or((&bare, ""));
        let (left, right) = bare.split_once("->").unwrap_or(("", bare));
        let has_brackets = right.contains('(');
        if left.trim_end_matches(is_space).ends_with(['!', '°'])
            || has_brackets && right.contains([',', '['])
        {
            return Sure(Format::Alto);
        } else if has_brackets || is_number(comment.trim_matches(is_space)) {
            // Its reader says that the start state is missing.
            verdict = Likely(Format::Rtg, &[Format::Alto, Format::Cfg]);
        } else if right.contains('|') {
            return Sure(Format::Cfg);
        }
    }
    verdict
}

/// Tiburon's grammars begin with the start state, and a list of trees may begin with a leaf.
fn judge_with_start(lines: &[&str]) -> Verdict {
    let (mut has_rules, mut has_strings, mut has_trees) = (false, false, false);
    for line in lines {
        let bare = unquoted(line, &['"']);
        let bare = bare.split('%').next().unwrap_or_default();
        match bare.split_once("->") {
            Some(_) if has_trees && !has_rules => {}
            Some((_, right)) if right.contains('(') => return Sure(Format::Rtg),
            Some((_, right)) => {
                let mut items = fields(right.split(['#', '@']).next().unwrap_or_default());
                has_strings |= items.next() == Some("*e*") || items.next().is_some();
                has_rules = true;
            }
            None => has_trees |= bare.contains(['(', '#']),
        }
    }
    let first = unquoted(lines[0], &['"']);
    match (has_rules, has_strings, has_trees) {
        (true, true, _) => Likely(Format::Cfg, &[Format::Rtg]),
        (true, false, _) => Likely(Format::Rtg, &[Format::Cfg]),
        (false, _, true) => Likely(Format::Trees, &[Format::Rtg]),
        _ if fields(first.split('%').next().unwrap_or_default()).count() > 1 => Unknown,
        _ => Likely(Format::Rtg, &[Format::Cfg, Format::Trees]),
    }
}

/// `line` with an `x` for each quoted label.
fn unquoted(line: &str, quotes: &[char]) -> String {
    let (mut bare, mut open, mut escaped) = (String::new(), None, false);
    for c in line.replace("\"\"\"", "x").chars() {
        match open {
            None if quotes.contains(&c) => {
                bare.push('x');
                open = Some(c);
            }
            None => bare.push(c),
            Some(quote) if c == quote && !escaped => open = None,
            Some(_) => {}
        }
        escaped = c == '\\' && !escaped && open == Some('"');
    }
    bare
}
