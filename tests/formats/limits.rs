//! Very deep input works, and input past the limits is refused.

use std::io::{Read, repeat};

use wta::automaton::limits::{MAX_LABEL_BYTES, MAX_RANK};
use wta::format::{Format, ReadOptions};
use wta::semiring::Real;
use wta::{AnyAutomaton, ErrorKind, Tree};

use crate::helpers::{assert_refused, gzip, read};

#[test]
fn a_tree_a_million_deep_is_read_everywhere() {
    const DEPTH: usize = 1_000_000;
    let term = format!("{}a{}", "g(".repeat(DEPTH), ")".repeat(DEPTH));
    let penn = format!("{}a{}", "(g\n".repeat(DEPTH), ")".repeat(DEPTH));
    assert!(term.parse::<Tree>().unwrap().summary().to_string() == term);
    for text in [format!("q\nq -> {term}"), penn] {
        assert_eq!(read::<Real>(text).transition_count(), DEPTH + 1);
    }
}

#[test]
fn ranks_and_labels_work_up_to_their_limits() {
    let wide = |rank| format!("q\nq -> f({})\nq -> a\n", vec!["q"; rank].join(" "));
    assert_eq!(read::<Real>(wide(MAX_RANK)).transition_count(), 2);
    assert_refused(&wide(MAX_RANK + 1), 2, "limit of 65535 children");
    let long = |length| format!("q\nq -> a\nq -> f({})\n", "x".repeat(length));
    assert_eq!(read::<Real>(long(MAX_LABEL_BYTES)).transition_count(), 3);
    assert_refused(&long(MAX_LABEL_BYTES + 1), 3, "bytes in a label");
    assert_refused("Ops f:99999999999999999999999\nAutomaton A", 1, "limit of 65535 children");
    assert_refused("% semiring: rational\nq\nq -> a # 1e999999999", 3, "exponent");
}

#[test]
fn the_number_of_a_state_allocates_nothing() {
    assert_eq!(read::<Real>("0 2000000000 a\n2000000000").state_count(), 1);
    assert_eq!(read::<Real>("q2000000000\nq2000000000 -> a").state_count(), 1);
}

#[test]
fn endless_input_is_refused() {
    for byte in [b'a', 0] {
        let error =
            AnyAutomaton::read(b"q\nq -> ".chain(repeat(byte)), &ReadOptions::new()).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Limit, Some(2)));
    }
}

#[test]
fn a_gzip_bomb_is_refused() {
    let comment = gzip(format!("%{}\n", " ".repeat(1 << 20)).as_bytes());
    let bomb = [gzip(b"q\n"), comment.repeat(1000)].concat();
    let error =
        AnyAutomaton::from_bytes(&bomb, &ReadOptions::new().format(Format::Rtg)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
