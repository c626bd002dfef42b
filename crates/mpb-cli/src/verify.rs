//! `mpb verify`.

use crate::flags::{self, ReadFlags};
use crate::problem_flags::ProblemFlags;
use crate::{Failure, console, output, progress};
use mpb::{Control, Error, PowerUnit, SavedResult, Solved, Status};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

/// A result and the network that it claims to solve.
#[derive(clap::Args)]
pub(crate) struct Claim {
    /// The network
    pub(crate) file: PathBuf,
    /// A JSON result; the problem's options, and how to read FILE, come from it
    pub(crate) result: PathBuf,
}

impl Claim {
    /// Reads both files, and checks all that needs no proof.
    pub(crate) fn check(&self) -> Result<Solved, Failure> {
        let saved = SavedResult::read(&self.result)?;
        let network = flags::read_network(&self.file, &saved.run().input)?;
        let has_factors = network.has_cost_factors();
        let solved =
            Solved::from_saved(network, &saved).map_err(|cause| rejection(&self.result, cause))?;
        if has_factors && !solved.problem().network().has_cost_factors() {
            console::tell(
                "note: the result has format 1, so it takes no account of the file's cost factors",
            );
        }
        Ok(solved)
    }
}

#[derive(clap::Args)]
#[command(
    after_help = "A problem or reading flag changes nothing here: the result must have been made with it."
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    claim: Claim,
    /// Also check the lower bound, against the proof that `mpb solve --proof` wrote
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

pub(crate) fn run(Arguments { claim, proof, problem, reading }: &Arguments) -> Result<(), Failure> {
    let inputs = [Some(&*claim.file), Some(&*claim.result), proof.as_deref()];
    output::keep_apart(&inputs.into_iter().flatten().collect::<Vec<_>>(), &[])?;
    let proof =
        proof.as_deref().map(|path| open_proof(path).map(|reader| (path, reader))).transpose()?;
    let solved = claim.check()?;
    let options = problem.options_for(solved.problem().network())?;
    if problem.rules_out(solved.problem().options().objective) {
        return Err(rejection(&claim.result, "the result was not made with --objective total"));
    }
    solved
        .ensure_made_with(&options, &problem.input(reading))
        .map_err(|cause| rejection(&claim.result, cause))?;
    let claimed = solved.outcome();
    let verdict = match (proof, claimed.lower_bound()) {
        (Some((path, reader)), _) => {
            let _bar =
                progress::show(Control::default(), "checking the proof".to_owned(), None, "");
            let backed = solved.verify_proof(reader).map_err(|cause| match cause {
                Error::Proof(_) => rejection(path, cause),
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
                "{bound} and the status \"optimal\" are claimed but unchecked; --proof FILE checks them"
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
    Ok(console::print(|out| {
        write!(out, "{}", mpb::describe_problem_in_full(solved.problem(), &solved.run().input))?;
        writeln!(out, "Solution     valid, with total {sum} {}{unit}", claimed.total_power())?;
        writeln!(out, "Lower bound  {verdict}")
    })?)
}

fn open_proof(path: &Path) -> Result<Box<dyn BufRead>, Failure> {
    if path == "-" {
        return Ok(Box::new(std::io::stdin().lock()));
    }
    // A folder opens, and fails only when it is read.
    let opened = File::open(path)
        .map(BufReader::new)
        .and_then(|mut reader| reader.fill_buf().map(drop).map(|()| reader));
    let unreadable =
        |error| Failure::bad_input(format!("{}: cannot read it: {error}", path.display()));
    Ok(Box::new(opened.map_err(unreadable)?))
}

fn rejection(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::rejected(format!("{}: {cause}", path.display()))
}
