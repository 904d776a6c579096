//! Strongly connected components of a directed graph.

use super::buckets::Buckets;

const UNSEEN: u32 = u32::MAX;
const DONE: u32 = u32::MAX - 1;

/// The strongly connected components of the graph with the given `successors` of each node.
///
/// A component comes after every other that it can reach. This is Tarjan's algorithm with an
/// explicit stack, in linear time.
pub(crate) fn strong_components(successors: &Buckets<u32>) -> Buckets<u32> {
    let mut components = Buckets::new();
    // For an open node, the lowest place in `open` that it is known to reach.
    let mut low = vec![UNSEEN; successors.len()];
    let mut open: Vec<u32> = Vec::new();
    // The path of the search: a node, its place in `open`, and its next successor.
    let mut path: Vec<(usize, u32, usize)> = Vec::new();
    for root in 0..successors.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                low[node] = open.len() as u32;
                path.push((node, low[node], 0));
                open.push(node as u32);
            }
            let Some((node, place, next)) = path.last_mut() else { break };
            match successors[*node].get(*next).map(|&successor| successor as usize) {
                Some(successor) if low[successor] == UNSEEN => entering = Some(successor),
                Some(successor) => {
                    low[*node] = low[*node].min(low[successor]);
                    *next += 1;
                }
                None => {
                    if low[*node] == *place {
                        let members = open.drain(*place as usize..);
                        components.push(members.inspect(|&member| low[member as usize] = DONE));
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
