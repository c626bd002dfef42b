//! The paper's tables and figure, and those that we add.

use super::columns::{BEST_BOUND, BEST_KNOWN, BIP, excess, improvement, mean_power};
use super::methods::{
    ANY_LEVEL, ANY_LEVEL_PRUNED, ANY_LEVEL_PRUNING, CITED, COMPARED, FROM_MST, FROM_RANDOM_TREE,
    PRUNING, SWEEPING, TUNED, is_program, tuned_flags,
};
use super::{PaperExperiments, SIDE, formulations, published};
use crate::Run;
use crate::reference::Reference;
use crate::report::{Axis, Cell, Chart, Line, Point, Report, Series, Table};
use crate::scores::{Score, Scores, methods_of};
use crate::statistics::{Estimate, mean, trend};
use crate::summary::{self, comparison_cells, percent_point};

const SWEEPS: &str =
    "`+prune` is the paper's sweep and `+sweep` is ours; the published figure stands under both.";

pub(super) fn report(experiments: &PaperExperiments, runs: &[Run]) -> Report {
    let all: Vec<&Run> = runs.iter().collect();
    // The integer programs run on fewer networks, and must not narrow the heuristics' means.
    let (programs, heuristics): (Vec<_>, Vec<_>) =
        methods_of(runs).into_iter().partition(|label| is_program(label));
    let scores = &Scores::new(&all, &heuristics);
    let mut tables =
        vec![table_two(scores), table_three(scores), table_four(scores), excesses(scores)];
    tables.extend([moves(scores), tuning(scores), cited(scores), starts(scores)]);
    tables.extend(formulations::tables(experiments, &Scores::new(&all, &programs)));
    tables.push(networks(experiments, runs));
    let mut charts = vec![figure_five(scores)];
    charts.extend(summary::charts(scores, &COMPARED));
    let preface = format!(
        "{} uniform networks of each size in a {SIDE} x {SIDE} square, at kappa 2. The paper's own networks are not published.\n{}",
        experiments.networks,
        summary::preface(&all),
    );
    Report {
        name: "tables",
        title: "The paper's experiments",
        preface,
        tables,
        charts,
        plot_names: &["figure-5", "excess-by-size", "quality-against-time"],
        files: Default::default(),
        has_titles: true,
    }
}

/// For each size, a row of ours and one of the paper's, each unless its first column is blank.
fn beside_the_paper(
    mut table: Table,
    scores: &Scores,
    columns: &[&str],
    ours: impl Fn(&str, usize) -> Cell,
    printed: impl Fn(&str, usize) -> Cell,
) -> Table {
    for &nodes in &scores.sizes {
        for (source, cell) in [("ours", &ours as &dyn Fn(&str, usize) -> Cell), ("paper", &printed)]
        {
            let cells: Vec<_> =
                columns.iter().map(|&column| (column, cell(column, nodes))).collect();
            if !cells[0].1.is_blank() {
                table.add_row(
                    [("nodes", Cell::Count(nodes)), ("source", source.into())]
                        .into_iter()
                        .chain(cells),
                );
            }
        }
    }
    table
}

fn mean_powers(table: Table, scores: &Scores, columns: &[&str]) -> Table {
    let printed =
        |column: &str, nodes| Cell::Mean(Estimate::of(published::mean_power(column, nodes)));
    beside_the_paper(
        table,
        scores,
        columns,
        |column, nodes| mean_power(scores, column, nodes),
        printed,
    )
}

fn table_two(scores: &Scores) -> Table {
    let note = "Mean tree power of the annealing with a sweep at each iteration, and without as in section IV-B.\n\
                Pruning is the paper's sweep and sweeping is ours. The published figures stand under each reading.";
    let columns = [SWEEPING, PRUNING, "sa", ANY_LEVEL_PRUNING, ANY_LEVEL];
    mean_powers(Table::new("table-2", "Table II", note), scores, &columns)
}

fn table_three(scores: &Scores) -> Table {
    let note = &format!(
        "Mean tree power. The mean optimum lies between the last two columns, which agree where every network is proved.\n{SWEEPS}"
    );
    let columns = [&COMPARED[..], &[BEST_KNOWN, BEST_BOUND]].concat();
    mean_powers(Table::new("table-3", "Table III", note), scores, &columns)
}

fn table_four(scores: &Scores) -> Table {
    let note = format!("Improvement in mean tree power over BIP, in percent.\n{SWEEPS}");
    let columns = [&COMPARED[1..], &[BEST_KNOWN, BEST_BOUND]].concat();
    improvements(Table::new("table-4", "Table IV", &note), scores, &columns)
}

fn moves(scores: &Scores) -> Table {
    let note = "Improvement in mean tree power over BIP, in percent, when a move lowers its node by one level, as\n\
                section IV-B says, and when it lowers it to any level. The published figures stand under both.";
    let columns = ["sa", ANY_LEVEL, "sa+prune", ANY_LEVEL_PRUNED, BEST_KNOWN];
    improvements(Table::new("moves", "The annealing's move", note), scores, &columns)
}

