//! The file of potentials that `push` takes.

use std::collections::HashMap;
use std::path::Path;

use wta::{AnyAutomaton, AnyWeight, Error, ErrorKind, Result, StateId, Tree};

/// A potential for each state of `automaton`, from lines `STATE # WEIGHT`. The default is one.
pub fn read(path: &Path, automaton: &AnyAutomaton) -> Result<Vec<AnyWeight>> {
    let text = std::fs::read_to_string(path).map_err(|error| Error::from(error).in_file(path))?;
    let states = (0..automaton.state_count()).map(|number| StateId::new(number as u32));
    let states: HashMap<&str, StateId> =
        states.filter_map(|state| Some((automaton.state_name(state)?, state))).collect();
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
        let (state, weight) =
            parse(line).map_err(|error: Error| error.at_line(number).in_file(path))?;
        potentials[state.index()] = weight;
    }
    Ok(potentials)
}
