//! `auto` against the best of the simple methods, on every shape, kappa and kind of problem.
//!
//! `cargo bench -p mpb --no-default-features --bench shapes -- [SEED [NODES:SECONDS]..]`
//!
//! Each case goes to standard error, and a table for docs/benchmarks.md to standard output. Two
//! cases run at a time, on one thread each. It fails if `auto` ever loses.

use mpb::{Control, Instance, Problem, Solver, Status};
use mpb_heuristics::{bip, sweep};
use mpb_testkit::{
    Demand, Shape, greedy_branches, greedy_cover, nearest_destination_paths, one_disc,
    shaped_problem,
};
use std::error::Error;
use std::time::Duration;

/// Larger sizes work too, but the simple methods take quadratic time: some ten seconds at 30,000.
const SIZES: [&str; 3] = ["60:0.2", "400:0.4", "3000:0.8"];
/// The simple methods of the test kit take this many nodes squared, or times destinations, at most.
const MOST_STEPS: usize = 3_000_000_000;

struct Score {
    demand: Demand,
    ratio: f64,
    bound_share: f64,
    is_proved: bool,
    overrun: f64,
}

fn best_simple(problem: &Problem) -> f64 {
    let squared = problem.node_count().pow(2);
    let destinations = problem.destinations().count();
    let mut best = sweep(problem, &bip(problem)).total_cost();
    if 10 * squared <= MOST_STEPS {
        best = best.min(one_disc(problem));
    }
    if problem.options().power_levels.is_some() {
        best = best.min(sweep(problem, &greedy_cover(problem)).total_cost());
        if !problem.is_broadcast() {
            best = best.min(sweep(problem, &greedy_branches(problem)).total_cost());
        }
    }
    // In a broadcast every path is one hop, and this is BIP.
    if !problem.is_broadcast() && destinations * squared <= 4 * MOST_STEPS {
        best = best.min(nearest_destination_paths(problem));
    }
    best
}

fn score(
    (shape, demand, kappa): (Shape, Demand, f64),
    nodes: usize,
    seconds: f64,
    seed: u64,
) -> Score {
    let instance = Instance::new(shaped_problem(shape, demand, kappa, nodes, seed));
    let solver = Solver::default()
        .with_time_limit(Duration::from_secs_f64(seconds))
        .with_control(Control::default().with_threads(1));
    let solved = solver.solve(&instance).expect("`auto` takes any problem");
    let outcome = solved.outcome();
    let overrun = solved.run().seconds / seconds;
    let ratio = outcome.total_cost() / best_simple(instance.problem());
    let bound_share = 1.0 - outcome.gap().expect("`auto` always gives a bound");
    eprintln!(
        "{nodes} {shape:?} {demand:?} kappa {kappa}: ratio {ratio:.4}, bound {bound_share:.3}, time {overrun:.2}"
    );
    Score { demand, ratio, bound_share, is_proved: outcome.status() == Status::Optimal, overrun }
}

fn print_row(nodes: usize, seconds: f64, demand: Demand, scores: &[Score]) {
    let own: Vec<&Score> = scores.iter().filter(|score| score.demand == demand).collect();
    let worst =
        |figure: fn(&Score) -> f64| own.iter().map(|score| figure(score)).fold(0.0, f64::max);
    let mean = |figure: fn(&Score) -> f64| {
        own.iter().map(|score| figure(score)).sum::<f64>() / own.len() as f64
    };
    println!(
        "| {nodes} | {seconds} | {demand:?} | {:.4} | {:.3} | {} of {} | {:.0}% | {:.2} |",
        worst(|score| score.ratio),
        mean(|score| score.ratio),
        own.iter().filter(|score| score.is_proved).count(),
        own.len(),
        100.0 * mean(|score| score.bound_share),
        worst(|score| score.overrun),
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let seed = arguments.first().map_or(Ok(1), |word| word.parse())?;
    let given: Vec<&str> = arguments.iter().skip(1).map(String::as_str).collect();
    let mut cases = Vec::new();
    for (shape, demand) in
        Shape::ALL.into_iter().flat_map(|shape| Demand::ALL.map(|it| (shape, it)))
    {
        cases.extend([2.0, 3.0, 4.0].map(|kappa| (shape, demand, kappa)));
    }

    println!(
        "| Nodes | Limit s | Problem | Worst ratio | Mean ratio | Proved | Mean bound | Longest / limit |"
    );
    println!("{}|", "| --- ".repeat(8));
    let mut losses = 0;
    for size in if given.is_empty() { &SIZES[..] } else { &given } {
        let (nodes, seconds) = size.split_once(':').ok_or("a size is NODES:SECONDS")?;
        let nodes = nodes.parse()?;
        let seconds = seconds.parse()?;
        let half = |first| -> Vec<Score> {
            cases
                .iter()
                .skip(first)
                .step_by(2)
                .map(|&case| score(case, nodes, seconds, seed))
                .collect()
        };
        let scores = std::thread::scope(|scope| {
            let other = scope.spawn(|| half(1));
            let mut scores = half(0);
            scores.extend(other.join().expect("no case panics"));
            scores
        });
        Demand::ALL.into_iter().for_each(|demand| print_row(nodes, seconds, demand, &scores));
        losses +=
            scores.iter().filter(|score| score.ratio > 1.0 + mpb::OPTIMALITY_TOLERANCE).count();
    }
    if losses > 0 { Err(format!("`auto` lost {losses} cases").into()) } else { Ok(()) }
}
