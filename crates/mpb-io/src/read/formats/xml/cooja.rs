//! The simulations of Cooja (.csc), in both the layout of Contiki and that of Contiki-NG 4.9.

use super::document::{Document, all, attribute, child_text, text};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::projection::System;
use crate::read::table::records::Records;
use mpb_core::Network;

pub(super) fn read(document: &Document, context: &mut Context) -> Result<Network, Fault> {
    let mut motes = Vec::new();
    // Plugins also have elements called mote, which only refer to these.
    for mote in
        all(document.root(), "mote").filter(|&mote| all(mote, "interface_config").next().is_some())
    {
        let position =
            all(mote, "interface_config").find(|&config| text(config).ends_with("Position"));
        let coordinate = |axis| {
            let config = position?;
            child_text(config, axis).or_else(|| attribute(all(config, "pos").next()?, axis))
        };
        let id = all(mote, "id").next().map(text);
        motes.push((
            document.place(mote),
            [id, coordinate("x"), coordinate("y"), coordinate("z").or(Some("0"))]
                .map(Option::unwrap_or_default),
        ));
    }
    let is_flat = motes.iter().all(|(_, cells)| cells[3].parse() == Ok(0.0));
    let mut records = Records::default();
    for (place, cells) in motes {
        records.start(place)?;
        let mut named =
            ["mote", "x", "y", "z"].into_iter().zip(cells).take(if is_flat { 3 } else { 4 });
        named.try_for_each(|(key, value)| records.add(key.into(), value))?;
    }
    context.traits.push("a Cooja simulation".to_owned());
    context.system = Some(System::Projected(None));
    records.into_table()?.into_network(context)
}
