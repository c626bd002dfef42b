//! A line on the terminal with the best total, the bound and the gap so far.

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use mpb::{Control, Progress};
use std::fmt::Write;
use std::io::IsTerminal;
use std::sync::{Arc, Mutex};
use std::time::Duration;

const REDRAW: Duration = Duration::from_millis(120);

/// Shows the progress that `control` hears of, until the returned bar is dropped. Away from a
/// terminal it costs nothing.
pub(crate) fn show(
    control: Control,
    activity: String,
    limit: Option<Duration>,
    unit: &str,
) -> (Control, Option<ProgressBar>) {
    if !std::io::stderr().is_terminal() {
        return (control, None);
    }
    let latest = Arc::new(Mutex::new(None));
    let heard = Arc::clone(&latest);
    let unit = unit.to_owned();
    let figures = move |state: &ProgressState, line: &mut dyn Write| {
        let limit =
            limit.map(|limit| format!(" of {:.1}", limit.as_secs_f64())).unwrap_or_default();
        let progress = latest
            .lock()
            .ok()
            .and_then(|latest| *latest)
            .map(|it| describe(it, &unit))
            .unwrap_or_default();
        write!(line, "{activity}  {:.1}{limit} s{progress}", state.elapsed().as_secs_f64()).ok();
    };
    let style = ProgressStyle::with_template("{spinner} {figures}").expect("a valid template");
    let bar = ProgressBar::new_spinner().with_style(style.with_key("figures", figures));
    let bar = bar.with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(REDRAW);
    let listener = move |progress| {
        // A method may report from a hot loop on every thread, and must not wait on the terminal.
        if let Ok(mut latest) = heard.try_lock() {
            *latest = Some(progress);
        }
    };
    (control.with_listener(listener), Some(bar))
}

fn describe(progress: Progress, unit: &str) -> String {
    let total = progress.total_cost;
    let figure = |value: f64| {
        if (0.01..1e7).contains(&total) { format!("{value:.5}") } else { format!("{value:.5e}") }
    };
    match progress.lower_bound.filter(|_| total > 0.0) {
        Some(bound) => {
            let gap = 100.0 * (1.0 - bound / total).max(0.0);
            format!("  best {} ({unit})  bound {}  gap {gap:.2} %", figure(total), figure(bound))
        }
        None => format!("  best {} ({unit})", figure(total)),
    }
}
