//! Gives the search a second on 2,000 nodes, and compares it with BIP.

use mpb_core::{Control, Layout, Options, Problem, generate};
use mpb_heuristics::{SearchParameters, bip, search, sweep};
use std::time::Duration;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let problem = Problem::new(generate(Layout::Uniform, 2_000, 5.0, 1)?, &Options::default())?;
    let greedy = bip(&problem);
    println!("bip        {:.3}", greedy.total_cost());
    println!("bip+sweep  {:.3}", sweep(&problem, &greedy).total_cost());
    let control = Control::default().with_time_limit(Duration::from_secs(1));
    println!(
        "search     {:.3}",
        search(&problem, &SearchParameters::default(), &control)?.total_cost()
    );
    Ok(())
}
