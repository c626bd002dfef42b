//! Tables and plots, for a terminal or a folder.

mod cell;
mod chart;
#[cfg(feature = "plot")]
mod drawing;
mod folder;
mod latex;
#[cfg(feature = "plot")]
mod scale;
mod table;

pub(crate) use cell::{Cell, OnNetwork, Spread};
pub(crate) use chart::{Axis, Chart, Line, Point, Series};
pub(crate) use table::Table;

use mpb::FilesInUse;
use std::fmt::{self, Write as _};

/// Tables and plots. It displays as plain text.
#[derive(Clone, Debug)]
pub struct Report {
    /// The Markdown file's name, without its ending.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) preface: String,
    /// With those that are empty, and so are not written.
    pub(crate) tables: Vec<Table>,
    pub(crate) charts: Vec<Chart>,
    /// How the name of any plot begins that a report of this kind may have.
    pub(crate) plot_names: &'static [&'static str],
    #[cfg_attr(not(feature = "plot"), expect(dead_code, reason = "this build draws no plot"))]
    pub(crate) has_titles: bool,
    /// The runs CSV that it was made from, which no table may replace.
    pub(crate) files: FilesInUse,
}

impl Report {
    /// The same with no titles in its plots, as figures for a paper.
    #[must_use]
    pub fn without_titles(self) -> Self {
        Self { has_titles: false, ..self }
    }

    /// The table that [`write_to`](Self::write_to) would call `NAME.csv`, if there is one.
    pub fn csv(&self, name: &str) -> Option<String> {
        String::from_utf8(self.table(name)?.csv().ok()?).ok()
    }

    /// The table that it would call `NAME.tex`, as a LaTeX `tabular` that needs no package.
    pub fn latex(&self, name: &str) -> Option<String> {
        let named = self.tables().find(|table| table.latex_name == Some(name));
        named.or(self.table(name)).filter(|table| table.latex_name.is_some()).map(latex::tabular)
    }

    fn table(&self, name: &str) -> Option<&Table> {
        self.tables().find(|table| table.name == name)
    }

    fn tables(&self) -> impl Iterator<Item = &Table> {
        self.tables.iter().filter(|table| !table.is_empty())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.preface)?;
        for table in self.tables().filter(|table| table.is_for_reading) {
            f.write_char('\n')?;
            f.write_str(&table.for_reading().text())?;
        }
        Ok(())
    }
}
