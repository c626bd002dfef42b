//! Plugs a heuristic of one's own into a study, and prints its gap to the proved optimum.
//!
//! `cargo run --release -p mpb-bench --example own_heuristic`

use mpb::{Control, Layout, Options, Problem, Settings, Solution, SolveError};
use mpb_bench::{Study, summarise};
use mpb_heuristics::{bip, sweep};

/// Makes one wide transmission at a time on top of BIP, sweeps, and keeps the best.
fn one_wide_transmission(
    problem: &Problem,
    _seed: u64,
    control: &Control,
) -> Result<Solution, SolveError> {
    let greedy = bip(problem);
    let mut best = sweep(problem, &greedy);
    for node in problem.nodes().take_while(|_| control.stop_reason().is_none()) {
        for link in problem.cheapest_links(node, problem.node_count()) {
            let mut costs = greedy.costs().to_vec();
            costs[node.index()] = link.cost.max(greedy.cost(node));
            let tree = sweep(problem, &Solution::from_costs(problem, &costs)?);
            if tree.total_cost() < best.total_cost() {
                best = tree;
            }
        }
    }
    Ok(best)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut study = Study::default();
    study.add_generated(Layout::Uniform, 25, 5.0, 1..=20, &Options::default());
    study.add_method("sa+sweep".parse()?, &Settings::default());
    study.add_heuristic("one-wide", one_wide_transmission);

    // With a lasting path in place of this one, a study that is stopped resumes.
    let folder = tempfile::tempdir()?;
    let runs = study.run(folder.path().join("runs.csv"), &Control::default(), |_| {})?;
    print!("{}", summarise(&runs));
    Ok(())
}
