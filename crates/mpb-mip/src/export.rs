//! The formulation as a file for any other solver.

use crate::formulation::Formulation;
use crate::linear_program::{LinearProgram, Sense};
use mpb_core::{Problem, SolveError};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The most nodes that [`export`] takes: the file has about 4 n² rows and columns.
pub const EXPORT_MAX_NODES: usize = 1_000;
/// As measured at 500 nodes.
const BYTES_PER_LINK: usize = 530;
/// Some readers take no line longer than 255 characters.
const LONGEST_ID: usize = 200;

/// A file format for models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// Free-format MPS.
    Mps,
    /// CPLEX LP.
    Lp,
}

impl ModelFormat {
    /// The format that a name ending in `.mps` or `.lp` asks for.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "mps" => Some(Self::Mps),
            "lp" => Some(Self::Lp),
            _ => None,
        }
    }
}

/// Writes formulation (3)-(8), with the inequalities (10) if `cuts` is set. It has every level and
/// unscaled costs, so its objective is the total power. Nodes are numbered from 0, and comments
/// give their ids.
pub fn export(
    problem: &Problem,
    format: ModelFormat,
    cuts: bool,
    out: impl Write,
) -> Result<(), SolveError> {
    SolveError::unless_within(problem, "export", EXPORT_MAX_NODES)?;
    SolveError::unless_room(problem, "export", BYTES_PER_LINK)?;
    let program = Formulation::new(problem, cuts, f64::INFINITY, 1.0).program;
    let mut out = BufWriter::new(out);
    match format {
        ModelFormat::Mps => {
            write_legend(problem, '*', &mut out)?;
            write_mps(&program, &mut out)?;
        }
        ModelFormat::Lp => {
            write_legend(problem, '\\', &mut out)?;
            write_lp(&program, &mut out)?;
        }
    }
    Ok(out.flush()?)
}

fn write_legend(problem: &Problem, comment: char, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{comment} Minimum Power Broadcast from node {}", problem.source().index())?;
    writeln!(out, "{comment} y_i_l: node i transmits at its l-th lowest power or above")?;
    writeln!(out, "{comment} x_i_j: the flow from node i to node j")?;
    writeln!(out, "{comment} Rows: chain (4), carry (5), flow (6), reach (10)")?;
    for node in problem.nodes() {
        // Escaped, an id is printable ASCII and cannot end its comment.
        let id: String = problem.network().id(node).escape_default().take(LONGEST_ID).collect();
        writeln!(out, "{comment} node {} is \"{id}\"", node.index())?;
    }
    Ok(())
}

fn write_mps(program: &LinearProgram, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "NAME mpb FREE\nROWS\n N power")?;
    let mut entries = vec![Vec::new(); program.columns.len()];
    for row in &program.rows {
        let sense = match row.sense {
            Sense::AtMost => 'L',
            Sense::Equal => 'E',
            Sense::AtLeast => 'G',
        };
        writeln!(out, " {sense} {}", row.name)?;
        row.terms.iter().for_each(|&(column, factor)| entries[column].push((&row.name, factor)));
    }
    writeln!(out, "COLUMNS")?;
    for (binary, after) in [(false, "INTORG"), (true, "INTEND")] {
        let columns = program.columns.iter().zip(&entries);
        for (column, entries) in columns.filter(|(column, _)| column.is_binary == binary) {
            writeln!(out, " {} power {:?}", column.name, column.cost)?;
            for (row, factor) in entries {
                writeln!(out, " {} {row} {factor}", column.name)?;
            }
        }
        writeln!(out, " marker 'MARKER' '{after}'")?;
    }
    writeln!(out, "RHS")?;
    for row in program.rows.iter().filter(|row| row.constant != 0.0) {
        writeln!(out, " constant {} {}", row.name, row.constant)?;
    }
    writeln!(out, "BOUNDS")?;
    for column in &program.columns {
        writeln!(out, " UP bound {} {}", column.name, column.upper)?;
    }
    writeln!(out, "ENDATA")
}

