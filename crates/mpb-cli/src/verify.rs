//! `mpb verify`.

use crate::claim::{Claim, FLAGS_OF_A_CLAIM, rejection};
use crate::flags;
use crate::{Failure, console, interrupt, progress};
use mpb::{Control, Error, PowerUnit, ProofError, ProofErrorKind, Solved, Solver, Status};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
#[command(after_help = FLAGS_OF_A_CLAIM)]
pub(crate) struct Arguments {
    /// Also check the lower bound, against the proof that `mpb solve --proof` wrote
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Also seek the optimum, and say how far above it the solution is
    #[arg(long)]
    excess: bool,
    /// How long to seek it; if it is not proved by then, the excess is a range [default: 10]
    #[arg(long, value_name = "SECONDS", requires = "excess", allow_negative_numbers = true)]
    #[arg(value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    claim: Claim,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { claim, proof, .. } = arguments;
    let proof =
        proof.as_deref().map(|path| open_proof(path).map(|reader| (path, reader))).transpose()?;
    let solved = claim.check(arguments.proof.as_deref(), None)?;
    let claimed = solved.outcome();
    let verdict = match (proof, claimed.lower_bound()) {
        (Some((path, reader)), _) => {
            let _bar =
                progress::show(Control::default(), "checking the proof".to_owned(), None, "");
            let backed = solved.verify_proof(reader).map_err(|cause| match cause {
                Error::Proof(cause) => failure_of_proof(path, &cause),
                _ => rejection(&claim.result, cause),
            })?;
            let proved = backed.lower_bound().unwrap_or(0.0);
            match backed.gap().filter(|_| backed.status() != Status::Optimal) {
                Some(gap) => format!("{proved}, proved; it leaves a gap of {:.4} %", 100.0 * gap),
                None => format!("{proved}, proved: the solution is optimal"),
            }
        }
        (None, Some(bound)) if claimed.status() == Status::Optimal => {
            format!(
                "{bound} and the status \"optimal\" are claimed but unchecked; --proof FILE \
                 checks them"
            )
        }
        (None, Some(bound)) => format!("{bound} is claimed but unchecked; --proof FILE checks it"),
        (None, None) => "none is claimed".to_owned(),
    };
    let (sum, unit) = match (solved.problem().has_prices(), solved.problem().network().unit()) {
        (true, _) => ("cost", ""),
        (false, PowerUnit::Milliwatt) => ("power", " mW"),
        (false, _) => ("power", ""),
    };
    console::print(|out| {
        write!(out, "{}", mpb::describe_problem_in_full(solved.problem(), &solved.run().input))?;
        writeln!(out, "Solution     valid, with total {sum} {}{unit}", claimed.total_cost())?;
        writeln!(out, "Lower bound  {verdict}")
    })?;
    if arguments.excess { print_excess(&solved, arguments.time_limit) } else { Ok(()) }
}

fn print_excess(solved: &Solved, limit: Option<Duration>) -> Result<(), Failure> {
    let control = Control::default().with_interrupt(interrupt::install());
    let (shown, bar) =
        progress::show(control.clone(), "seeking the optimum".to_owned(), limit, "total");
    let mut solver = Solver::default().with_control(shown);
    if let Some(limit) = limit {
        solver = solver.with_time_limit(limit);
    }
    let excess = solver.excess(solved)?;
    drop(bar);
    console::print(|out| writeln!(out, "Excess       {excess}"))?;
    if control.stop_reason().is_some() {
        return Err(Failure::interrupted("the excess is as far as it was known"));
    }
    Ok(())
}

fn open_proof(path: &Path) -> Result<Box<dyn BufRead>, Failure> {
    if path == "-" {
        return Ok(Box::new(std::io::stdin().lock()));
    }
    let unreadable =
        |error| Failure::bad_input(format!("{}: cannot read it: {error}", path.display()));
    let mut reader = BufReader::new(File::open(path).map_err(unreadable)?);
    // A folder opens, and fails only when it is read.
    reader.fill_buf().map_err(unreadable)?;
    Ok(Box::new(reader))
}

fn failure_of_proof(path: &Path, error: &ProofError) -> Failure {
    let cause = format!("{}: {error}", path.display());
    match error.kind() {
        ProofErrorKind::Unchecked => Failure::unchecked(cause),
        ProofErrorKind::Damaged => Failure::damaged(cause),
        _ => Failure::rejected(cause),
    }
}
