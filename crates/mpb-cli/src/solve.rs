//! `mpb solve`.

use crate::flags::{self, Flags, OfBoth};
use crate::output::{self, Output};
use crate::{Failure, console, interrupt, plot, progress, reading, solver_log};
use mpb::{
    Control, Feature, Given, Method, Outcome, PowerUnit, Problem, ResultFormat, SolutionFile,
    Solved, Solver, Start, Status, StopReason, message,
};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The network: a table of positions or links or a cost matrix, as text, .xlsx, .ods, JSON or
    /// Python values; GeoJSON, KML, KMZ or GPX; GraphML; TSPLIB or .dzn; ns-2, Cooja, TOSSIM or k7.
    /// Text may be gzipped, and - is standard input
    file: PathBuf,
    /// auto, exact, mip, search, sa, bip, mst, random-tree, acs, cluster-merge, ewma, rbop,
    /// internal-nodes or evolutionary. A heuristic can take post-optimisers, as in bip+sweep,
    /// bip+prune or sa+1-shrink
    #[arg(long, short, value_name = "M", default_value_t)]
    method: Method,
    /// Finish within this time, reading and writing included [default: 10 for auto, else none]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    /// Seeds every random choice
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(default_value_t = mpb::DEFAULT_SEED)]
    seed: u64,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<usize>,
    /// Start from a result or any solution that `mpb verify` takes, and keep it unless something is
    /// cheaper. It is repaired if the network has since gained or lost nodes
    #[arg(long, value_name = "RESULT")]
    start: Option<PathBuf>,
    /// exact: save the search here, every minute and at any stop; the same command resumes
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Save the result as .json, .csv, .geojson or .txt
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    out: Option<PathBuf>,
    /// Draw the result as .svg, .png or .pdf
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,
    /// Leave out the picture's title
    #[arg(long, requires = "plot", help_heading = "Output")]
    no_title: bool,
    /// Write a proof of the lower bound, for `mpb verify`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    proof: Option<PathBuf>,
    /// Write a row of seconds,total_cost,lower_bound at each improvement, and at the end
    #[arg(long, value_name = "FILE.csv", help_heading = "Output")]
    trace: Option<PathBuf>,
    /// auto, exact: print the bound, the best total and the size of the tree as the search goes
    #[arg(long, help_heading = "Output")]
    log: bool,
    #[command(flatten)]
    flags: Flags<OfBoth>,
}

pub(crate) fn run(arguments: &Arguments, started: Instant) -> Result<(), Failure> {
    let method = &arguments.method;
    let methods = std::slice::from_ref(method);
    for (feature, is_given) in [
        (Feature::Start, arguments.start.is_some()),
        (Feature::Proof, arguments.proof.is_some()),
        (Feature::Log, arguments.log),
    ] {
        if is_given {
            feature.require(methods)?;
        }
    }
    let given = arguments.flags.given()?;
    let mut settings = given.settings(&Given::default(), methods)?.with_seed(arguments.seed);
    settings.checkpoint = arguments.checkpoint.clone();
    settings.validate_for(methods)?;
    let targets = arguments.targets(&given)?;
    let instance = reading::read_instance(&arguments.file, &given)?;
    output::keep_apart_from(&instance, &arguments.outputs())?;
    let problem = instance.problem();
    method.ensure_honours(problem)?;

    if targets.iter().any(|(_, format)| !format.suits(problem)) {
        return Err(Failure::bad_input(
            "GeoJSON needs a network of latitudes and longitudes; use .json or .csv",
        ));
    }

    let start = arguments.start.as_deref().map(|path| read_start(path, problem)).transpose()?;

    // From here on there are temporary files, which an unhandled Ctrl-C would leave behind.
    let control = Control::default()
        .with_interrupt(interrupt::install())
        .with_threads(arguments.threads.unwrap_or(0));
    let open = |&(path, format): &(&Path, _)| Ok((Output::open(path)?, format));
    let outputs = targets.iter().map(open).collect::<Result<Vec<_>, Failure>>()?;
    let trace = arguments.trace.as_deref().map(Output::open).transpose()?;
    let limit = arguments.time_limit.or(method.default_time_limit());
    let time_left = limit.map(|limit| limit.saturating_sub(started.elapsed()));
    let (control, bar) = if arguments.log {
        solver_log::switch_on();
        (control, None)
    } else {
        progress::show(control, method.to_string(), time_left, &unit_name(problem))
    };
    let mut solver = Solver::new(method.clone())
        .with_settings(settings)
        .with_control(control)
        .with_clock_start(started)
        .with_trace(trace.is_some())
        .with_outputs(targets.iter().map(|target| target.1).collect::<Vec<_>>());
    if let Some(limit) = limit {
        solver = solver.with_time_limit(limit);
    }
    if let Some(start) = start {
        solver = solver.with_start(start);
    }
    let solved = match &arguments.proof {
        Some(path) => solver.solve_with_proof_file(&instance, path),
        None => solver.solve(&instance),
    };
    drop(bar);
    let solved = solved.map_err(|error| match error {
        // The proof's path was refused, before any work.
        mpb::Error::Io(_) => Failure::bad_input(error),
        _ => error.into(),
    })?;

    deliver(outputs, &solved, arguments.no_title)?;
    if let Some(output) = trace {
        output.write(|writer| mpb::write_trace(writer, solved.trace().unwrap_or_default()))?;
    }
    let outcome = solved.outcome();
    if outcome.stop_reason() == StopReason::Interrupted {
        let resume = if arguments.checkpoint.is_some() { "; the same command resumes" } else { "" };
        return Err(Failure::interrupted(format!(
            "the result is the best solution so far{resume}"
        )));
    }
    if arguments.checkpoint.is_some() && outcome.status() != Status::Optimal {
        console::tell(match outcome.stop_reason() {
            StopReason::Finished => {
                "this part is finished: `mpb checkpoint join` adds it to the whole"
            }
            StopReason::GapLimit => "not proved optimal: a smaller --gap resumes",
            StopReason::Target => "not proved optimal: a lower --target resumes",
            _ => "not proved optimal: the same command resumes",
        });
    }
    if arguments.proof.is_some() && outcome.lower_bound().is_none() {
        console::tell(format!(
            "note: a proof covers at most {} nodes, so no bound is claimed; without --proof there \
             is one",
            mpb::PROOF_MAX_NODES
        ));
    }
    let is_as_asked = matches!(outcome.stop_reason(), StopReason::GapLimit | StopReason::Target);
    let is_settled = outcome.status() == Status::Optimal || is_as_asked;
    if *method == Method::default() && !is_settled {
        console::tell(advice(outcome, limit.unwrap_or_default(), arguments.out.as_deref()));
    }
    Ok(())
}

