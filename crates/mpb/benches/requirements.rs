//! Proofs, searches and large plans under each requirement.
//!
//! `cargo bench -p mpb --no-default-features --bench requirements -- [SUITE..]`
//!
//! The suites are `proofs`, `reach` and `large`. It prints tables for docs/benchmarks.md, and fails
//! if a plan is wrong, or dearer than that of a simple method.

#[expect(dead_code, reason = "only some deployments are tried here")]
mod common;

use common::Deployment;
use mpb::{Control, Instance, Network, Options, Problem, Solved, Solver, Status, Traffic};
use mpb_testkit::{Definition, uniform_problem};
use std::error::Error;
use std::time::Duration;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// The simple methods take cubic time or more, so they are run only up to this size.
const MOST_NODES_FOR_LOWERING: usize = 250;

#[derive(Clone, Copy)]
enum Asked {
    Hops(usize),
    Traffic(Traffic),
    Survive,
    Sources,
}

const ROUND_TRIP: Asked = Asked::Traffic(Traffic::RoundTrip);
const SYMMETRIC: Asked = Asked::Traffic(Traffic::Symmetric);

/// A kind of network, which is uniform if there is no deployment, and what is asked of it.
#[derive(Clone, Copy)]
struct Case {
    deployment: Option<Deployment>,
    nodes: usize,
    asked: Asked,
}

impl Case {
    /// The cells that name it.
    fn label(self) -> String {
        let kind = self.deployment.map_or("Uniform".to_owned(), |it| format!("{it:?}"));
        let flag = match self.asked {
            Asked::Hops(hops) => format!("--max-hops {hops}"),
            Asked::Traffic(traffic) => format!("--traffic {traffic}"),
            Asked::Survive => "--survive".to_owned(),
            Asked::Sources => "--sources 0,1,2".to_owned(),
        };
        format!("{kind} | {} | `{flag}`", self.nodes)
    }

    fn network_and_options(self, seed: u64) -> (Network, Options) {
        let plain = match self.deployment {
            Some(deployment) => deployment.problem(self.nodes, seed),
            None => uniform_problem(self.nodes, seed),
        };
        let options = plain.options().clone();
        let options = match self.asked {
            Asked::Hops(hops) => options.with_max_hops(hops),
            Asked::Traffic(traffic) => options.with_traffic(traffic),
            Asked::Survive => options.with_survive(true),
            Asked::Sources => options.with_sources(["0", "1", "2"]),
        };
        (plain.network().clone(), options)
    }

    /// Its networks that have a plan, from seed 1 on.
    fn instances(self) -> impl Iterator<Item = Instance> {
        (1..).filter_map(move |seed| {
            let (network, options) = self.network_and_options(seed);
            Problem::new(network, &options).ok().map(Instance::new)
        })
    }
}

fn solver(method: &str, seconds: u64, threads: usize) -> Fallible<Solver> {
    Ok(Solver::new(method.parse()?)
        .with_time_limit(Duration::from_secs(seconds))
        .with_control(Control::default().with_threads(threads)))
}

fn header(names: &[&str]) {
    println!("\n| Kind | Nodes | Requirement | {} |", names.join(" | "));
    println!("{}|", "| --- ".repeat(names.len() + 3));
}

/// The mean share by which a second of `search` misses these optima, or nothing if there are none.
/// Two run at a time.
fn search_excess(optima: &[(Instance, f64)]) -> Fallible<String> {
    if optima.is_empty() {
        return Ok(String::new());
    }
    let search = solver("search", 1, 1)?;
    let excess_of = |some: &[(Instance, f64)]| {
        let mut sum = 0.0;
        for (instance, optimum) in some {
            sum += search.solve(instance)?.outcome().total_cost() / optimum - 1.0;
        }
        Ok::<f64, mpb::Error>(sum)
    };
    let (first, second) = optima.split_at(optima.len() / 2);
    std::thread::scope(|scope| {
        let other = scope.spawn(|| excess_of(second));
        let sum = excess_of(first)? + other.join().expect("no search panics")?;
        Ok(format!("{:.2}%", 100.0 * sum.max(0.0) / optima.len() as f64))
    })
}

