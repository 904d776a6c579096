//! The text grammars of the Berkeley parser: rules in `NAME.grammar`, words in `NAME.lexicon`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::ReadOptions;
use super::collector::{Collector, Number};
use super::kind::is_gzip;
use super::read::{in_file, open_file};
use super::scanner::{Scanner, fields, is_gap, is_number, is_space, is_whole_number};
use super::stream::{Text, unpack};
use crate::automaton::StateId;
use crate::support::error::{Error, ErrorKind, Result};

const ROOT: &str = "ROOT_0";

/// Reads the grammar of which `text`, from the file at `path`, is either half.
pub(super) fn read(
    text: &mut Text,
    path: Option<&Path>,
    options: &ReadOptions,
    grammar: &mut Collector,
) -> Result<()> {
    let beginning = String::from_utf8_lossy(text.peek(1 << 12)?);
    let is_lexicon =
        beginning.lines().find(|line| fields(line).next().is_some()).is_some_and(is_entry);
    let other_path = match (&options.lexicon, is_lexicon) {
        (Some(lexicon), false) => lexicon.clone(),
        (_, false) => sibling(path, "lexicon")?,
        (_, true) => sibling(path, "grammar")?,
    };
    let open = || {
        let (start, source) = unpack(Box::new(open_file(&other_path)?))?;
        Text::new(&start, source, options)
    };
    let other_path = Some(other_path.as_path());
    let mut other = in_file(open(), other_path)?;
    if is_lexicon {
        in_file(read_rules(&mut other, grammar), other_path)?;
        read_lexicon(text, grammar)
    } else {
        read_rules(text, grammar)?;
        in_file(read_lexicon(&mut other, grammar), other_path)
    }
}

/// The file beside `path` with this extension, packed or not.
fn sibling(path: Option<&Path>, extension: &str) -> Result<PathBuf> {
    let missing = |place: String| {
        let message = format!("this is half of a Berkeley grammar, and its {extension} {place}");
        Error::new(ErrorKind::Io, message)
    };
    let path =
        path.ok_or_else(|| missing("cannot be found from a stream; name the files".into()))?;
    let plain =
        if is_gzip(path) { path.with_extension("") } else { path.into() }.with_extension(extension);
    let packed = plain.with_added_extension("gz");
    let found = [&plain, &packed].into_iter().find(|other| other.exists() && *other != path);
    found.cloned().ok_or_else(|| missing(format!("{} is missing", plain.display())))
}

/// Reads rules like `NP_3 -> DT_0 NN_2 0.25`.
fn read_rules(text: &mut Text, grammar: &mut Collector) -> Result<()> {
    let mut children = Vec::new();
    while let Some(mut line) = text.line()? {
        let parent = line.field("a nonterminal")?;
        let (symbol, target) = nonterminal(parent, &line, grammar)?;
        line.expect("->")?;
        children.clear();
        let mut last = line.field("a nonterminal")?;
        while children.is_empty() || !line.is_done() {
            children.push(nonterminal(last, &line, grammar)?.1);
            last = line.field("a probability")?;
        }
        // The parser keeps `X -> X` with probability 1 for its own closure of unary rules.
        if children != [target] || last.parse() != Ok(1.0) {
            grammar.transition(symbol, &children, target, Number::Probability(last), &line)?;
        }
    }
    let root =
        grammar.states.find(ROOT).ok_or_else(|| text.ends_before("any rule for `ROOT_0`"))?;
    grammar.add_final(StateId(root), Number::One, &Scanner::new("", 1))
}

/// The symbol `NP` and the state of a `name` like `NP_3`.
fn nonterminal<'a>(
    name: &'a str,
    line: &Scanner,
    grammar: &mut Collector,
) -> Result<(&'a str, StateId)> {
    match without_annotation(name) {
        Some(symbol) => Ok((symbol, grammar.state(name, line)?)),
        None => Err(line.expected_at(name, "a nonterminal with its annotation, such as `NP_0`")),
    }
}

fn without_annotation(name: &str) -> Option<&str> {
    name.rsplit_once('_')
        .filter(|(_, annotation)| is_whole_number(annotation))
        .map(|(symbol, _)| symbol)
}

/// Reads entries like `NN dog [0.1, 0.2]`, which has a probability for each annotation of the tag.
fn read_lexicon(text: &mut Text, grammar: &mut Collector) -> Result<()> {
    let (mut name, mut is_empty) = (String::new(), true);
    while let Some(mut line) = text.line()? {
        let tag = line.field("a tag")?;
        let word =
            line.take(line.rest().rfind('[').unwrap_or(line.rest().len())).trim_matches(is_gap);
        let list = line.bracketed()?.ok_or_else(|| line.expected("probabilities in `[ ]`"))?;
        line.expect_end()?;
        if word.is_empty() {
            return Err(line.expected_at(list, "a word before the probabilities"));
        } else if has_decimal_comma(list) {
            let message =
                "write a decimal point, not a comma, and a space after each comma of the list";
            return Err(line.locate(Error::new(ErrorKind::InvalidWeight, message), list));
        }
        let leaf = grammar.leaf(word, &line)?;
        let symbol = grammar.symbol(tag, 1, &line)?;
        for (annotation, weight) in list.split(',').enumerate() {
            name.clear();
            let _ = write!(name, "{tag}_{annotation}");
            let target = grammar.state(&name, &line)?;
            grammar.push(
                symbol,
                &[leaf],
                target,
                Number::Probability(weight.trim_matches(is_space)),
                &line,
            )?;
        }
        is_empty = false;
    }
    if is_empty { Err(text.ends_before("the first word of the lexicon")) } else { Ok(()) }
}

/// Whether a comma stands between a whole number and a digit, as in `[0,5, 0,25]`.
fn has_decimal_comma(list: &str) -> bool {
    list.split(',').zip(list.split(',').skip(1)).any(|(before, after)| {
        before.trim_start_matches(is_space).bytes().all(|byte| byte.is_ascii_digit())
            && after.starts_with(|c: char| c.is_ascii_digit())
    })
}

pub(super) fn is_rule(line: &str) -> bool {
    match &fields(line).collect::<Vec<_>>()[..] {
        [parent, "->", children @ .., weight] if !children.is_empty() => {
            is_number(weight)
                && children.iter().chain([parent]).all(|name| without_annotation(name).is_some())
        }
        _ => false,
    }
}

pub(super) fn is_entry(line: &str) -> bool {
    let parts =
        line.trim_matches(is_space).strip_suffix(']').and_then(|line| line.rsplit_once('['));
    parts.is_some_and(|(entry, list)| {
        let is_list = list.split(',').all(|weight| is_number(weight.trim_matches(is_space)));
        is_list && entry.ends_with(is_gap) && fields(entry).count() == 2 && !entry.contains("->")
    })
}
