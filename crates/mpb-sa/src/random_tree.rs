//! Stochastic tree generation, a reconstruction of the method of Marks and others.

use mpb_core::{Problem, Random, Solution, Unreached};

/// Until every destination is reached, a random node of the tree transmits to a random node outside
/// it, and all who hear that join the tree. It takes any size. Panics if the problem has a
/// requirement.
pub fn random_tree(problem: &Problem, seed: u64) -> Solution {
    problem.assert_plain("`random_tree`");
    let mut random = Random::new(seed);
    let mut parents = vec![None; problem.node_count()];
    let mut unreached = Unreached::new(problem);
    let mut senders = vec![problem.source()];
    while unreached.destinations_left() > 0 {
        let place = random.below(senders.len());
        let sender = senders[place];
        if unreached.cheapest_link(sender).is_none() {
            senders.swap_remove(place);
            continue;
        }
        let mut links = problem.cheapest_links(sender, problem.node_count());
        links.retain(|link| unreached.contains(link.to));
        unreached.take_within(sender, links[random.below(links.len())].cost, |link| {
            parents[link.to] = Some(sender);
            senders.push(link.to);
        });
    }
    Solution::from_parents(problem, &parents)
}