fn read_start(path: &Path, problem: &Problem) -> Result<Start, Failure> {
    let unfit = |cause| {
        let advice = "leave out --start to plan afresh";
        Failure::bad_input(message!("--start {}: {}; {advice}", path.display().to_string(), cause))
    };
    let start = Start::from_file(&SolutionFile::read(path)?, problem).map_err(unfit)?;
    console::tell_notes(start.notes());
    Ok(start)
}

impl Arguments {
    fn outputs(&self) -> [Option<&Path>; 5] {
        [&self.out, &self.plot, &self.proof, &self.checkpoint, &self.trace].map(Option::as_deref)
    }

    /// Each path to write and its format. The last is standard output.
    fn targets(&self, given: &Given) -> Result<Vec<(&Path, ResultFormat)>, Failure> {
        let [out, plot, proof, checkpoint, trace] = self.outputs();
        let standard = Path::new("-");
        for (flag, path) in [("--proof", proof), ("--checkpoint", checkpoint), ("--trace", trace)] {
            if path.is_some_and(output::is_standard) {
                return Err(Failure::bad_input(format!(
                    "{flag} needs a file, not standard output"
                )));
            }
        }
        let mut inputs: Vec<&Path> = given.files().chain([&*self.file]).collect();
        output::keep_apart(
            &inputs,
            &[out, plot, proof, checkpoint, trace, self.json.then_some(standard)],
        )?;
        if let Some(start) = &self.start {
            // A result may replace the one that it started from.
            inputs.push(start);
            output::keep_apart(&inputs, &[plot, proof, checkpoint, trace])?;
        }
        let mut targets = Vec::new();
        if let Some(path) = out {
            targets.push((
                path,
                output::result_format("--out", path, &["json", "csv", "geojson", "txt"])?,
            ));
        }
        if let Some(path) = plot {
            targets.push((path, output::result_format("--plot", path, plot::EXTENSIONS)?));
        }
        targets.sort_by_key(|(path, _)| output::is_standard(path));
        if !targets.iter().any(|(path, _)| output::is_standard(path)) {
            targets.push((
                standard,
                if self.json { ResultFormat::Json } else { ResultFormat::Report },
            ));
        }
        Ok(targets)
    }
}

/// Writes every output that can be written. If the saved result is not among them, standard output
/// takes the whole of it in place of the summary.
fn deliver(
    outputs: Vec<(Output, ResultFormat)>,
    solved: &Solved,
    no_title: bool,
) -> Result<(), Failure> {
    let mut errors = solved.outcome().write_errors().to_vec();
    let mut is_unsaved = false;
    for (output, format) in outputs {
        let is_rescue = is_unsaved && format == ResultFormat::Report;
        let format = if is_rescue { ResultFormat::Json } else { format };
        let write =
            if no_title && format.is_picture() { Solved::write_untitled } else { Solved::write_to };
        match output.write(|writer| write(solved, writer, format)) {
            Ok(()) if is_rescue => {
                errors.push("the result went to standard output as JSON instead".to_owned())
            }
            Ok(()) => {}
            Err(error) => {
                is_unsaved |= !format.is_picture();
                errors.push(error.to_string());
            }
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(Failure::failed(errors.join("; "))) }
}

/// The unit of a total, as short as it can be said.
fn unit_name(problem: &Problem) -> String {
    match (problem.has_prices(), problem.network().unit(), problem.options().kappa) {
        (true, ..) => "cost".to_owned(),
        (_, PowerUnit::Milliwatt, _) => "mW".to_owned(),
        (.., Some(kappa)) => format!("distance^{kappa}"),
        (.., None) => "link cost".to_owned(),
    }
}

/// How to get further than `auto` did within `limit`.
fn advice(outcome: &Outcome, limit: Duration, out: Option<&Path>) -> String {
    /// Beyond this, most of a gap is the bound's weakness, which no time will mend.
    const NODES_IN_REACH_OF_PROOF: usize = 500;
    let longer = (limit.as_secs_f64() * 10.0).ceil().max(10.0);
    let resume = match out.filter(|path| ResultFormat::from_path(path) == Some(ResultFormat::Json))
    {
        Some(path) => format!("--start {} carries on from this tree", path.display()),
        None => "--start carries on from a result saved with --out".to_owned(),
    };
    let is_in_reach = outcome.solution().costs().len() <= NODES_IN_REACH_OF_PROOF;
    let gain = if is_in_reach { "close the gap" } else { "find a better tree" };
    format!("not proved optimal: --time-limit {longer} may {gain}; {resume}")
}
