//! Formats 3 and 5: the losses that the checker finds are those of the definition, and no more.

use mpb_core::{Network, Node, Options, Problem, Random};
use mpb_proof::{ProofError, ProofErrorKind, check_proof};

type Link = (usize, usize, u64);

fn problem(nodes: usize, links: &[Link], destinations: &[usize]) -> Problem {
    let ids = (0..nodes).map(|node| node.to_string()).collect();
    let links = links.iter().map(|&(from, to, cost)| (Node::new(from), Node::new(to), cost as f64));
    let options = Options::default().with_destinations(destinations.iter().map(usize::to_string));
    Problem::new(Network::from_links(ids, links).unwrap(), &options).unwrap()
}

fn check(problem: &Problem, format: u32, steps: &str) -> Result<f64, ProofError> {
    let nodes = problem.node_count();
    let proof = format!("mpb-proof {format}\nnodes {nodes}\nunit 1\nparts 1\n{steps}\nend");
    Ok(check_proof(problem, proof.as_bytes())?.lower_bound())
}

/// The source 0, the relay 1, and the nodes 2 and 3.
const RELAY: [Link; 4] = [(0, 1, 2), (0, 2, 2), (1, 2, 4), (1, 3, 4)];

#[test]
fn a_loss_counts_from_format_3() {
    let problem = problem(4, &RELAY, &[2, 3]);
    assert_eq!(check(&problem, 3, "leaf 0 6 s4*2 s8*4"), Ok(6.0));
    let error = check(&problem, 2, "leaf 0 6 s4*2 s8*4").unwrap_err();
    assert!(error.to_string().contains("a weight of 4, not 6"), "{error}");
}

#[test]
fn proofs_that_overstate_a_loss_are_rejected() {
    // The relay can now be fed at a level that node 2 does not hear, so the optimum is 1 + 4.
    let quiet = problem(4, &[(0, 1, 1), (0, 2, 2), (1, 2, 4), (1, 3, 4)], &[2, 3]);
    // The same through a fifth node, over a link that costs nothing.
    let detour = problem(5, &[&RELAY[..], &[(0, 4, 0), (4, 1, 1)]].concat(), &[2, 3]);
    for (problem, steps) in [
        (&quiet, "leaf 0 6 s4*2 s8*4"),
        (&detour, "leaf 0 6 s4*2 s8*4"),
        (&quiet, "fix 0 6 1:1:1 by s4*2 s8*4\nleaf 0 6"),
        (&quiet, "fix 0 6 by s4*2 s8*4\nleaf 0 6"),
        // An assumed clause is never lost, though the feeder meets it too.
        (&quiet, "branch 0 1 2 0:1 1:1\nleaf 1 5 a0*1 s8*4\nleaf 2 5 s8*9"),
    ] {
        let error = check(problem, 3, steps).expect_err(steps);
        assert_eq!(error.kind(), ProofErrorKind::Rejected, "{steps}");
        assert!(error.to_string().contains("the multipliers"), "{steps}: {error}");
    }
    // Where a branch has disallowed the quiet way, the loss is real.
    let steps = "branch 0 1 2 4:1\nleaf 1 5 a0*1 s8*4\nleaf 2 6 s4*2 s8*4";
    assert_eq!(check(&detour, 3, steps), Ok(5.0));
}

/// A tiny network in which sets of nodes are bits, and node 0 is the source.
struct Tiny {
    nodes: usize,
    links: Vec<Link>,
    /// For each node, the weights of its allowed levels.
    allowed: Vec<Vec<u64>>,
}

impl Tiny {
    fn heard(&self, sender: usize, weight: u64) -> u32 {
        let reached = self.links.iter().filter(|link| link.0 == sender && link.2 <= weight);
        reached.fold(0, |heard, link| heard | 1 << link.1)
    }

    /// For every feeder that visits no node twice, its node and its hops.
    fn feeders(&self) -> Vec<(usize, Vec<(usize, u64)>)> {
        let mut feeders = Vec::new();
        let mut paths = vec![(0, 1, Vec::new())];
        while let Some((node, visited, hops)) = paths.pop() {
            for &weight in &self.allowed[node] {
                let heard = self.heard(node, weight);
                let onward = (0..self.nodes).filter(|next| (heard & !visited) >> next & 1 == 1);
                let longer = [&hops[..], &[(node, weight)]].concat();
                paths.extend(onward.map(|next| (next, visited | 1 << next, longer.clone())));
            }
            feeders.push((node, hops));
        }
        feeders
    }

