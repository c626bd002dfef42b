//! What a table of links says of each: a cost, a gain or loss in dB, or a received signal strength.

use super::cells::Table;
use super::columns::Columns;
use super::role::{Role, unit_of, words};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number::{self, is_blank, loosely};
use crate::read::options::Decimal;
use crate::read::sites::has_own_sensitivities;
use crate::wording::counted;

/// Words in the name of a loss that is of packets, and in those of the columns beside such a one.
const OF_PACKETS: [&str; 6] = ["percent", "pct", "rate", "ratio", "packet", "packets"];
const OF_TRAFFIC: [&str; 8] =
    ["latency", "jitter", "rtt", "delay", "bandwidth", "throughput", "sent", "ping"];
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
}

impl LinkValues {
    pub(super) fn read(
        table: &Table,
        columns: &Columns,
        context: &mut Context,
    ) -> Result<Self, Fault> {
        let (role, column) = value_column(table, columns, context)?;
        let name = table.name(column);
        if context.options.measured_at.is_some() && role != Role::Rssi {
            return Err(Fault::new(format!(
                "option `measured_at` is for received signal strengths; if {name} holds them, \
                 give option `columns: rssi=COLUMN`"
            )));
        }
        let mut numeric = columns.numeric();
        numeric.extend((role == Role::Rssi).then_some(column));
        let mark = table.decimal_mark(&numeric, context)?;
        if role == Role::Cost {
            let (by_row, is_in_milliwatts) =
                (table.numbers(column, mark)?, unit_of(&name) == Some("mw"));
            return Ok(Self {
                by_row,
                sensitivity: None,
                is_in_milliwatts,
                are_path_losses: false,
                mark,
                meaning: format!("cost from {name}"),
            });
        }
        let Some(sensitivity) = context.options.sensitivity.filter(|dbm| dbm.abs() <= 300.0) else {
            return Err(Fault::new(format!(
                "{name} is in dB, so option `sensitivity` must give the weakest signal that a \
                 receiver hears, \
                 from -300 to 300 dBm, as in option `sensitivity: -95`"
            )));
        };
        let (by_row, origin) = match role {
            Role::Rssi => measured_losses(table, columns, column, mark, context)?,
            Role::Gain => (
                table.numbers(column, mark)?.into_iter().map(|gain| -gain).collect(),
                format!("gain in dB from {name}"),
            ),
            _ => (table.numbers(column, mark)?, format!("loss in dB from {name}")),
        };
        if !columns.is_chosen(role) && by_row.iter().all(|&loss| loss < 0.0) {
            return Err(Fault::new(format!(
                "by its sign, {name} makes every signal arrive stronger than it was sent; say what it \
                 is with option `columns: gain=COLUMN` or option `columns: loss=COLUMN`"
            )));
        }
        if role == Role::Loss
            && !is_in_decibels(&name)
            && !columns.is_chosen(role)
            && by_row.iter().any(|&loss| loss < LEAST_PATH_LOSS)
        {
            context.notes.push(format!("{name} is taken as path loss in dB, though some of it is too small for that; a loss of packets cannot be used"));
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
        })
    }

    /// The cost of a link of this value. For a loss, that is the milliwatts that arrive at exactly
    /// the receiver's sensitivity.
    pub(super) fn cost(&self, value: f64) -> f64 {
        match self.sensitivity {
            Some(_) if value.is_nan() => f64::INFINITY,
            Some(sensitivity) => crate::milliwatts(sensitivity + value),
            None => value,
        }
    }
}

fn is_in_decibels(name: &str) -> bool {
    matches!(unit_of(name), Some("db" | "dbm"))
}

