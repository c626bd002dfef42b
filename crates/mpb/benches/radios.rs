//! `auto` against the greedy cover with sweep, on networks of real radios.
//!
//! `cargo bench -p mpb --no-default-features --bench radios -- [SEED [NODES:SECONDS[:KIND]]..]`
//!
//! In place of the seconds, `twice` gives it twice the time that the greedy cover took. It prints a
//! table for docs/benchmarks.md, and fails if `auto` ever loses.

mod common;

use common::Deployment;
use mpb::{Instance, OPTIMALITY_TOLERANCE, Solver};
use mpb_heuristics::sweep;
use mpb_testkit::greedy_cover;
use std::error::Error;
use std::time::{Duration, Instant};

const SIZES: [&str; 3] = ["500:10", "5000:10", "500000:twice"];

/// Prints a row, and says whether `auto` did no worse. With no `limit` it gets twice the cover's
/// time.
fn compare(
    deployment: Deployment,
    nodes: usize,
    limit: Option<Duration>,
    seed: u64,
) -> Result<bool, mpb::Error> {
    let instance = Instance::new(deployment.problem(nodes, seed));
    let problem = instance.problem();
    let started = Instant::now();
    let greedy = sweep(problem, &greedy_cover(problem)).total_cost();
    let greedy_time = started.elapsed();

    let limit = limit.unwrap_or(2 * greedy_time);
    let solved = Solver::default().with_time_limit(limit).solve(&instance)?;
    let ratio = solved.outcome().total_cost() / greedy;
    println!(
        "| {nodes} | {deployment:?} | {:.2} | {:.2} | {:.2} | {ratio:.3} | {:.0}% |",
        greedy_time.as_secs_f64(),
        limit.as_secs_f64(),
        solved.run().seconds,
        100.0 * solved.outcome().gap().unwrap_or(1.0),
    );
    Ok(ratio <= 1.0 + OPTIMALITY_TOLERANCE)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let seed = arguments.first().map_or(Ok(1), |word| word.parse())?;
    let given: Vec<&str> = arguments.iter().skip(1).map(String::as_str).collect();

    println!("| Nodes | Kind | Greedy s | Limit s | Seconds | Ratio | Gap |");
    println!("{}|", "| --- ".repeat(7));
    let mut losses = 0;
    for size in if given.is_empty() { &SIZES[..] } else { &given } {
        let mut words = size.split(':');
        let nodes = words.next().unwrap_or_default().parse()?;
        let limit = match words.next().ok_or("a size is NODES:SECONDS")? {
            "twice" => None,
            seconds => Some(Duration::try_from_secs_f64(seconds.parse()?)?),
        };
        let kind = words.next();
        for deployment in Deployment::ALL {
            if kind.is_none_or(|kind| kind.eq_ignore_ascii_case(&format!("{deployment:?}"))) {
                losses += usize::from(!compare(deployment, nodes, limit, seed)?);
            }
        }
    }
    if losses > 0 { Err(format!("`auto` lost {losses} cases").into()) } else { Ok(()) }
}
