//! Running a study from the command line: threads, shard, progress and Ctrl-C.

use crate::{Failure, console, interrupt, output};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use mpb::Control;
use mpb_bench::{Run, Shard, Study, StudyProgress};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// How often a log, which has no bar, gets a line of progress.
const LOG_INTERVAL: Duration = Duration::from_secs(15);

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub(super) struct SessionFlags {
    /// Make this many runs at a time [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<usize>,
    /// Run only part K of N, counted from 1, for `mpb bench merge` to join
    #[arg(long, value_name = "K/N", default_value_t)]
    pub(super) shard: Shard,
    /// Keep every network, solution and proof here, for `mpb bench verify`
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// Record how each run improves, for plots of convergence
    #[arg(long)]
    trace: bool,
    /// Make the runs that failed earlier again, as after mending a program
    #[arg(long)]
    retry_failed: bool,
    /// Make all the runs of these methods again, as after changing them
    #[arg(long, value_name = "LABEL,..", value_delimiter = ',')]
    redo: Vec<String>,
    /// Keep the rows of these programs without replaying any, as when their results depend on the
    /// clock
    #[arg(long, value_name = "LABEL,..", value_delimiter = ',')]
    unchanged: Vec<String>,
}

impl SessionFlags {
    /// Runs `study` to its end. Failed runs are told of, and are a failure only if all fail.
    pub(super) fn run(&self, mut study: Study, out: &Path) -> Result<Vec<Run>, Failure> {
        if out.iter().next().is_some_and(|first| output::is_standard(Path::new(first))) {
            return Err(Failure::bad_input(
                "--out cannot be standard output: a study needs a file to resume from",
            ));
        }
        study.shard = self.shard;
        study.keep = self.keep.clone();
        study.keeps_traces = self.trace;
        study.retries_failures = self.retry_failed;
        study.redo = self.redo.iter().map(|label| label.trim().to_owned()).collect();
        study.unchanged = self.unchanged.iter().map(|label| label.trim().to_owned()).collect();
        let control = Control::default().with_interrupt(interrupt::install());
        let control = control.with_threads(self.threads.unwrap_or(0));
        let style = ProgressStyle::with_template("{bar:30} {msg}").expect("a valid template");
        let bar = ProgressBar::no_length().with_style(style);
        let last_line = Mutex::new(None);
        let runs = study.run(out, &control, |progress| show(progress, &bar, &last_line));
        bar.finish_and_clear();
        let runs = runs?;
        let name = out.display();
        if control.stop_reason().is_some() {
            let but = if self.redo.is_empty() { "" } else { ", without --redo" };
            let kept =
                format!("{name} has {} finished runs; the same command resumes{but}", runs.len());
            return Err(Failure::interrupted(kept));
        }
        console::tell(format!("{name}: {} runs", runs.len()));
        tell_of_failures(&runs)?;
        Ok(runs)
    }
}

/// It is an error if no run has a total.
fn tell_of_failures(runs: &[Run]) -> Result<(), Failure> {
    let warnings = mpb_bench::warnings(runs);
    if !runs.is_empty() && runs.iter().all(|run| run.total_power.is_none()) {
        return Err(Failure::failed(format!("all runs failed: {}", warnings.join("; "))));
    }
    for warning in warnings {
        console::tell(format!("warning: {warning}"));
    }
    Ok(())
}

fn show(progress: StudyProgress, bar: &ProgressBar, last_line: &Mutex<Option<Instant>>) {
    let StudyProgress { runs_done, runs, steps_left, time_left, is_replaying, .. } = progress;
    if is_replaying {
        return console::tell(format!(
            "replaying {steps_left} stored runs, to see that they repeat"
        ));
    }
    let left = time_left.map(|left| format!(", about {} left", HumanDuration(left)));
    let line = format!("{runs_done} of {runs} runs{}", left.unwrap_or_default());
    if !bar.is_hidden() {
        bar.set_length(runs as u64);
        bar.set_position(runs_done as u64);
        bar.set_message(line);
    } else if let Ok(mut last) = last_line.lock()
        && last.is_none_or(|last| last.elapsed() >= LOG_INTERVAL)
    {
        *last = Some(Instant::now());
        console::tell(line);
    }
}