fn tuning(scores: &Scores) -> Table {
    let note = format!(
        "Mean excess over the optimum or best known total, and mean seconds, of `sa+sweep` as in Table I and\n\
         tuned: `{}`.",
        tuned_flags()
    );
    let mut table = Table::new("tuned", "The annealing, tuned", &note);
    for &nodes in &scores.sizes {
        let seconds = |method| Cell::Mean(scores.estimate(method, Some(nodes), Score::seconds));
        table.add_row([
            ("nodes", Cell::Count(nodes)),
            ("as published %", excess(scores, "sa+sweep", nodes)),
            ("as published seconds", seconds("sa+sweep")),
            ("tuned %", excess(scores, TUNED, nodes)),
            ("tuned seconds", seconds(TUNED)),
            ("search %", excess(scores, "search", nodes)),
            ("search seconds", seconds("search")),
        ]);
    }
    table
}

fn cited(scores: &Scores) -> Table {
    let note = "Mean excess over the optimum or best known total, in percent, of the methods that the paper gives no\n\
                figures for, and of the annealing with the other move. `mst` is Prim's; the next four are reconstructions.";
    let mut table = Table::new("cited", "Excess of the other methods", note);
    for &nodes in &scores.sizes {
        let methods = CITED.into_iter().chain([ANY_LEVEL, ANY_LEVEL_PRUNED]);
        let cells: Vec<_> = methods.map(|method| (method, excess(scores, method, nodes))).collect();
        if cells.iter().any(|(_, cell)| !cell.is_blank()) {
            table.add_row([("nodes", Cell::Count(nodes))].into_iter().chain(cells));
        }
    }
    table
}

fn improvements(table: Table, scores: &Scores, columns: &[&str]) -> Table {
    beside_the_paper(
        table,
        scores,
        columns,
        |column, nodes| Cell::MeanPercent(improvement(scores, column, nodes)),
        |column, nodes| Cell::MeanPercent(Estimate::of(published::improvement(column, nodes))),
    )
}

fn excesses(scores: &Scores) -> Table {
    let note = "Mean excess over each network's optimum, in percent. Where that is not proved the best known total\n\
                stands in, so the true excess is at least this. `gap` is how far the bound is below that total.";
    let mut table = Table::new("excess", "Excess over the optimum", note);
    for &nodes in &scores.sizes {
        let references: Vec<_> =
            scores.compared(BIP, Some(nodes)).iter().map(|score| score.reference).collect();
        let gaps = references.iter().filter_map(|it| Some(1.0 - it.best_bound? / it.best_known?));
        let first = [
            ("nodes", Cell::Count(nodes)),
            ("networks", Cell::Count(references.len())),
            ("proved", Cell::Count(references.iter().filter(|it| it.optimum.is_some()).count())),
            ("gap %", Cell::Percent(mean(gaps))),
        ];
        let excess = |method| (method, excess(scores, method, nodes));
        table.add_row(first.into_iter().chain(COMPARED.map(excess)));
    }
    table
}

fn starts(scores: &Scores) -> Table {
    let note = "How much less power `sa+sweep` takes from BIP than from another start, on the same \
         networks.";
    let mut table = Table::new("starts", "The annealing's start", note);
    for (start, label) in [("mst", FROM_MST), ("random-tree", FROM_RANDOM_TREE)] {
        for &nodes in &scores.sizes {
            let Some(comparison) = scores.compare("sa+sweep", label, Some(nodes)) else { continue };
            let names = [("against", start.into()), ("nodes", Cell::Count(nodes))];
            table.add_row(names.into_iter().chain(comparison_cells(&comparison)));
        }
    }
    table
}

/// The networks as a benchmark set: how to make each, and what is known of it.
fn networks(experiments: &PaperExperiments, runs: &[Run]) -> Table {
    let mut table = Table::new("networks", "Networks", "");
    table.is_for_reading = false;
    let references = Reference::of_networks(runs);
    for subject in experiments.study().subjects {
        let Some(reference) = references.get(&subject.name) else { continue };
        table.add_row([
            ("network", subject.name.as_str().into()),
            ("nodes", Cell::Count(subject.nodes)),
            ("side", Cell::Number(Some(SIDE))),
            ("seed", Cell::Number(subject.seed().map(|seed| seed as f64))),
            ("total power", Cell::Number(reference.best_known)),
            ("kind", if reference.optimum.is_some() { "proved" } else { BEST_KNOWN }.into()),
            ("lower bound", Cell::Number(reference.best_bound)),
        ]);
    }
    table
}

fn figure_five(scores: &Scores) -> Chart {
    let series = |label: &str, share: &dyn Fn(usize) -> Option<Estimate>| {
        let point = |&nodes: &usize| Some(percent_point(nodes as f64, share(nodes)?));
        let points: Vec<Point> = scores.sizes.iter().filter_map(point).collect();
        let places: Vec<_> = points.iter().map(|point| (point.x, point.y)).collect();
        let line = trend(&places)
            .map_or(Line::Straight, |(intercept, slope)| Line::Trend(intercept, slope));
        Series::new(label, points, line)
    };
    let ours = |label| series(label, &|nodes| improvement(scores, label, nodes));
    let all = vec![
        ours("sa+sweep"),
        ours("sa+prune"),
        ours(ANY_LEVEL_PRUNED),
        series("as published", &|nodes| Estimate::of(published::improvement("sa+prune", nodes))),
        series("optimum or best known", &|nodes| improvement(scores, BEST_KNOWN, nodes)),
    ];
    Chart::new("figure-5", "Fig. 5: improvement over BIP, with linear trends", all)
        .across("nodes", Axis::Sizes)
        .upwards("improvement in mean tree power (%)")
}