fn value_column(
    table: &Table,
    columns: &Columns,
    context: &Context,
) -> Result<(Role, usize), Fault> {
    let present = Role::all().filter(|role| role.is_link_value());
    let mut present: Vec<(Role, usize)> =
        present.filter_map(|role| Some((role, columns.get(role)?))).collect();
    let of_packets = columns
        .get(Role::Loss)
        .filter(|&column| !columns.is_chosen(Role::Loss) && is_packet_loss(table, column));
    present.retain(|&(_, column)| Some(column) != of_packets);
    if let Some(column) = of_packets.filter(|_| present.is_empty()) {
        return Err(Fault::new(format!(
            "{} looks like a loss of packets, which does not say what power a link needs; give signal strengths or path \
             losses, or if it is in dB, say so with option `columns: loss=COLUMN`",
            table.name(column)
        )));
    }
    if columns.get(Role::Rssi).is_some() {
        present.retain(|&(role, column)| {
            role != Role::Cost || sender_power(table, columns) != Some(column)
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
            Err(Fault::new(format!(
                "{} is in decibels, which do not add up; name it with \
                 option `columns: gain=COLUMN` or \
             loss=COLUMN, and give option `sensitivity`",
                table.name(column)
            )))
        }
        (&[only], _) => Ok(only),
        _ => Err(Fault::new(
            "there are both gains and losses; choose with option `columns: gain=COLUMN` or \
             loss=COLUMN, and give option `sensitivity`",
        )),
    }
}

fn is_packet_loss(table: &Table, column: usize) -> bool {
    let name = table.header_name(column);
    let has = |name: &str, wanted: &[&str]| {
        words(name).iter().any(|word| wanted.contains(&word.as_str()))
    };
    let is_share = |cell: &str| {
        cell.ends_with('%') || loosely(cell).is_some_and(|value| (0.0..=1.0).contains(&value))
    };
    let is_bare = words(name) == ["loss"];
    name.contains('%')
        || has(name, &OF_PACKETS)
        || is_bare
            && (table.column(column).all(is_share)
                || table.names().any(|other| has(other, &OF_TRAFFIC)))
}

/// The column of the power at which each signal was sent. Beside a signal strength, that is what a
/// plain `power` means.
fn sender_power(table: &Table, columns: &Columns) -> Option<usize> {
    let is_plain = |name: &str| words(name).first().is_some_and(|word| word == "power");
    let plain = || {
        table.names().position(is_plain).filter(|&it| {
            !columns.is_used(it)
                || columns.get(Role::Cost) == Some(it) && !columns.is_chosen(Role::Cost)
        })
    };
    columns.get(Role::TxPower).or_else(|| plain().filter(|_| !columns.is_chosen(Role::TxPower)))
}

/// Each row's transmit power less its received signal strength, and where those come from.
fn measured_losses(
    table: &Table,
    columns: &Columns,
    rssi: usize,
    mark: Decimal,
    context: &mut Context,
) -> Result<(Vec<f64>, String), Fault> {
    let name = table.name(rssi);
    let (sent, origin) = match (sender_power(table, columns), context.options.measured_at) {
        (Some(column), None) => {
            let in_dbm: fn(f64) -> f64 = match unit_of(table.header_name(column)) {
                Some("mw") => |milliwatts| 10.0 * libm::log10(milliwatts),
                Some("w") => |watts| 30.0 + 10.0 * libm::log10(watts),
                _ => |dbm| dbm,
            };
            let sent: Vec<f64> = table.numbers(column, mark)?.into_iter().map(in_dbm).collect();
            if let Some(row) = sent.iter().position(|dbm| !dbm.is_finite()) {
                return Err(table.rows[row]
                    .place
                    .fault(format!("{} is no power that a radio sends", table.name(column))));
            }
            let unit = if unit_of(table.header_name(column)).is_none() { " in dBm" } else { "" };
            (sent, table.name(column) + unit)
        }
        (None, Some(dbm)) if dbm.abs() <= 300.0 => {
            (vec![dbm; table.rows.len()], format!("{dbm} dBm"))
        }
        (Some(column), Some(_)) => {
            let name = table.name(column);
            return Err(Fault::new(format!(
                "both {name} and option `measured_at` give the transmit power; leave the \
                 option out, or the column with option `columns: tx-power=`"
            )));
        }
        (None, _) => {
            return Err(Fault::new(format!(
                "{name} is a received signal strength, so option `measured_at` must give the \
                 power that it was sent at, in dBm, as in option `measured_at: 0`"
            )));
        }
    };
    let loss = |(row, sent): (&super::cells::Row, f64)| {
        match row.cell(rssi) {
            cell if is_blank(cell) || cell.eq_ignore_ascii_case("nan") => Ok(f64::NAN),
            cell => match number::read(cell, mark, &name, row.place)? {
                // Loggers write 0 for a packet that never came.
                0.0 => Ok(f64::NAN),
                received if received > sent && !columns.is_chosen(Role::Rssi) => {
                    Err(row.place.fault(format!(
                        "{name} is {received} dBm, more than was sent; if that is so, name it with \
                 option `columns: rssi=COLUMN`"
                    )))
                }
                received => Ok(sent - received),
            },
        }
    };
    let losses = table.rows.iter().zip(sent).map(loss).collect::<Result<Vec<_>, _>>()?;
    if let Some(first) = losses.iter().position(|loss| loss.is_nan()) {
        let count = counted(losses.iter().filter(|loss| loss.is_nan()).count(), "row");
        context.notes.push(format!(
            "took {count} whose {name} is blank or 0 as not heard, from {}",
            table.rows[first].place
        ));
    }
    Ok((losses, format!("loss in dB from {name}, sent at {origin}")))
}
