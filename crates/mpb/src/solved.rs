//! A checked result, whether it was just found or read back.

use crate::error::Error;
use crate::given::Given;
use crate::instance::Instance;
use mpb_core::{Outcome, Plan, Problem, Proposal, StopReason, TracePoint};
use mpb_io::{
    AtomicFile, Rejection, ResultFormat, Run, SavedResult, SolutionFile, Verified, read_network,
    write_picture, write_result,
};
use std::io::{self, BufRead, Write};
use std::path::Path;

/// A problem, a solution that has passed the feasibility check, and how it came about.
#[derive(Clone, Debug)]
pub struct Solved {
    instance: Instance,
    outcome: Outcome,
    run: Run,
    notes: Vec<String>,
    trace: Option<Vec<TracePoint>>,
}

/// Reads a `result` and its `network`, and checks all that needs no proof. The problem's options,
/// and how to read the network, come from a whole JSON result. Any other [`SolutionFile`] is held
/// to the defaults; [`Solved::from_file`] takes any instance.
pub fn verify(network: impl AsRef<Path>, result: impl AsRef<Path>) -> Result<Solved, Error> {
    let file = SolutionFile::read(result)?;
    let given = Given::default();
    let reading = read_network(&network, &given.input_for(network.as_ref(), &file))?;
    let instance = given.instance_for(reading, &file)?;
    Solved::from_file(instance, &file)
}

impl Solved {
    pub(crate) fn new(instance: Instance, outcome: Outcome, run: Run, notes: Vec<String>) -> Self {
        Self { instance, outcome, run, notes, trace: None }
    }

    pub(crate) fn with_trace(self, trace: Option<Vec<TracePoint>>) -> Self {
        Self { trace, ..self }
    }

    /// Checks the solution in `file` against `instance`.
    pub fn from_file(instance: Instance, file: &SolutionFile) -> Result<Self, Error> {
        let Verified { outcome, notes, .. } = file.verify(instance.problem())?;
        let run = file.result().map_or_else(|| instance.run(), SavedResult::run);
        Ok(Self::new(instance, outcome, run, notes))
    }

    /// Checks powers or parents of your own against `instance`.
    pub fn from_proposal(instance: Instance, proposal: &Proposal) -> Result<Self, Error> {
        let problem = instance.problem();
        let accepted = proposal.check(problem).map_err(Rejection::from)?;
        let notes = accepted.note().into_iter().collect();
        let run = instance.run();
        let outcome = Outcome::new(problem, accepted.solution, None, StopReason::Finished)
            .map_err(Rejection::from)?;
        Ok(Self::new(instance, outcome, run, notes))
    }

    /// What was rounded, skipped or guessed in checking another program's solution.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn with_write_error(self, error: io::Error) -> Self {
        Self { outcome: self.outcome.with_write_error(error), ..self }
    }

    /// The problem, with its files.
    #[doc(hidden)]
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// What was solved.
    pub fn problem(&self) -> &Problem {
        self.instance.problem()
    }

    /// The solution, its lower bound and its status. Until [`Self::verify_proof`] has passed, the
    /// bound is the word of the method or of the file.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Each node's transmit power, hops, margin and role, and where the plan is weak.
    pub fn plan(&self) -> Plan<'_> {
        Plan::new(self.problem(), self.outcome.solution())
    }

    /// The method, its seed and its time.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// Each improvement of the total or the bound, and then the result; if the solver was
    /// [asked for that](crate::Solver::with_trace).
    pub fn trace(&self) -> Option<&[TracePoint]> {
        self.trace.as_deref()
    }

    /// Checks `proof` in exact arithmetic, and that it backs the bound and the status. It returns
    /// the outcome with the bound that was proved.
    pub fn verify_proof(&self, proof: impl BufRead) -> Result<Outcome, Error> {
        let proved = mpb_proof::check_proof(self.problem(), proof)?.lower_bound();
        Ok(SavedResult::verify_bound(self.problem(), &self.outcome, proved)?)
    }

    /// The same result with the bound that `proof` shows, as [`Self::verify_proof`] gives it.
    pub fn with_proof(self, proof: impl BufRead) -> Result<Self, Error> {
        Ok(Self { outcome: self.verify_proof(proof)?, ..self })
    }

    /// Writes the result, whole or not at all, in the format that the extension of `path` names:
    /// `json` (also if there is none), `csv`, `geojson`, `txt`, `svg`, `png` or `pdf`. It refuses
    /// to replace the network's file, or the proof or the checkpoint of its run.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let format = format_of(path)?;
        self.instance.files.ensure_free(path)?;
        let mut file = AtomicFile::create(path)?;
        self.write_to(&mut file, format)?;
        Ok(file.commit()?)
    }

    /// Draws the result with no title, as a figure for a paper.
    pub fn write_untitled(&self, writer: &mut dyn Write, format: ResultFormat) -> io::Result<()> {
        write_picture(writer, format, &self.plan(), None)
    }

    /// Writes the result to `writer`, which should be buffered.
    pub fn write_to(&self, writer: &mut dyn Write, format: ResultFormat) -> io::Result<()> {
        write_result(writer, format, self.problem(), &self.outcome, &self.run)
    }
}

fn format_of(path: &Path) -> io::Result<ResultFormat> {
    if path.extension().is_none() {
        return Ok(ResultFormat::Json);
    }
    ResultFormat::from_path(path).ok_or_else(|| {
        let endings = ".json, .csv, .geojson, .txt, .svg, .png or .pdf";
        let cause = format!("{} must end in {endings}", path.display());
        io::Error::new(io::ErrorKind::InvalidInput, cause)
    })
}
