//! One table, as aligned text, Markdown and CSV.

use super::Cell;
use crate::runs_csv::on_one_line;
use mpb_io::guard_csv_text;
use std::io;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The CSV file's name, without its ending.
    pub(crate) name: &'static str,
    /// The LaTeX file's, unless it is not for print.
    pub(crate) latex_name: Option<&'static str>,
    pub(super) title: &'static str,
    pub(super) note: String,
    /// Otherwise it is too long for the terminal and the Markdown page.
    pub(crate) is_for_reading: bool,
    /// The headings of the columns that only repeat another, which a reader is spared.
    pub(crate) repeats: &'static [&'static str],
    /// Each cell comes with its column's heading.
    pub(super) rows: Vec<Vec<(String, Cell)>>,
}

impl Table {
    pub(crate) fn new(name: &'static str, title: &'static str, note: &str) -> Self {
        Self {
            name,
            latex_name: Some(name),
            title,
            note: note.to_owned(),
            is_for_reading: true,
            repeats: &[],
            rows: Vec::new(),
        }
    }

    pub(crate) fn not_for_reading(self) -> Self {
        Self { is_for_reading: false, ..self }
    }

    /// It holds the points of a plot, and is written only as CSV.
    pub(crate) fn of_a_plot(self) -> Self {
        Self { latex_name: None, ..self.not_for_reading() }
    }

    /// The same without the columns that only the CSV has.
    pub(super) fn for_people(&self) -> Self {
        let is_shown = |at: usize| self.rows.iter().any(|row| row[at].1.is_worth_showing());
        let shown: Vec<usize> = (0..self.columns().len()).filter(|&at| is_shown(at)).collect();
        let rows = self.rows.iter().map(|row| shown.iter().map(|&at| row[at].clone()).collect());
        Self { rows: rows.collect(), note: self.note.clone(), ..*self }
    }

    /// The same for the terminal and the Markdown page.
    pub(super) fn for_reading(&self) -> Self {
        let mut table = self.for_people();
        for row in &mut table.rows {
            row.retain(|(heading, _)| !self.repeats.contains(&heading.as_str()));
        }
        table
    }

    pub(crate) fn add_row(&mut self, cells: impl IntoIterator<Item = (impl Into<String>, Cell)>) {
        let headed =
            |(heading, cell): (_, Cell)| (on_one_line(&Into::<String>::into(heading)), cell);
        self.rows.push(cells.into_iter().map(headed).collect());
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(super) fn columns(&self) -> &[(String, Cell)] {
        self.rows.first().map_or(&[], Vec::as_slice)
    }

    /// The headings and then the rows, padded to line up.
    fn aligned(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let mut lines =
            vec![self.columns().iter().map(|column| escape(&column.0)).collect::<Vec<_>>()];
        lines.extend(
            self.rows.iter().map(|row| row.iter().map(|cell| escape(&cell.1.shown())).collect()),
        );
        for (at, (_, first)) in self.columns().iter().enumerate() {
            let width = lines.iter().map(|line| line[at].chars().count()).max().unwrap_or(0);
            for line in &mut lines {
                line[at] = match first {
                    Cell::Text(_) => format!("{:<width$}", line[at]),
                    _ => format!("{:>width$}", line[at]),
                };
            }
        }
        lines
    }

    pub(super) fn text(&self) -> String {
        let lines = self.aligned(str::to_owned).into_iter().map(|line| line.join("  "));
        let body: String = lines.map(|line| line.trim_end().to_owned() + "\n").collect();
        format!("{}\n{}\n\n{body}", self.title, self.note)
    }

    pub(super) fn markdown(&self) -> String {
        let mut lines = self.aligned(as_markdown);
        let rule =
            |(_, cell): &(String, Cell)| if let Cell::Text(_) = cell { "---" } else { "--:" };
        lines.insert(1, self.columns().iter().map(rule).map(String::from).collect());
        let body: String = lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect();
        format!("\n## {}\n\n{}\n\n{body}", self.title, self.note)
    }

    pub(super) fn csv(&self) -> io::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let mut names = Vec::new();
        for (heading, cell) in self.columns() {
            let name = match cell.is_under_a_label() {
                true => heading.clone(),
                false => heading.replace('%', "percent").replace(' ', "_"),
            };
            for suffix in cell.suffixes() {
                names.push(guard_csv_text(&format!("{name}{suffix}")).into_owned());
            }
        }
        writer.write_record(names)?;
        for row in &self.rows {
            writer.write_record(row.iter().flat_map(|(_, cell)| {
                match cell {
                    Cell::Text(text) => vec![guard_csv_text(text).into_owned()],
                    _ => (cell.numbers().iter())
                        .map(|number| number.map_or_else(String::new, |number| number.to_string()))
                        .collect(),
                }
            }))?;
        }
        writer.into_inner().map_err(|error| error.into_error())
    }
}

/// `text` with nothing in it that Markdown would act on.
pub(super) fn as_markdown(text: &str) -> String {
    let escaped = |c| "\\`*_[]<>|&~$".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(escaped).collect()
}
