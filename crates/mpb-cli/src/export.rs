//! `mpb export`.

use crate::flags::{Flags, OfProblem, one_of};
use crate::{Failure, console, output, reading};
use mpb::{ExportParameters, Formulation, ModelFormat, SolveError};
use std::io;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The network, in any format that `mpb solve` reads
    file: PathBuf,
    /// The model, as .mps or .lp, or the exact link costs, as .costs; - writes LP to standard
    /// output
    #[arg(long, short, value_name = "MODEL")]
    out: PathBuf,
    /// The paper's integer program, or one of Das et al. [default: incremental]
    #[arg(long, value_name = "FORM", value_parser = one_of::<Formulation>())]
    formulation: Option<Formulation>,
    /// Leave out the valid inequalities (10)
    #[arg(long)]
    no_cuts: bool,
    /// Write every link at its own cost, even where solvers would then return wrong optima
    #[arg(long)]
    unscaled: bool,
    #[command(flatten)]
    flags: Flags<OfProblem>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { file, out, formulation, no_cuts, unscaled, .. } = arguments;
    let given = arguments.flags.given()?;
    let inputs: Vec<&Path> = given.files().chain([&**file]).collect();
    output::keep_apart(&inputs, &[Some(out)])?;
    let format =
        if output::is_standard(out) { Some(ModelFormat::Lp) } else { ModelFormat::of_path(out) };
    if format.is_none()
        && out.extension().is_none_or(|ending| !ending.eq_ignore_ascii_case("costs"))
    {
        let cause = format!("--out {} must end in .mps or .lp, or in .costs", out.display());
        return Err(Failure::bad_input(cause));
    }
    if format.is_none() && formulation.is_some() {
        return Err(Failure::bad_input("--formulation is for .mps and .lp, not for .costs"));
    }
    let parameters = ExportParameters::default().with_cuts(!no_cuts).with_scales(!unscaled);
    let parameters = parameters.with_formulation(formulation.unwrap_or_default());
    let instance = reading::read_instance(file, &given)?;
    output::keep_apart_from(&instance, &[Some(out)])?;
    let problem = instance.problem();
    output::write_only(out, |writer| {
        let written = match format {
            Some(format) => mpb::export(problem, format, &parameters, writer)
                .map(|exported| console::tell_notes(&exported.notes())),
            None => mpb::write_costs(problem, writer),
        };
        match written {
            Err(SolveError::Io(error)) => Err(error),
            other => other.map_err(io::Error::other),
        }
    })
}