    fn makes_hold(&self, term: &Term, sender: usize, weight: u64) -> bool {
        let is_named = |&(node, level): &(usize, usize)| {
            node == sender
                && weights_of(node, &self.links).get(level).is_some_and(|&it| it <= weight)
        };
        let enters = term.set >> sender & 1 == 0 && term.set & self.heard(sender, weight) != 0;
        enters || term.pairs.iter().any(is_named)
    }

    /// What `terms` show, by the definition.
    fn shown(&self, terms: &[Term]) -> i64 {
        let credit = |node: usize, weight: u64, hops: &[(usize, u64)]| -> i64 {
            let is_first = |term: &&Term| {
                self.makes_hold(term, node, weight)
                    && !hops.iter().any(|&(sender, weight)| self.makes_hold(term, sender, weight))
            };
            terms.iter().filter(is_first).map(|term| term.times).sum()
        };
        let mut least: Vec<i64> = (0..self.nodes).map(|node| -credit(node, 0, &[])).collect();
        for (node, hops) in self.feeders() {
            for &weight in &self.allowed[node][1..] {
                least[node] = least[node].min(weight as i64 - credit(node, weight, &hops));
            }
        }
        terms.iter().map(|term| term.times).chain(least).sum()
    }
}

/// A set, any further pairs of a wall, and a multiplier.
struct Term {
    set: u32,
    pairs: Vec<(usize, usize)>,
    times: i64,
}

fn text_of(terms: &[Term]) -> String {
    let word = |Term { set, pairs, times }: &Term| {
        let pairs: Vec<String> =
            pairs.iter().map(|(node, level)| format!("{node}:{level}")).collect();
        let slash = if pairs.is_empty() { "" } else { "/" };
        format!(" s{set:x}{slash}{}*{times}", pairs.join(","))
    };
    terms.iter().map(word).collect()
}

/// A path through all the nodes, and each other link with this `chance`.
fn random_links(nodes: usize, chance: f64, random: &mut Random) -> Vec<Link> {
    let mut links = Vec::new();
    for (from, to) in (0..nodes).flat_map(|from| (0..nodes).map(move |to| (from, to))) {
        if to == from + 1 || (to != from && random.chance(chance)) {
            let cost = if random.chance(0.05) { 0 } else { 3 + random.below(9) as u64 };
            links.push((from, to, cost));
        }
    }
    links
}

fn weights_of(node: usize, links: &[Link]) -> Vec<u64> {
    let own = links.iter().filter(|link| link.0 == node).map(|link| link.2);
    let mut weights: Vec<u64> = own.chain([0]).collect();
    weights.sort_unstable();
    weights.dedup();
    weights
}

#[test]
fn terms_show_exactly_what_an_enumeration_of_feeders_gives() {
    let mut gains = 0;
    for seed in 0..3000 {
        let random = &mut Random::new(seed);
        let nodes = 3 + random.below(4);
        let links = random_links(nodes, 0.6, random);
        // A step that fixes at the weight 0 needs no reason, and leaves feeders fewer levels.
        let mut fixings = "fix 0 0".to_owned();
        let mut allowed = Vec::new();
        for node in 0..nodes {
            let mut weights = weights_of(node, &links);
            let level = 1 + random.below(2 * weights.len());
            if level < weights.len() {
                weights.remove(level);
                fixings += &format!(" {node}:{level}:{level}");
            }
            allowed.push(weights);
        }
        let format = if seed % 2 == 0 { 3 } else { 5 };
        let mut terms = Vec::new();
        for _ in 0..2 * nodes {
            let set = 2 + 2 * random.below((1 << (nodes - 1)) - 1) as u32;
            let outside = (0..nodes).filter(|node| format == 5 && set >> node & 1 == 0);
            let pairs = outside.map(|node| (node, random.below(5))).filter(|it| it.1 > 0).collect();
            terms.push(Term { set, pairs, times: random.below(4) as i64 });
        }
        let text = text_of(&terms);

        let problem = problem(nodes, &links, &(1..nodes).collect::<Vec<_>>());
        let shown = Tiny { nodes, links, allowed }.shown(&terms).max(0);
        let holds = |format, weight| {
            check(&problem, format, &format!("{fixings}\nleaf 0 {weight}{text}")).is_ok()
        };
        assert!(holds(format, shown) && !holds(format, shown + 1), "seed {seed}");
        gains += u32::from(format == 3 && !holds(2, shown));
    }
    assert!(gains > 500, "losses mattered only {gains} times");
}

