//! The formulation as a file for any other solver.

mod syntax;

use crate::formulation::{Formulation, Model, Scale};
use crate::linear_program::{Column, Name, Sense};
use derive_setters::Setters;
use mpb_core::{Control, Problem, SolveError};
use mpb_heuristics::{SearchParameters, search};
use std::io::{BufWriter, Write};
use std::ops::RangeInclusive;
use std::path::Path;

/// The most nodes that [`export`] takes: the file has about 4 n² rows and columns.
pub const EXPORT_MAX_NODES: usize = 1_000;
/// As measured at 500 nodes.
const BYTES_PER_LINK: usize = 600;
/// The totals that need no scaling.
const PLAIN_TOTALS: RangeInclusive<f64> = 0.1..=1e6;
/// In the file's unit. It is far above the total, and solvers take larger costs badly or not at
/// all.
const DEAREST_LINK: f64 = 1e9;
/// Enough to come within a small factor of the optimum.
const SEARCH_MOVES: u64 = 1_000;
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

/// The parameters of [`export`].
#[derive(Clone, Debug, PartialEq, Setters)]
#[setters(prefix = "with_")]
#[non_exhaustive]
pub struct ExportParameters {
    /// The integer program; by default the paper's.
    pub formulation: Formulation,
    /// Whether the inequalities (10) are added; by default they are.
    pub cuts: bool,
    /// Whether costs are brought into the range that solvers handle; by default they are.
    pub scales: bool,
}

impl Default for ExportParameters {
    fn default() -> Self {
        Self { formulation: Formulation::default(), cuts: true, scales: true }
    }
}

/// How the costs in a model file differ from the problem's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exported {
    unit: f64,
    /// The ceiling, if a link is above it.
    left_out_above: Option<f64>,
}

impl Exported {
    /// What the file's objective must be multiplied by to give the total: 1 or another power of
    /// two.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// What the user must know to read the file, which also says so in its comments.
    pub fn notes(&self) -> Vec<String> {
        let unit = self.unit;
        let exponent = self.unit.log2().round() as i32;
        let scaled = (unit != 1.0)
            .then(|| format!("costs are scaled by 2^{}: total = objective * {unit:e}", -exponent));
        let left_out = self.left_out_above.map(|ceiling| {
            format!("links that cost more than {ceiling:.3e} are left out, as no optimum uses them")
        });
        scaled.into_iter().chain(left_out).collect()
    }
}

/// Writes a formulation. Its objective is the total power, unless that is so small or so large that
/// solvers would return wrong optima: then the costs are scaled by a power of two, which the file
/// states. Nodes are numbered from 0, and comments give their ids.
pub fn export(
    problem: &Problem,
    format: ModelFormat,
    parameters: &ExportParameters,
    out: impl Write,
) -> Result<Exported, SolveError> {
    SolveError::unless_plain_within(problem, "export", EXPORT_MAX_NODES)?;
    SolveError::unless_room(problem, "export", BYTES_PER_LINK)?;
    let scale = match parameters.scales {
        true => scale_for_solvers(problem)?,
        false => Scale { ceiling: f64::MAX, unit: 1.0 },
    };
    let mut costs = problem.nodes().flat_map(|a| problem.nodes().map(move |b| problem.cost(a, b)));
    let is_cut = costs.any(|cost| cost.is_finite() && cost > scale.ceiling);
    let exported = Exported { unit: scale.unit, left_out_above: is_cut.then_some(scale.ceiling) };
    let mut program = Model::new(problem, parameters.formulation, parameters.cuts, scale).program;
    if program.rows.is_empty() {
        // GLPK takes no model without a row.
        let name = Name("nothing", 0, None);
        let column = program.add_column(Column { name, cost: 0.0, upper: 1.0, is_binary: true });
        program.add_row(Name("idle", 0, None), vec![(column, 1.0)], Sense::Equal, 0.0);
    }
    let mut out = BufWriter::new(out);
    let comment = if format == ModelFormat::Mps { '*' } else { '\\' };
    for line in legend(problem, parameters.formulation, exported) {
        writeln!(out, "{comment} {line}")?;
    }
    match format {
        ModelFormat::Mps => syntax::write_mps(&program, &mut out)?,
        ModelFormat::Lp => syntax::write_lp(&program, &mut out)?,
    }
    out.flush()?;
    Ok(exported)
}

