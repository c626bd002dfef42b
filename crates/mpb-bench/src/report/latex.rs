//! A table as a LaTeX `tabular`.

use super::{Cell, Spread, Table};

/// For `\input` in a document with any packages or none. The title and the note are comments.
pub(super) fn tabular(table: &Table) -> String {
    let comments = [table.title].into_iter().chain(table.note.lines());
    let mut text: String = comments.map(|line| format!("% {line}\n")).collect();
    let alignment = |(_, cell): &(String, Cell)| if let Cell::Text(_) = cell { 'l' } else { 'r' };
    let alignments: String = table.columns().iter().map(alignment).collect();
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    text += &format!("\\begin{{tabular}}{{{alignments}}}\n\\hline\n");
    text += &line(table.columns().iter().map(|(heading, _)| escaped(heading)).collect());
    text += "\\hline\n";
    for row in &table.rows {
        text += &line(row.iter().map(|(_, cell)| typeset(cell)).collect());
    }
    text + "\\hline\n\\end{tabular}\n"
}

fn typeset(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => escaped(text),
        Cell::Spread(spread) => typeset_spread(*spread),
        _ => cell.shown().split(' ').map(typeset_word).collect::<Vec<_>>().join(" "),
    }
}

fn typeset_spread(spread: Spread) -> String {
    let [mean, deviation, best] = spread.shown().map(|it| it.as_deref().map(typeset_word));
    let Some(mut text) = mean else { return typeset_word("-") };
    if spread.is_least {
        let for_powers_of_ten = if text.contains('$') { r"\boldmath" } else { "" };
        text = format!(r"\textbf{{{for_powers_of_ten}{text}}}");
    }
    if spread.is_partial {
        text += r"$^\dagger$";
    }
    if let Some(deviation) = deviation {
        let best = best.map(|best| format!(" ({best})")).unwrap_or_default();
        text += &format!(r" {{\scriptsize$\pm${deviation}{best}}}");
    }
    text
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

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        escaped += &match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
            '\\' => r"\textbackslash{}".to_owned(),
            '~' => r"\textasciitilde{}".to_owned(),
            '^' => r"\textasciicircum{}".to_owned(),
            '<' => r"\textless{}".to_owned(),
            '>' => r"\textgreater{}".to_owned(),
            '|' => r"\textbar{}".to_owned(),
            // These would join the end of the row above, or the character before in a ligature.
            '[' | '*' | '`' => format!("{{}}{character}"),
            '-' if escaped.ends_with('-') => "{}-".to_owned(),
            _ => character.to_string(),
        };
    }
    escaped
}
