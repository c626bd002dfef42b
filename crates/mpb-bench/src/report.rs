//! Tables and plots, for a terminal or a folder.

mod cell;
mod chart;
#[cfg(feature = "plot")]
mod drawing;
mod latex;
#[cfg(feature = "plot")]
mod scale;
mod table;

pub(crate) use cell::{Cell, Spread};
pub(crate) use chart::{Axis, Chart, Line, Point, Series};
pub(crate) use table::Table;

use crate::BenchError;
use mpb::FilesInUse;
use mpb_io::AtomicFile;
use std::fmt::{self, Write as _};
use std::io::Write as _;
use std::path::Path;

/// Tables and plots. It displays as plain text.
#[derive(Clone, Debug)]
pub struct Report {
    /// The Markdown file's name, without its ending.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) preface: String,
    pub(crate) tables: Vec<Table>,
    pub(crate) charts: Vec<Chart>,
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
        let named = self.tables.iter().find(|table| table.latex_name == name);
        named.or(self.table(name)).map(latex::tabular)
    }

    fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name == name)
    }

    /// Writes one Markdown page, a CSV and a LaTeX file for each table and, with the `plot`
    /// feature, an SVG and a PDF file for each plot.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<(), BenchError> {
        let folder = folder.as_ref();
        std::fs::create_dir_all(folder).map_err(|error| BenchError::writing(folder, error))?;
        for table in &self.tables {
            let path = folder.join(table.name).with_extension("csv");
            self.files.ensure_free(path).map_err(|error| BenchError::bad(error.to_string()))?;
        }
        let write = |name: &str, ending: &str, contents: &[u8]| {
            let mut file = AtomicFile::create(folder.join(name).with_extension(ending))?;
            file.write_all(contents)?;
            file.commit()
        };
        let mut page = format!("# {}\n\n{}\n", self.title, self.preface);
        for table in &self.tables {
            write(table.name, "csv", &table.csv()?)?;
            write(table.latex_name, "tex", latex::tabular(table).as_bytes())?;
            if table.is_for_reading {
                page += &table.markdown();
            }
        }
        #[cfg(feature = "plot")]
        for chart in self.charts.iter().filter(|chart| chart.points().next().is_some()) {
            let svg = chart.svg(self.has_titles)?;
            write(&chart.name, "svg", svg.as_bytes())?;
            write(&chart.name, "pdf", &mpb_io::svg_to_pdf(&svg)?)?;
            page += &format!("\n![{}]({}.svg)\n", table::as_markdown(&chart.title), chart.name);
        }
        if !cfg!(feature = "plot") && !self.charts.is_empty() {
            page += "\nThe plots are left out: they need a build with `--features plot`.\n";
        }
        Ok(write(self.name, "md", page.as_bytes())?)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.preface)?;
        for table in self.tables.iter().filter(|table| table.is_for_reading) {
            f.write_char('\n')?;
            f.write_str(&table.text())?;
        }
        Ok(())
    }
}
