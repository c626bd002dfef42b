//! `mpb verify`.

use crate::flags::{self, ReadFlags};
use crate::problem_flags::ProblemFlags;
use crate::{Failure, console, interrupt, output, progress};
use mpb::{
    Control, Error, Instance, PowerUnit, Problem, ProofError, ProofErrorKind, SavedResult,
    SolutionFile, Solved, Solver, Status,
};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) const FLAGS_OF_A_CLAIM: &str = "For a table, the problem and reading flags say what it \
    solves. A JSON result says so itself, and must have been made with any that are given.";

/// A solution and the network that it claims to solve.
#[derive(clap::Args)]
pub(crate) struct Claim {
    /// The network
    pub(crate) file: PathBuf,
    /// A JSON result, which holds the problem's options; or a table of id,power or of id,parent,
    /// as text or JSON
    #[arg(value_name = "SOLUTION")]
    pub(crate) result: PathBuf,
}

impl Claim {
    /// Reads both files, and checks all that needs no proof. The flags make the problem, unless
    /// the solution is a whole result, which must then agree with them.
    pub(crate) fn check(
        &self,
        flags: &ProblemFlags,
        reading: &ReadFlags,
    ) -> Result<Solved, Failure> {
        let (file, input) = (SolutionFile::read(&self.result)?, flags.input(reading));
        let problem = match file.result() {
            Some(saved) => self.problem_of(saved)?,
            None => flags.read(&self.file, &input)?,
        };
        let instance =
            Instance::new(problem).with_file(self.file.display().to_string(), input.clone());
        let rejected = |cause| rejection(&self.result, cause);
        let solved = Solved::from_file(instance, &file).map_err(rejected)?;
        solved.notes().iter().for_each(|note| console::tell(format_args!("note: {note}")));
        if let Some(flag) = flags.ruling_out(solved.problem().options()) {
            return Err(rejection(&self.result, format!("the result was not made with {flag}")));
        }
        let options = flags.options_for(solved.problem().network())?;
        solved.ensure_made_with(&options, &input).map_err(rejected)?;
        Ok(solved)
    }

    fn problem_of(&self, saved: &SavedResult) -> Result<Problem, Failure> {
        let as_read = flags::read_network(&self.file, &saved.run().input)?;
        let problem =
            saved.problem(as_read.clone()).map_err(|cause| rejection(&self.result, cause))?;
        if as_read.has_cost_factors() && !problem.network().has_cost_factors() {
            console::tell(
                "note: the result has format 1, so it takes no account of the file's cost factors",
            );
        }
        let is_barred = |node| as_read.never_relays(node) && !problem.is_source(node);
        if problem.nodes().any(|node| is_barred(node) && problem.may_relay(node)) {
            console::tell(
                "note: the result has format 1 or 2, so it takes no account of the file's relay column",
            );
        }
        Ok(problem)
    }
}

#[derive(clap::Args)]
#[command(after_help = FLAGS_OF_A_CLAIM)]
pub(crate) struct Arguments {
    #[command(flatten)]
    claim: Claim,
    /// Also check the lower bound, against the proof that `mpb solve --proof` wrote
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Also seek the optimum, and say how far above it the solution is
    #[arg(long, visible_alias = "optimum")]
    excess: bool,
    /// How long to seek it; if it is not proved by then, the excess is a range [default: 10]
    #[arg(long, value_name = "SECONDS", requires = "excess", allow_negative_numbers = true, value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { claim, proof, problem, reading, .. } = arguments;
    let inputs = [Some(&*claim.file), Some(&*claim.result), proof.as_deref()];
    output::keep_apart(&inputs.into_iter().flatten().collect::<Vec<_>>(), &[])?;
    let proof =
        proof.as_deref().map(|path| open_proof(path).map(|reader| (path, reader))).transpose()?;
    let solved = claim.check(problem, reading)?;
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
    let solver = Solver::default().with_control(shown);
    let excess = limit.into_iter().fold(solver, Solver::with_time_limit).excess(solved)?;
    drop(bar);
    console::print(|out| writeln!(out, "Excess       {excess}"))?;
    control
        .stop_reason()
        .map_or(Ok(()), |_| Err(Failure::interrupted("the excess is as far as it was known")))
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

fn failure_of_proof(path: &Path, error: &ProofError) -> Failure {
    let cause = format!("{}: {error}", path.display());
    match error.kind() {
        ProofErrorKind::Unchecked => Failure::unchecked(cause),
        ProofErrorKind::Damaged => Failure::damaged(cause),
        _ => Failure::rejected(cause),
    }
}

fn rejection(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::rejected(format!("{}: {cause}", path.display()))
}
