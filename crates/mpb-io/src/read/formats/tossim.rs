//! TOSSIM's link gains: lines of `gain FROM TO DB`, and of `noise NODE FLOOR DEVIATION`.

use crate::error::{Fault, Place};
use crate::limits::SAMPLE_ROWS;
use crate::read::context::Context;
use crate::read::options::ReadOptions;
use crate::read::table::records::Records;
use mpb_core::{Network, message, option};

fn lines(text: &str) -> impl Iterator<Item = (Place, Vec<&str>)> {
    let words = text.lines().map(|line| line.split_whitespace().take(5).collect::<Vec<_>>());
    let lines = (1..).map(Place::Line).zip(words);
    lines.filter(|(_, words)| words.first().is_some_and(|first| !first.starts_with(['#', '%'])))
}

pub(super) fn is_recognised(text: &str) -> bool {
    let mut top = lines(text).take(SAMPLE_ROWS).peekable();
    let is_statement = |words: &[&str]| match words {
        ["gain" | "noise", node, _, _] => node.parse::<u64>().is_ok(),
        _ => false,
    };
    top.peek().is_some() && top.all(|(_, words)| is_statement(&words))
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let mut records = Records::default();
    let mut has_noise = false;
    for (place, words) in lines(text) {
        match words[..] {
            ["gain", from, to, gain] => {
                records.start(place)?;
                for (key, value) in [("from", from), ("to", to), ("gain", gain)] {
                    records.add(key.into(), value)?;
                }
            }
            ["noise", ..] => has_noise = true,
            _ => return Err(place.fault("expected gain, two nodes and a figure in dB")),
        }
    }
    context.traits.push("TOSSIM link gains".to_owned());
    if has_noise {
        context.note(message!(
            "the noise floors are not used; {} stands for them",
            option("sensitivity")
        ));
    }
    // The format settles the columns, whichever were named.
    let options = ReadOptions { columns: None, ..context.options.clone() };
    let mut inner = context.nested(&options);
    let network = records.into_table()?.into_network(&mut inner)?;
    context.absorb(inner);
    Ok(network)
}