/// A solver's tolerances are absolute, so what matters is the optimum, for which a good tree
/// stands.
fn scale_for_solvers(problem: &Problem) -> Result<Scale, SolveError> {
    let brief = SearchParameters::default().with_work_budget(SEARCH_MOVES);
    let total = search(problem, &brief, &Control::default())?.total_cost();
    let is_plain = total == 0.0 || PLAIN_TOTALS.contains(&total);
    let unit = if is_plain { 1.0 } else { Scale::unit_for(total) };
    Ok(Scale { ceiling: (unit * DEAREST_LINK).min(f64::MAX), unit })
}

fn legend(problem: &Problem, formulation: Formulation, exported: Exported) -> Vec<String> {
    const FLOW: &str = "x_i_j: the flow from node i to node j";
    const POWER: &str = "p_i: the power of node i; z_i_j: the link from node i to node j is used";
    let meanings = match formulation {
        Formulation::Incremental => [
            "y_i_l: node i transmits at its l-th lowest power or above",
            FLOW,
            "Rows: chain (4), carry (5), flow (6), reach (10)",
        ],
        Formulation::Flow => [POWER, FLOW, "Rows: afford, carry (5), flow (6), reach (10)"],
        Formulation::Ordering => [
            POWER,
            "u_i: the place of node i in the order",
            "Rows: afford, after, send, hear, relay",
        ],
    };
    let mut lines = vec![format!("Minimum Power Broadcast from node {}", problem.source().index())];
    lines.extend(exported.notes());
    lines.extend(meanings.map(String::from));
    lines.extend(problem.nodes().map(|node| {
        // Escaped, an id is printable ASCII and cannot end its comment.
        let id: String = problem.network().id(node).escape_default().take(LONGEST_ID).collect();
        format!("node {} is \"{id}\"", node.index())
    }));
    lines
}

#[cfg(all(test, feature = "highs"))]
mod tests {
    use super::*;
    use crate::highs_api::read_model;
    use mpb_core::{Network, Options, Positions};
    use mpb_testkit::{awkward_problem, brute_force};
    use strum::VariantNames;

    fn assert_highs_reads_back_the_optimum(problem: &Problem, parameters: &ExportParameters) {
        let folder = tempfile::tempdir().unwrap();
        let optimum = brute_force(problem);
        for name in ["model.mps", "model.LP"] {
            let path = folder.path().join(name.to_lowercase());
            let format = ModelFormat::of_path(Path::new(name)).unwrap();
            let file = std::fs::File::create(&path).unwrap();
            let unit = export(problem, format, parameters, file).unwrap().unit();
            let mut model = read_model(&path).expect("HiGHS reads the file");
            model.set_option("threads", 1);
            model.set_option("mip_rel_gap", 0.0);
            let value = model.solve().objective_value();
            let optimum = optimum / unit;
            assert!((value - optimum).abs() <= 1e-5 * (0.1 + optimum), "{name}: {value} {optimum}");
        }
    }

    #[test]
    fn an_exported_model_has_the_optimum_of_brute_force() {
        for (seed, name) in (0..150).zip(Formulation::VARIANTS.iter().cycle()) {
            let parameters = ExportParameters::default().with_formulation(name.parse().unwrap());
            let parameters = parameters.with_cuts(seed % 2 == 0);
            assert_highs_reads_back_the_optimum(&awkward_problem(seed, 7), &parameters);
        }
    }

    #[test]
    fn ids_stay_inside_their_comments() {
        let ids = ["a\nENDATA\nEnd", "x_0_1 >= 7", "Zürich\r*\\", &"long".repeat(500)];
        let line = Positions::Planar(vec![[0.0, 0.0], [1.0, 0.0], [3.0, 0.0], [4.0, 1.0]]);
        let network = Network::from_positions(ids.map(String::from).to_vec(), line).unwrap();
        let problem = Problem::new(network, &Options::default()).unwrap();
        assert_highs_reads_back_the_optimum(&problem, &ExportParameters::default());

        let mut text = Vec::new();
        export(&problem, ModelFormat::Lp, &ExportParameters::default(), &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        assert!(text.is_ascii() && text.lines().all(|line| line.len() < 255));
        assert!(text.contains(r#"\ node 0 is "a\nENDATA\nEnd""#));
    }
}
