//! Reading a network, and telling the user how it was understood.

use crate::console;
use crate::failure::Failure;
use mpb::{Given, Instance, PowerUnit, ReadOptions, Reading, message, option};
use std::path::Path;

pub(crate) fn read_network(path: &Path, input: &ReadOptions) -> Result<Reading, Failure> {
    let reading = mpb::read_network(path, input)?;
    console::tell(&*reading.summary);
    console::tell_notes(&reading.notes);
    Ok(reading)
}

/// Reads the network at `path`, and makes its problem.
pub(crate) fn read_instance(path: &Path, given: &Given) -> Result<Instance, Failure> {
    let instance = given.instance(read_network(path, given.input())?)?;
    let problem = instance.problem();
    let network = problem.network();
    let has_path_loss = network.costs_follow_distance() && network.unit() == PowerUnit::Milliwatt;
    if has_path_loss && problem.options().length_unit.or(network.length_unit()).is_none() {
        console::tell(message!(
            "note: coordinates are taken as metres; {} names another unit",
            option("length_unit")
        ));
    }
    console::tell_notes(instance.notes());
    Ok(instance)
}
