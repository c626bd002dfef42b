//! The tables on the integer programs: their relaxations and their solve times.

use super::PaperExperiments;
use super::methods::{PROGRAMS, Program};
use crate::report::{Cell, Table};
use crate::scores::{Score, Scores, estimate};
use crate::statistics::{Estimate, mean};

pub(super) fn tables(experiments: &PaperExperiments, scores: &Scores) -> [Table; 4] {
    let bound = "The value of the LP relaxation, in percent of the optimum.";
    let forms = format!(
        "{bound} `mip` is the paper's incremental form; `flow` and `ordering`\n\
         are reconstructions of those of Das et al."
    );
    let time = format!(
        "HiGHS on one thread, on the first networks only. A run stopped at the limit of {} s \
         counts as that long.",
        experiments.mip_limit.as_secs_f64()
    );
    let [without, with, ..] = &PROGRAMS;
    [
        bounds(
            Table::new("cuts-bound", "The cuts (10) and the LP bound", bound),
            scores,
            &[("without cuts", without), ("with cuts", with)],
        ),
        times(
            Table::new("cuts-time", "The cuts (10) and the solve time", &time),
            scores,
            &PROGRAMS[..2],
        ),
        bounds(
            Table::new("formulations-bound", "The formulations and the LP bound", &forms),
            scores,
            &PROGRAMS.each_ref().map(|program| (program.label, program)),
        ),
        times(
            Table::new("formulations-time", "The formulations and the solve time", &time),
            scores,
            &PROGRAMS,
        ),
    ]
}

fn bounds(mut table: Table, scores: &Scores, columns: &[(&str, &Program)]) -> Table {
    let share = |score: &Score| score.share_of_best(|run| run.lower_bound);
    for &nodes in &scores.sizes {
        let estimate = |program: &Program| {
            let own = scores.of(program.relaxation, Some(nodes));
            estimate(&own, share).filter(|estimate| estimate.count == own.len())
        };
        let Some(Estimate { count, .. }) = estimate(columns[0].1) else { continue };
        let counts = [("nodes", nodes), ("networks", count)];
        let counts = counts.map(|(heading, count)| (heading.to_owned(), Cell::Count(count)));
        table.add_row(counts.into_iter().chain(columns.iter().map(|(heading, program)| {
            (format!("{heading} %"), Cell::MeanPercent(estimate(program)))
        })));
    }
    table
}

fn times(mut table: Table, scores: &Scores, programs: &[Program]) -> Table {
    let gap = |score: &&Score| Some(1.0 - score.runs[0].lower_bound? / score.total()?);
    let seconds = |score: &Score| Some(score.runs[0].seconds);
    for &Program { label, .. } in programs {
        let own = scores.of(label, None);
        let Some(first) = own.first() else { continue };
        table.add_row([
            ("method", label.into()),
            ("nodes", Cell::Count(first.nodes)),
            ("networks", Cell::Count(own.len())),
            ("proved", Cell::Count(own.iter().filter(|score| score.runs[0].is_proved()).count())),
            ("gap left %", Cell::Percent(mean(own.iter().filter_map(gap)))),
            ("seconds", Cell::Mean(estimate(&own, seconds))),
            (
                "longest",
                Cell::Number(own.iter().filter_map(|score| seconds(score)).reduce(f64::max)),
            ),
        ]);
    }
    table
}
