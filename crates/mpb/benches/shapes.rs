//! `auto` against the best of the simple methods, on every shape, kappa and kind of problem.
//!
//! `cargo bench -p mpb --no-default-features --bench shapes -- [SEED] [NODES:SECONDS].. [WORD]..`
//!
//! Only the cases whose names hold every word are run. Each case goes to standard error, and a
//! table for docs/benchmarks.md to standard output. Two cases run at a time, on one thread each. It
//! fails if `auto` ever loses, at the limit or at a third of it, or if a run ends late.

use mpb::{Control, Instance, Problem, ResultFormat, Solved, Solver, Status};
use mpb_heuristics::{bip, spanning_tree, sweep};
use mpb_testkit::{
    Demand, Need, Shape, best_simple_plan, greedy_branches, greedy_cover,
    nearest_destination_paths, one_disc, shaped_problem,
};
use std::error::Error;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Larger sizes work too, but the simple methods take quadratic time: some ten seconds at 30,000.
const SIZES: [&str; 3] = ["60:0.2", "400:0.4", "3000:0.8"];
/// The simple methods of the test kit take this many nodes squared, or times destinations, at most.
const MOST_STEPS: usize = 3_000_000_000;
/// A run may take this many times its limit, from making the problem to writing the report.
const MOST_OVERRUN: f64 = 1.2;

#[derive(Clone, Copy)]
struct Case {
    shape: Shape,
    demand: Demand,
    need: Option<Need>,
    kappa: f64,
}

struct Score {
    has_need: bool,
    ratio: f64,
    hurried_ratio: f64,
    bound_share: f64,
    is_proved: bool,
    overrun: f64,
}

impl Case {
    fn all() -> Vec<Self> {
        let plain = Demand::ALL.map(|demand| (demand, None));
        let needy = Need::WITH_DEMANDS.map(|(demand, need)| (demand, Some(need)));
        let mut cases = Vec::new();
        for (demand, need) in plain.into_iter().chain(needy) {
            for shape in Shape::ALL {
                cases.extend([2.0, 3.0, 4.0].map(|kappa| Self { shape, demand, need, kappa }));
            }
        }
        cases
    }

    fn name(self) -> String {
        let Self { shape, demand, need, kappa } = self;
        let need = need.map_or("Plain".to_owned(), |need| format!("{need:?}"));
        format!("{shape:?} {demand:?} {need} kappa{kappa}")
    }

    fn problem(self, nodes: usize, seed: u64) -> Option<Problem> {
        let Self { shape, demand, need, kappa } = self;
        match need {
            None => Some(shaped_problem(shape, demand, kappa, nodes, seed)),
            Some(_) if nodes > mpb::REQUIREMENT_MAX_NODES => None,
            Some(need) => need.problem(shape, demand, kappa, nodes, seed),
        }
    }

    fn score(self, nodes: usize, seconds: f64, seed: u64) -> Option<Score> {
        let problem = &self.problem(nodes, seed)?;
        let simple = best_simple(problem);
        let started = Instant::now();
        let solved = solve_and_report(problem, seconds);
        let overrun = started.elapsed().as_secs_f64() / seconds;
        let outcome = solved.outcome();
        let ratio_of = |total: f64| if total == simple { 1.0 } else { total / simple };
        let ratio = ratio_of(outcome.total_cost());
        let hurried = solve_and_report(problem, seconds / 3.0);
        let hurried_ratio = ratio_of(hurried.outcome().total_cost());
        let bound_share = 1.0 - outcome.gap().expect("`auto` always gives a bound");
        eprintln!(
            "{nodes} {}: ratio {ratio:.4}, hurried {hurried_ratio:.4}, bound {bound_share:.3}, \
             time {overrun:.2}",
            self.name()
        );
        let is_proved = outcome.status() == Status::Optimal;
        let has_need = self.need.is_some();
        Some(Score { has_need, ratio, hurried_ratio, bound_share, is_proved, overrun })
    }
}

/// All that `mpb solve` does once it has read the network.
fn solve_and_report(problem: &Problem, seconds: f64) -> Solved {
    let solver = Solver::default()
        .with_clock_start(Instant::now())
        .with_time_limit(Duration::from_secs_f64(seconds))
        .with_outputs([ResultFormat::Report])
        .with_control(Control::default().with_threads(1));
    let afresh = Problem::new(problem.network().clone(), problem.options());
    let instance = Instance::new(afresh.expect("it has been made once"));
    let solved = solver.solve(&instance).expect("`auto` takes any problem");
    solved.write_to(&mut std::io::sink(), ResultFormat::Report).expect("a sink takes anything");
    solved
}

fn best_simple(problem: &Problem) -> f64 {
    if problem.has_requirement() {
        return best_simple_plan(problem, spanning_tree(problem).parents());
    }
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

fn scores(cases: &[Case], nodes: usize, seconds: f64, seed: u64) -> Vec<Score> {
    let waiting = Mutex::new(cases.iter());
    let next = || waiting.lock().expect("no case panics").next();
    let work = || -> Vec<Score> {
        std::iter::from_fn(next).filter_map(|case| case.score(nodes, seconds, seed)).collect()
    };
    std::thread::scope(|scope| {
        let other = scope.spawn(work);
        let mut scores = work();
        scores.extend(other.join().expect("no case panics"));
        scores
    })
}

fn print_row(label: &str, scores: &[&Score]) {
    let figures = |figure: fn(&Score) -> f64| scores.iter().map(move |score| figure(score));
    let worst = |figure| figures(figure).fold(0.0, f64::max);
    let mean = |figure| figures(figure).sum::<f64>() / scores.len() as f64;
    println!(
        "| {label} | {:.4} | {:.4} | {:.2} | {} of {} | {:.0}% | {:.2} |",
        worst(|score| score.ratio),
        worst(|score| score.hurried_ratio),
        mean(|score| score.ratio),
        scores.iter().filter(|score| score.is_proved).count(),
        scores.len(),
        100.0 * mean(|score| score.bound_share),
        worst(|score| score.overrun),
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut seed = 1;
    let mut sizes = Vec::new();
    let mut cases = Case::all();
    for word in std::env::args().skip(1).filter(|word| word != "--bench") {
        if let Ok(number) = word.parse() {
            seed = number;
        } else if word.contains(':') {
            sizes.push(word);
        } else {
            cases.retain(|case| case.name().contains(&word));
        }
    }
    if sizes.is_empty() {
        sizes = SIZES.map(String::from).to_vec();
    }

    println!(
        "| Nodes | Limit s | Requirement | Worst ratio | In a third of the time | Mean ratio \
         | Proved | Mean bound | Longest / limit |"
    );
    println!("{}|", "| --- ".repeat(9));
    let mut faults = 0;
    for size in sizes {
        let (nodes, seconds) = size.split_once(':').ok_or("a size is NODES:SECONDS")?;
        let scores = scores(&cases, nodes.parse()?, seconds.parse()?, seed);
        for (has_need, word) in [(false, "no"), (true, "yes")] {
            let own: Vec<&Score> = scores.iter().filter(|it| it.has_need == has_need).collect();
            if !own.is_empty() {
                print_row(&format!("{nodes} | {seconds} | {word}"), &own);
            }
        }
        let is_fault = |score: &&Score| {
            let has_lost = score.ratio.max(score.hurried_ratio) > 1.0 + mpb::OPTIMALITY_TOLERANCE;
            has_lost || score.overrun > MOST_OVERRUN
        };
        faults += scores.iter().filter(is_fault).count();
    }
    if faults > 0 {
        Err(format!("`auto` lost or was late in {faults} cases").into())
    } else {
        Ok(())
    }
}
