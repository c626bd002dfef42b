//! What a table of links says of each: a cost, a gain or loss in dB, or a received signal strength.

use super::cells::Table;
use super::columns::Columns;
use super::figures::Reader;
use super::power_unit::has_own_sensitivities;
use super::role::{Role, has_word, unit_of, words};
use super::{packets, signals};
use crate::error::{Fault, quoted};
use crate::quantity::PATH_LOSS;
use crate::read::context::Context;
use crate::read::number::loosely;
use crate::read::options::Decimal;
use mpb_core::{message, option, option_as};

/// Words in the name of a loss that is of packets, and in those of the columns beside such a one.
const OF_PACKETS: [&str; 6] = ["percent", "pct", "rate", "ratio", "packet", "packets"];
const OF_TRAFFIC: [&str; 8] =
    ["latency", "jitter", "rtt", "delay", "bandwidth", "throughput", "sent", "ping"];
/// Words in the name of a figure for how well a link works.
const OF_QUALITY: [&str; 11] =
    ["quality", "lqi", "lq", "nlq", "tq", "etx", "prr", "pdr", "delivery", "snr", "sinr"];
const NOT_BY_QUALITY: &str = "a link's quality does not say what power it needs";
/// No radio link loses less than about this many dB.
const LEAST_PATH_LOSS: f64 = 20.0;

pub(super) struct LinkValues {
    /// A cost, or a loss in dB; NaN for a signal that was not heard.
    pub(super) by_row: Vec<f64>,
    /// What turns a loss into a power, if the values are losses.
    sensitivity: Option<f64>,
    pub(super) is_in_milliwatts: bool,
    /// Whether they leave out the antennas.
    pub(super) are_path_losses: bool,
    pub(super) mark: Decimal,
    pub(super) meaning: String,
    /// The share of its packets that each row lost, or NaN; or empty.
    pub(super) shares_lost: Vec<f64>,
}

impl LinkValues {
    pub(super) fn read(
        table: &Table,
        columns: &Columns,
        context: &mut Context,
    ) -> Result<Self, Fault> {
        let of_packets = column_of_packet_loss(table, columns, context);
        let (role, column) = value_column(table, columns, of_packets, context)?;
        context.used_columns.push(column);
        let name = table.name(column);
        if context.options.measured_at.is_some() && role != Role::Rssi {
            return Err(Fault::new(message!(
                "{} is for received signal strengths; if {name} holds them, give {}",
                option("measured_at"),
                option_as("columns", "rssi=COLUMN")
            )));
        }
        let mut numeric = columns.numeric();
        numeric.retain(|&column| Some(column) != of_packets);
        if role == Role::Rssi {
            numeric.push(column);
        }
        let mark = table.decimal_mark(&numeric, context)?;
        let reader = &mut Reader { table, columns, mark, context };
        let mut shares_lost = Vec::new();
        if role != Role::Cost || reader.context.options.min_pdr.is_some() {
            shares_lost = packets::shares_lost(of_packets, reader)?;
        }
        if role == Role::Cost {
            if !columns.is_chosen(role) {
                refuse_quality(&name, context)?;
            }
            let by_row = table.numbers(column, mark)?;
            let is_in_milliwatts = unit_of(&name) == Some("mw");
            return Ok(Self {
                by_row,
                sensitivity: None,
                is_in_milliwatts,
                are_path_losses: false,
                mark,
                meaning: format!("cost from {name}"),
                shares_lost,
            });
        }
        let Some(sensitivity) = reader.context.options.sensitivity else {
            return Err(Fault::new(message!(
                "{name} is in dB, so {} must give the weakest signal that a receiver hears, as in \
                 {}",
                option("sensitivity"),
                option_as("sensitivity", "-95")
            )));
        };
        let (mut by_row, origin) = match role {
            Role::Rssi => signals::losses(column, reader)?,
            Role::Gain => (
                table.numbers(column, mark)?.into_iter().map(|gain| -gain).collect(),
                format!("gain in dB from {name}"),
            ),
            _ => (table.numbers(column, mark)?, format!("loss in dB from {name}")),
        };
        if !columns.is_chosen(role) && by_row.iter().all(|&loss| loss < 0.0) {
            return Err(Fault::new(message!(
                "by its sign, {name} makes every signal arrive stronger than it was sent; say \
                 what it is with {} or {}",
                option_as("columns", "gain=COLUMN"),
                option_as("columns", "loss=COLUMN")
            )));
        }
        packets::drop_relayed(&mut by_row, reader);
        let what = format!("the loss from {name}");
        for (row, &loss) in table.rows.iter().zip(&by_row).filter(|(_, loss)| loss.is_finite()) {
            context.check(PATH_LOSS, &what, loss, row.place)?;
        }
        context.has_decibels = true;
        let meaning = if context.sites.is_some_and(has_own_sensitivities) {
            format!("{origin}, as mW at each receiver's sensitivity")
        } else {
            format!("{origin}, as mW at a sensitivity of {sensitivity} dBm")
        };
        Ok(Self {
            by_row,
            sensitivity: Some(sensitivity),
            is_in_milliwatts: true,
            are_path_losses: role == Role::Loss,
            mark,
            meaning,
            shares_lost,
        })
    }

