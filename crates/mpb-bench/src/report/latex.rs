//! A table as a LaTeX `tabular`.

mod text;

use super::{Cell, OnNetwork, Spread, Table};
use text::escaped;

/// A `tabular` cannot break across pages, so a longer table becomes several.
const ROWS_ON_A_PAGE: usize = 40;

/// For `\input` in a document with any packages or none. The title and the note are comments.
pub(super) fn tabular(table: &Table) -> String {
    let table = table.for_people();
    let comments = [table.title].into_iter().chain(table.note.lines());
    let comments: String = comments.map(|line| format!("% {line}\n")).collect();
    let pages: Vec<String> = table.rows.chunks(ROWS_ON_A_PAGE).map(page).collect();
    comments + &pages.join("\n")
}

fn page(rows: &[Vec<(String, Cell)>]) -> String {
    let alignment = |(_, cell): &(String, Cell)| if let Cell::Text(_) = cell { 'l' } else { 'r' };
    let alignments: String = rows[0].iter().map(alignment).collect();
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let mut text = format!("\\begin{{tabular}}{{{alignments}}}\n\\hline\n");
    text += &line(rows[0].iter().map(|(heading, _)| escaped(heading)).collect());
    text += "\\hline\n";
    for row in rows {
        text += &line(row.iter().map(|(_, cell)| typeset(cell)).collect());
    }
    text + "\\hline\n\\end{tabular}\n"
}

fn typeset(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => escaped(text),
        Cell::Spread(spread) => typeset_spread(*spread),
        Cell::OnNetwork(own) => typeset_on_network(*own),
        _ => cell.shown().split(' ').map(typeset_word).collect::<Vec<_>>().join(" "),
    }
}

fn typeset_spread(spread: Spread) -> String {
    let [mean, margin, best] = spread.shown().map(|it| it.as_deref().map(typeset_word));
    let Some(mut text) = mean else {
        return typeset_word("-") + if spread.lacks_runs { r"$^\dagger$" } else { "" };
    };
    if spread.is_least {
        let for_powers_of_ten = if text.contains('$') { r"\boldmath" } else { "" };
        text = format!(r"\textbf{{{for_powers_of_ten}{text}}}");
    }
    let margin = margin.map(|margin| format!(r"$\pm${margin}"));
    let best = best.map(|best| format!("({best})"));
    let small: Vec<String> = margin.into_iter().chain(best).collect();
    if small.is_empty() { text } else { format!(r"{text} {{\scriptsize {}}}", small.join(" ")) }
}

fn typeset_on_network(own: OnNetwork) -> String {
    let total = typeset(&Cell::Number(own.total));
    match own.excess {
        Some(_) => format!(r"{total} {{\scriptsize ({})}}", typeset(&Cell::Percent(own.excess))),
        None => total,
    }
}

fn typeset_word(word: &str) -> String {
    match (word, word.split_once('e')) {
        ("-", _) => "--".to_owned(),
        ("±", _) => r"$\pm$".to_owned(),
        _ if !word.parse().is_ok_and(f64::is_finite) => word.to_owned(),
        (_, Some((digits, exponent))) => format!(r"${digits} \times 10^{{{exponent}}}$"),
        _ => word.replace('-', "$-$"),
    }
}
