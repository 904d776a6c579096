//! Files with a line for each state: maps, simulations and potentials.

use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::path::Path;

use wta::minimize::StateMap;
use wta::{AnyAutomaton, AnyWeight, Error, ErrorKind, Result, StateId, Tree};

use crate::commands::Answer;
use crate::output::{print_to, reader_has_left};
use crate::session::Session;

/// Writes the command's result `new`, and to `path` a line for each state of `old` that `map` takes
/// into it. If either cannot be written, neither file is replaced.
pub fn write_with_map(
    session: &Session,
    new: &AnyAutomaton,
    path: &Path,
    map: &StateMap,
    old: &AnyAutomaton,
) -> Result<Answer> {
    if path == session.files.output() && !path.starts_with("/dev") {
        let message = "the map and the automaton cannot go to the same place; name another with -o";
        return Err(Error::new(ErrorKind::InvalidArgument, message));
    }
    let pairs = states(old).zip(map.iter()).filter_map(|(from, to)| Some((from, to?)));
    print_to(path, |out| {
        // A reader that leaves one of the two outputs must not cost the other.
        let forgive = |error| if reader_has_left(&error) { Ok(()) } else { Err(error) };
        write_pairs(out, pairs, [old, new]).and_then(|()| Ok(out.flush()?)).or_else(forgive)?;
        session.write(new).map(drop).or_else(forgive)
    })?;
    Ok(Answer::Yes)
}

/// Writes a line `P<tab>Q` for each pair of a state of the first automaton and one of the second.
pub fn write_pairs(
    out: &mut dyn Write,
    pairs: impl Iterator<Item = (StateId, StateId)>,
    automata: [&AnyAutomaton; 2],
) -> Result<()> {
    let [left, right] = automata.map(state_labels);
    for (first, second) in pairs {
        writeln!(out, "{}\t{}", left[first.index()], right[second.index()])?;
    }
    Ok(())
}

/// The label of each state. As in RTG, one without a name steps aside for states and leaves.
fn state_labels(automaton: &AnyAutomaton) -> Vec<String> {
    let names: HashSet<&str> = states(automaton).filter_map(|q| automaton.state_name(q)).collect();
    let is_taken =
        |label: &str| names.contains(label) || automaton.alphabet().find(label, 0).is_some();
    let label = |state| {
        let mut label = automaton.state_label(state);
        while automaton.state_name(state).is_none() && is_taken(&label) {
            label.push('_');
        }
        label
    };
    states(automaton).map(label).collect()
}

/// A potential for each state of `automaton`, from lines `STATE # WEIGHT`. The default is one.
pub fn parse_potentials(text: &str, automaton: &AnyAutomaton) -> Result<Vec<AnyWeight>> {
    let states = states_by_name(automaton);
    let parse = |line: &str| {
        let syntax = |message: String| Error::new(ErrorKind::Syntax, message);
        let expected = || syntax("expected `STATE # WEIGHT`".into());
        let (state, weight) = line.rsplit_once('#').ok_or_else(expected)?;
        // A state is quoted as a leaf is.
        let leaf =
            state.parse::<Tree>().ok().filter(|tree| tree.size() == 1).ok_or_else(expected)?;
        let name = leaf.label(leaf.root());
        let state =
            states.get(name).ok_or_else(|| syntax(format!("there is no state `{name}`")))?;
        Ok((state, AnyWeight::parse(automaton.semiring(), weight.trim())?))
    };
    let mut potentials = vec![AnyWeight::one(automaton.semiring()); automaton.state_count()];
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    for (number, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
        let (state, weight) = parse(line).map_err(|error: Error| error.at_line(number))?;
        potentials[state.index()] = weight;
    }
    Ok(potentials)
}

/// A state without a name goes by the label that `total --inside` gives it, unless that is a name.
fn states_by_name(automaton: &AnyAutomaton) -> HashMap<String, StateId> {
    let mut by_name = HashMap::new();
    for state in states(automaton) {
        if let Some(name) = automaton.state_name(state) {
            by_name.insert(name.to_owned(), state);
        } else {
            by_name.entry(automaton.state_label(state)).or_insert(state);
        }
    }
    by_name
}

fn states(automaton: &AnyAutomaton) -> impl Iterator<Item = StateId> {
    (0..).map(StateId::new).take(automaton.state_count())
}
