//! Solves a 40-node network, and has the independent checker confirm the bound.

use mpb_core::{Control, Layout, Options, Problem, generate};
use mpb_exact::{ExactParameters, exact};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let problem = Problem::new(generate(Layout::Uniform, 40, 5.0, 1)?, &Options::default())?;
    let mut proof = Vec::new();
    let outcome =
        exact(&problem, &ExactParameters::default(), Some(&mut proof), &Control::default())?;
    let certificate = mpb_proof::check_proof(&problem, &proof[..])?;
    println!("total power {:.6} ({})", outcome.total_cost(), outcome.status());
    println!("a proof of {} bytes shows at least {:.6}", proof.len(), certificate.lower_bound());
    Ok(())
}