/// Prints how `exact` and `search` do on `count` networks, and checks each proof.
fn prove(case: Case, count: usize, seconds: u64) -> Fallible<()> {
    let exact = solver("exact", seconds, 2)?;
    let mut times = Vec::new();
    let mut optima = Vec::new();
    for instance in case.instances().take(count) {
        let mut proof = Vec::new();
        let solved = exact.solve_with_proof(&instance, &mut proof)?;
        times.push(solved.run().seconds);
        if solved.verify_proof(&proof[..])?.status() == Status::Optimal {
            optima.push((instance, solved.outcome().total_cost()));
        }
    }
    times.sort_by(f64::total_cmp);
    println!(
        "| {} | {seconds} | {} of {count} | {:.2} | {:.2} | {} |",
        case.label(),
        optima.len(),
        times[(count - 1) / 2].midpoint(times[count / 2]),
        times[count - 1],
        search_excess(&optima)?,
    );
    Ok(())
}

const PROVING: [&str; 5] = ["Limit s", "Proved", "Median s", "Longest s", "`search` in 1 s"];

fn proofs() -> Fallible<()> {
    header(&PROVING);
    prove(Case { deployment: None, nodes: 25, asked: Asked::Survive }, 20, 60)?;
    for deployment in [None, Some(Deployment::Lora), Some(Deployment::Indoor)] {
        for asked in [Asked::Hops(4), ROUND_TRIP, SYMMETRIC, Asked::Survive] {
            if deployment.is_some() || !matches!(asked, Asked::Survive) {
                prove(Case { deployment, nodes: 60, asked }, 10, 30)?;
            }
        }
    }
    Ok(())
}

fn reach() -> Fallible<()> {
    header(&PROVING);
    let sizes = [
        (50, Asked::Survive),
        (100, Asked::Hops(4)),
        (100, SYMMETRIC),
        (130, SYMMETRIC),
        (300, ROUND_TRIP),
    ];
    for (nodes, asked) in sizes {
        prove(Case { deployment: None, nodes, asked }, 3, 30)?;
    }
    Ok(())
}

/// The total of a simple method as a multiple of that of `solved`, or nothing if it gives no plan.
fn ratio(simple: Option<f64>, solved: &Solved) -> Fallible<String> {
    match simple.map(|total| total / solved.outcome().total_cost()) {
        Some(ratio) if ratio < 1.0 - mpb::OPTIMALITY_TOLERANCE => Err("a simple method won".into()),
        Some(ratio) => Ok(format!("{ratio:.2}")),
        None => Ok(String::new()),
    }
}

fn plan_large(case: Case) -> Fallible<()> {
    let instance = case.instances().next().expect("there are always more seeds");
    let problem = instance.problem();
    let solved = solver("auto", 10, 2)?.solve(&instance)?;
    let definition = Definition::new(problem.network(), problem.options());
    let is_small = case.nodes <= MOST_NODES_FOR_LOWERING;
    if is_small && !definition.is_met(solved.outcome().solution().costs()) {
        return Err("a plan is wrong".into());
    }
    let tree = mpb_heuristics::spanning_tree(problem);
    let tree = mpb::Solution::from_costs(problem, tree.costs()).ok();
    println!(
        "| {} | {:.0}% | {} | {} | {:.1} |",
        case.label(),
        100.0 * solved.outcome().gap().ok_or("there is no bound")?,
        ratio(is_small.then(|| definition.lowered_in_turn()), &solved)?,
        ratio(tree.map(|tree| tree.total_cost()), &solved)?,
        solved.run().seconds,
    );
    Ok(())
}

fn large() -> Fallible<()> {
    header(&["Gap", "Lowering", "Spanning tree", "Seconds"]);
    for (deployment, nodes, hops) in
        [(None, 250, 4), (None, 2_000, 4), (Some(Deployment::Indoor), 250, 8)]
    {
        for asked in [Asked::Hops(hops), ROUND_TRIP, SYMMETRIC, Asked::Survive] {
            plan_large(Case { deployment, nodes, asked })?;
        }
    }
    plan_large(Case { deployment: None, nodes: 2_000, asked: Asked::Sources })
}

fn main() -> Fallible<()> {
    let mut suites: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    if suites.is_empty() {
        suites = ["proofs", "reach", "large"].map(String::from).to_vec();
    }
    for suite in suites {
        match suite.as_str() {
            "proofs" => proofs()?,
            "reach" => reach()?,
            "large" => large()?,
            _ => return Err(format!("there is no suite {suite}").into()),
        }
    }
    Ok(())
}
