//! A report as files in a folder, in the place of an earlier one's.

use super::{Report, latex};
use crate::BenchError;
use mpb_io::AtomicFile;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

struct Folder<'p> {
    path: &'p Path,
    /// The names of the files that it has been given.
    written: BTreeSet<String>,
}

impl Folder<'_> {
    /// Gives the file's name.
    fn write(&mut self, stem: &str, ending: &str, contents: &[u8]) -> io::Result<String> {
        let name = format!("{stem}.{ending}");
        let mut file = AtomicFile::create(self.path.join(&name))?;
        file.write_all(contents)?;
        file.commit()?;
        self.written.insert(name.clone());
        Ok(name)
    }

    fn read(&self, stem: &str, ending: &str) -> String {
        std::fs::read_to_string(self.path.join(format!("{stem}.{ending}"))).unwrap_or_default()
    }
}

impl Report {
    /// Writes one Markdown page, a CSV file for each table, a LaTeX file for each that can be
    /// printed and, with the `plot` feature, an SVG and a PDF file for each plot. It removes the
    /// other files of an earlier such report.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<(), BenchError> {
        let path = folder.as_ref();
        std::fs::create_dir_all(path).map_err(|error| BenchError::writing(path, error))?;
        for table in self.tables() {
            let file = path.join(table.name).with_extension("csv");
            self.files.ensure_free(file).map_err(|error| BenchError::bad(error.to_string()))?;
        }
        let mut folder = Folder { path, written: BTreeSet::new() };
        let earlier = self.earlier_files(&folder);
        let mut page = format!("# {}\n\n{}\n", self.title, self.preface);
        let mut links = Vec::new();
        for table in self.tables() {
            let name = folder.write(table.name, "csv", &table.csv()?)?;
            links.push(format!("[{name}]({name})"));
            if let Some(stem) = table.latex_name {
                folder.write(stem, "tex", latex::tabular(table).as_bytes())?;
            }
            if table.is_for_reading {
                page += &table.for_reading().markdown();
            }
        }
        page += &format!("\nThe figures in full: {}.\n", links.join(", "));
        page += &self.write_plots(&mut folder)?;
        for stale in earlier.difference(&folder.written).map(|name| path.join(name)) {
            if stale.is_file() && self.files.ensure_free(&stale).is_ok() {
                std::fs::remove_file(&stale).map_err(|error| BenchError::writing(&stale, error))?;
            }
        }
        folder.write(self.name, "md", page.as_bytes())?;
        Ok(())
    }

    /// Gives their part of the page.
    #[cfg(feature = "plot")]
    fn write_plots(&self, folder: &mut Folder) -> io::Result<String> {
        let mut page = String::new();
        for chart in self.charts.iter().filter(|chart| chart.points().next().is_some()) {
            let svg = chart.svg(self.has_titles)?;
            let name = folder.write(&chart.name, "svg", svg.as_bytes())?;
            folder.write(&chart.name, "pdf", &mpb_io::svg_to_pdf(&svg)?)?;
            page += &format!("\n![{}]({name})\n", super::table::as_markdown(&chart.title));
        }
        Ok(page)
    }

    #[cfg(not(feature = "plot"))]
    fn write_plots(&self, _: &mut Folder) -> io::Result<String> {
        let remark = "\nThe plots are left out: they need a build with `--features plot`.\n";
        Ok(if self.charts.is_empty() { "" } else { remark }.to_owned())
    }

    /// The files that an earlier report has written, as its page and its LaTeX comments show. A
    /// name alone would not tell them from the user's.
    fn earlier_files(&self, folder: &Folder) -> BTreeSet<String> {
        let page = folder.read(self.name, "md");
        let linked: Vec<&str> =
            page.split("](").filter_map(|it| Some(it.split_once(')')?.0)).collect();
        let mut files = BTreeSet::new();
        for plot in linked.iter().filter_map(|name| name.strip_suffix(".svg")) {
            let is_ours = self.plot_names.iter().any(|name| plot.starts_with(name));
            if is_ours && !plot.contains(std::path::is_separator) {
                files.extend([format!("{plot}.svg"), format!("{plot}.pdf")]);
            }
        }
        for table in &self.tables {
            let csv = format!("{}.csv", table.name);
            let stem = table.latex_name.unwrap_or(table.name);
            if folder.read(stem, "tex").starts_with(&format!("% {}\n", table.title)) {
                files.extend([csv, format!("{stem}.tex")]);
            } else if linked.contains(&&*csv) {
                files.insert(csv);
            }
        }
        files
    }
}
