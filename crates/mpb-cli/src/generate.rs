//! `mpb generate`.

use crate::Failure;
use crate::flags::one_of;
use crate::output;
use mpb::Layout;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// How many nodes
    #[arg(long, short, value_name = "N", allow_negative_numbers = true)]
    nodes: usize,
    /// The side of the square that holds them
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true, default_value_t = 5.0)]
    side: f64,
    /// The same seed gives the same network
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(default_value_t = mpb::DEFAULT_SEED)]
    seed: u64,
    /// How the nodes are spread
    #[arg(long, default_value = "uniform", value_parser = one_of::<Layout>())]
    layout: Layout,
    /// Whole coordinates from 0 to --side, with no two nodes in one place
    #[arg(long)]
    integer: bool,
    /// Where to write the table; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    out: PathBuf,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { nodes, side, seed, layout, integer, ref out } = *arguments;
    let generate = if integer { mpb::generate_integer } else { mpb::generate };
    let network = generate(layout, nodes, side, seed).map_err(mpb::Error::from)?;
    output::write_only(out, |writer| mpb::write_positions(writer, &network))
}