/// The nodes past the first few have no links. They make the network too large for exact losses, so
/// that only the last hops of each feeder are tried. Here those are the whole of it.
#[test]
fn sets_of_one_node_show_as_much_on_a_network_too_large_for_exact_losses() {
    let mut gains = 0;
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let nodes = 4 + random.below(4);
        let links = random_links(nodes, 0.4, random);
        let allowed = (0..nodes).map(|node| weights_of(node, &links)).collect();
        let term = |node: usize| Term {
            set: 1_u32 << node,
            pairs: Vec::new(),
            times: random.below(9) as i64,
        };
        let terms: Vec<Term> = (1..nodes).map(term).collect();
        let text = text_of(&terms);

        let problem = problem(1_001, &links, &(1..nodes).collect::<Vec<_>>());
        let shown = Tiny { nodes, links, allowed }.shown(&terms).max(0);
        let claim =
            |format, weight: i64| check(&problem, format, &format!("leaf 0 {weight}{text}"));
        assert_eq!(claim(3, shown), Ok(shown as f64), "seed {seed}");
        assert!(claim(3, shown + 1).is_err(), "seed {seed}");
        assert_eq!(claim(3, 100).unwrap_err().kind(), ProofErrorKind::Rejected, "seed {seed}");
        gains += u32::from(claim(1, shown).is_err());
    }
    assert!(gains > 20, "losses mattered only {gains} times");
}

/// The message passes `stages` pairs of relays, and each relay is heard by a witness of its own.
/// The last node reaches every witness, at the cost `reach`. Any feeder loses one witness of each
/// stage, but a search must try every choice of them to know that. Returns the links and the sets
/// of the witnesses.
fn maze_links(stages: usize, reach: u64) -> (Vec<Link>, String) {
    let last = 5 * stages;
    let mut links = Vec::new();
    let mut terms = String::new();
    for junction in (0..last).step_by(5) {
        for relay in [junction + 1, junction + 2] {
            let witness = relay + 2;
            links.extend([(junction, relay, 1), (relay, junction + 5, 1), (relay, witness, 1)]);
            links.push((last, witness, reach));
            terms += &format!(" s{:x}*1", 1_u128 << witness);
        }
    }
    (links, terms)
}

/// The broadcast in a maze whose last node needs its whole loss to be charged nothing.
fn maze(stages: usize) -> (Problem, String) {
    let last = 5 * stages;
    let (links, terms) = maze_links(stages, stages as u64);
    (problem(last + 1, &links, &(1..=last).collect::<Vec<_>>()), terms)
}

/// The solver carries a loss from each level to the next, so its proofs count on this.
#[test]
fn a_lower_level_can_show_a_loss_that_is_too_much_work_at_its_own() {
    let (mut links, mut terms) = maze_links(24, 48);
    // One more node hears the source, and a low level of the last node. That level loses all 30.
    links.extend([(0, 121, 1), (120, 121, 10)]);
    terms += &format!(" s{:x}*30", 1_u128 << 121);
    let problem = problem(122, &links, &(1..=121).collect::<Vec<_>>());
    assert_eq!(check(&problem, 3, &format!("leaf 0 49{terms}")), Ok(49.0));
    let error = check(&problem, 3, &format!("leaf 0 50{terms}")).unwrap_err();
    assert_eq!(error.kind(), ProofErrorKind::Rejected);
}

#[test]
fn a_loss_that_is_too_much_work_leaves_the_proof_unchecked_and_not_rejected() {
    let (small, terms) = maze(6);
    assert_eq!(check(&small, 3, &format!("leaf 0 12{terms}")), Ok(12.0));
    let error = check(&small, 3, &format!("leaf 0 13{terms}")).unwrap_err();
    assert_eq!(error.kind(), ProofErrorKind::Rejected);

    // This takes more than a short search, also where the case only remembers what it showed.
    let (middling, terms) = maze(11);
    for steps in [format!("leaf 0 22{terms}"), format!("fix 0 22 by{terms}\nleaf 0 22")] {
        assert_eq!(check(&middling, 3, &steps), Ok(22.0));
    }

    let (large, terms) = maze(24);
    let error = check(&large, 3, &format!("leaf 0 48{terms}")).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ProofErrorKind::Unchecked, 5));
}