fn write_lp(program: &LinearProgram, out: &mut impl Write) -> io::Result<()> {
    write!(out, "Minimize\n power:")?;
    let costs = program.columns.iter().map(|column| column.cost).enumerate();
    write_sum(program, costs.filter(|&(_, cost)| cost != 0.0), out)?;
    writeln!(out, "\nSubject To")?;
    for row in &program.rows {
        write!(out, " {}:", row.name)?;
        write_sum(program, row.terms.iter().copied(), out)?;
        let sense = match row.sense {
            Sense::AtMost => "<=",
            Sense::Equal => "=",
            Sense::AtLeast => ">=",
        };
        writeln!(out, " {sense} {}", row.constant)?;
    }
    writeln!(out, "Bounds")?;
    for column in program.columns.iter().filter(|column| !column.is_binary) {
        writeln!(out, " 0 <= {} <= {}", column.name, column.upper)?;
    }
    writeln!(out, "Binary")?;
    for column in program.columns.iter().filter(|column| column.is_binary) {
        writeln!(out, " {}", column.name)?;
    }
    writeln!(out, "End")
}

fn write_sum(
    program: &LinearProgram,
    terms: impl Iterator<Item = (usize, f64)>,
    out: &mut impl Write,
) -> io::Result<()> {
    for (place, (column, factor)) in terms.enumerate() {
        let gap = if place % 4 == 3 { "\n  " } else { " " };
        let sign = if factor < 0.0 { '-' } else { '+' };
        write!(out, "{gap}{sign} {:?} {}", factor.abs(), program.columns[column].name)?;
    }
    Ok(())
}

#[cfg(all(test, feature = "highs"))]
mod tests {
    use super::*;
    use crate::highs_api::read_model;
    use mpb_core::{Network, Options, Positions};
    use mpb_testkit::{awkward_problem, brute_force};

    fn assert_highs_reads_back_the_optimum(problem: &Problem, cuts: bool) {
        let (folder, optimum) = (tempfile::tempdir().unwrap(), brute_force(problem));
        for name in ["model.mps", "model.LP"] {
            let path = folder.path().join(name.to_lowercase());
            let format = ModelFormat::of_path(Path::new(name)).unwrap();
            export(problem, format, cuts, std::fs::File::create(&path).unwrap()).unwrap();
            let mut model = read_model(&path).expect("HiGHS reads the file");
            model.set_option("threads", 1);
            model.set_option("mip_rel_gap", 0.0);
            let value = model.solve().objective_value();
            assert!((value - optimum).abs() <= 1e-5 * (1.0 + optimum), "{name}: {value} {optimum}");
        }
    }

    #[test]
    fn an_exported_model_has_the_optimum_of_brute_force() {
        for seed in 0..80 {
            let problem = awkward_problem(seed, 7);
            // The file's costs are unscaled, and HiGHS cannot solve with extreme ones.
            if brute_force(&problem) < 1e8 {
                assert_highs_reads_back_the_optimum(&problem, seed % 2 == 0);
            }
        }
    }

    #[test]
    fn ids_stay_inside_their_comments() {
        let ids = ["a\nENDATA\nEnd", "x_0_1 >= 7", "Zürich\r*\\", &"long".repeat(500)];
        let line = Positions::Planar(vec![[0.0, 0.0], [1.0, 0.0], [3.0, 0.0], [4.0, 1.0]]);
        let network = Network::from_positions(ids.map(String::from).to_vec(), line).unwrap();
        let problem = Problem::new(network, &Options::default()).unwrap();
        assert_highs_reads_back_the_optimum(&problem, true);

        let mut text = Vec::new();
        export(&problem, ModelFormat::Lp, true, &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        assert!(text.is_ascii() && text.lines().all(|line| line.len() < 255));
        assert!(text.contains(r#"\ node 0 is "a\nENDATA\nEnd""#));
    }
}
