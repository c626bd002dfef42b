//! The simulations of Cooja (.csc), in both the layout of Contiki and that of Contiki-NG 4.9.

use super::document::Element;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::projection::System;
use crate::read::table::records::Records;
use mpb_core::Network;

pub(super) fn read(root: Element, context: &mut Context) -> Result<Network, Fault> {
    // Plugins also have elements called mote, which only refer to these.
    let motes: Vec<Element> =
        root.all("mote").filter(|mote| mote.first("interface_config").is_some()).collect();
    let height = |mote| coordinate(mote, "z").unwrap_or("0");
    let is_flat = motes.iter().all(|&mote| height(mote).parse() == Ok(0.0));
    let mut records = Records::default();
    for mote in motes {
        records.start(mote.place())?;
        records.add("mote".into(), mote.first("id").map_or("", Element::text))?;
        for axis in ["x", "y"] {
            records.add(axis.into(), coordinate(mote, axis).unwrap_or(""))?;
        }
        if !is_flat {
            records.add("z".into(), height(mote))?;
        }
    }
    context.traits.push("a Cooja simulation".to_owned());
    context.system = Some(System::Projected(None));
    records.into_table()?.into_network(context)
}

fn coordinate<'d>(mote: Element<'d>, axis: &str) -> Option<&'d str> {
    let position = mote.all("interface_config").find(|it| it.text().ends_with("Position"))?;
    position.child_text(axis).or_else(|| position.first("pos")?.attribute(axis))
}