    /// The cost of a link of this value. For a loss, that is the milliwatts that arrive at exactly
    /// the receiver's sensitivity.
    pub(super) fn cost(&self, value: f64) -> f64 {
        match self.sensitivity {
            _ if value.is_nan() => f64::INFINITY,
            Some(sensitivity) => crate::milliwatts(sensitivity + value),
            None => value,
        }
    }
}

fn is_quality(name: &str) -> bool {
    has_word(name, &OF_QUALITY)
}

/// Refuses costs whose `name` says that they are a measure of quality.
pub(in crate::read) fn refuse_quality(name: &str, context: &Context) -> Result<(), Fault> {
    if !is_quality(name) {
        return Ok(());
    }
    context.slip(Fault::new(format!("the costs are {}, and {NOT_BY_QUALITY}", quoted(name))))
}

/// The refusal of a table of links with no known cost, if it gives their quality.
pub(super) fn quality_alone(table: &Table) -> Option<Fault> {
    let name = table.names().find(|name| is_quality(name))?;
    Some(Fault::new(message!(
        "there is only {}, and {NOT_BY_QUALITY}; add a column of signal strengths (rssi) or path \
         losses (loss_db), or name one with {} or loss=COLUMN",
        quoted(name),
        option_as("columns", "rssi=COLUMN")
    )))
}

fn is_in_decibels(name: &str) -> bool {
    matches!(unit_of(name), Some("db" | "dbm"))
}

fn value_column(
    table: &Table,
    columns: &Columns,
    of_packets: Option<usize>,
    context: &Context,
) -> Result<(Role, usize), Fault> {
    let present = Role::all().filter(|role| role.is_link_value());
    let mut present: Vec<(Role, usize)> =
        present.filter_map(|role| Some((role, columns.get(role)?))).collect();
    present.retain(|&(_, column)| Some(column) != of_packets);
    if let Some(column) = of_packets.filter(|_| present.is_empty()) {
        return Err(Fault::new(message!(
            "{} looks like a loss of packets, which does not say what power a link needs; give \
             signal strengths or path losses, or if it is in dB, say so with {}",
            table.name(column),
            option_as("columns", "loss=COLUMN")
        )));
    }
    if columns.get(Role::Rssi).is_some() {
        present.retain(|&(role, column)| {
            role != Role::Cost || signals::sender_power(table, columns) != Some(column)
        });
    }
    if present.len() > 1 {
        present.retain(|(role, _)| *role != Role::Rssi);
    }
    if present.len() > 1 {
        present.retain(|(role, _)| (*role == Role::Cost) == context.options.sensitivity.is_none());
    }
    match (&present[..], columns.get(Role::Rssi)) {
        (&[(Role::Cost, column)], Some(rssi))
            if context.options.sensitivity.is_some()
                && unit_of(table.header_name(column)) != Some("mw") =>
        {
            Ok((Role::Rssi, rssi))
        }
        (&[(Role::Cost, column)], _) if is_in_decibels(table.header_name(column)) => {
            Err(Fault::new(message!(
                "{} is in decibels, which do not add up; name it with {} or loss=COLUMN, and give \
                 {}",
                table.name(column),
                option_as("columns", "gain=COLUMN"),
                option("sensitivity")
            )))
        }
        (&[only], _) => Ok(only),
        _ => Err(Fault::new(message!(
            "there are both gains and losses; choose with {} or loss=COLUMN, and give {}",
            option_as("columns", "gain=COLUMN"),
            option("sensitivity")
        ))),
    }
}

/// The column of a loss that is of packets, and not of power.
fn column_of_packet_loss(table: &Table, columns: &Columns, context: &Context) -> Option<usize> {
    let is_called_so = |name: &str| name.contains('%') || has_word(name, &OF_PACKETS);
    let Some(column) = columns.get(Role::Loss).filter(|_| !columns.is_chosen(Role::Loss)) else {
        let is_loss = |name| has_word(name, &["loss", "error"]) && is_called_so(name);
        let column = table.names().position(is_loss)?;
        return Some(column).filter(|&column| !columns.is_used(column));
    };
    let name = table.header_name(column);
    let is_bare = words(name) == ["loss"];
    let mut values = table.column(column).filter_map(loosely);
    let is_share = |cell: &str| {
        cell.ends_with('%') || loosely(cell).is_some_and(|value| (0.0..=1.0).contains(&value))
    };
    let is_of_packets = is_called_so(name)
        || is_bare && table.column(column).all(is_share)
        || is_bare && table.names().any(|other| has_word(other, &OF_TRAFFIC))
        || is_bare && values.any(|loss| (0.0..LEAST_PATH_LOSS).contains(&loss)) && context.amends();
    is_of_packets.then_some(column)
}
