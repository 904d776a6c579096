//! Writes an automaton of derivation trees as its grammar, in Tiburon's form.

use crate::automaton::{Graph, StateId, push_label};
use crate::construct::EMPTY_WORD;
use crate::format::Format;
use crate::format::rtg::push_rule_tail;
use crate::format::view::{Sink, Spellings, View, Weight};
use crate::support::error::{Error, Result, excerpt};
use crate::support::hash::HashMap;

/// The automaton is trim.
pub(crate) fn write(automaton: &dyn View, sink: &mut Sink) -> Result<()> {
    let graph = automaton.graph();
    let start = match graph.final_states[..] {
        [] => None,
        [state] if automaton.is_one(Weight::Final(state)) && !is_word(graph, state) => Some(state),
        _ => return Err(refusal("final states other than one start symbol of weight one")),
    };
    check(automaton)?;
    let labels = Spellings::new(graph.state_count, |text, state| {
        push_label(text, label(graph, StateId::at(state)))
    });
    // Tiburon wants the type on the first line.
    let start = start.map_or("S", |state| labels.get(state));
    sink.put(format!("% TYPE CFG\n% semiring: {}\n{start}\n", automaton.semiring()))?;
    sink.put_rows(graph, &|text, row| {
        if !row.children.is_empty() {
            text.extend([labels.get(row.target), " ->"]);
            text.extend(row.children.iter().flat_map(|&child| [" ", labels.get(child)]));
            push_rule_tail(text, automaton, Weight::Transition(row.id), graph.rows.tag(row.id));
        }
    })
}

/// Fails unless the grammar would read back with the same trees: each state must stand for all
/// that has one label at its root, and a word must weigh nothing by itself.
fn check(automaton: &dyn View) -> Result<()> {
    let graph = automaton.graph();
    if graph.epsilon_count > 0 {
        return Err(refusal("ε-transitions"));
    }
    let mut owners = HashMap::default();
    for row in graph.rows.iter() {
        let name = graph.alphabet.name(row.symbol);
        let owner = *owners.entry(name).or_insert(row.target);
        let is_sound = match row.children {
            [] => is_word(graph, owner) && automaton.is_one(Weight::Transition(row.id)),
            [_] => owner == row.target && name != EMPTY_WORD,
            children => {
                owner == row.target
                    && children.iter().all(|&child| {
                        graph.alphabet.find(EMPTY_WORD, 0)
                            != Some(graph.symbol(graph.incoming(child)[0]))
                    })
            }
        };
        let is_alone = is_word(graph, row.target)
            || !row.children.is_empty() && name == label(graph, row.target);
        if !is_sound || !is_alone || name.is_empty() && !row.children.is_empty() {
            return Err(refusal(&format!(
                "the symbol `{}`, which is neither one nonterminal nor a plain word",
                excerpt(name)
            )));
        }
    }
    Ok(())
}

fn refusal(something: &str) -> Error {
    Format::Cfg
        .cannot_hold(something)
        .with_note("to keep only the strings, convert to the grammar of the yields")
}

fn is_word(graph: &Graph, state: StateId) -> bool {
    matches!(*graph.incoming(state), [id] if graph.children(id).is_empty())
}

fn label(graph: &Graph, state: StateId) -> &str {
    graph.alphabet.name(graph.symbol(graph.incoming(state)[0]))
}
