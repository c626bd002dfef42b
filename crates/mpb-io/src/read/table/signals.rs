//! Received signal strengths, as the losses of links.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::role::{Role, unit_of, words};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number::{self, is_blank, loosely};
use crate::read::options::Decimal;
use crate::wording::counted;
use mpb_core::{message, option, option_as};

/// What loggers and Bluetooth write where they have no reading.
const NO_READINGS: [f64; 5] = [0.0, 127.0, 255.0, -999.0, -9999.0];

/// Each row's transmit power less the strength of its signal, and where those come from. It is NaN
/// for a signal that was not heard.
pub(super) fn losses(
    table: &Table,
    columns: &Columns,
    rssi: usize,
    mark: Decimal,
    context: &mut Context,
) -> Result<(Vec<f64>, String), Fault> {
    let name = table.name(rssi);
    let (sent, origin) = sent_powers(table, columns, &name, mark, context)?;
    let loss = |(row, sent): (&Row, f64)| {
        let cell = row.cell(rssi);
        if is_blank(cell) || cell.eq_ignore_ascii_case("nan") {
            return Ok(f64::NAN);
        }
        let received = number::read(cell, mark, &name, row.place)?;
        if NO_READINGS.contains(&received) {
            return Ok(f64::NAN);
        }
        if received > sent && !columns.is_chosen(Role::Rssi) {
            return Err(row.place.fault(message!(
                "{name} is {received} dBm, more than was sent; if that is so, name it with {}",
                option_as("columns", "rssi=COLUMN")
            )));
        }
        Ok(sent - received)
    };
    let mut losses = table.rows.iter().zip(sent).map(loss).collect::<Result<Vec<_>, _>>()?;
    if let Some(first) = losses.iter().position(|loss| loss.is_nan()) {
        let count = counted(losses.iter().filter(|loss| loss.is_nan()).count(), "row");
        context.note(format!(
            "took {count} whose {name} is blank or no reading, such as 0 or 127, as not heard, \
             from {}",
            table.rows[first].place
        ));
    }
    if let Some(snr) = columns.find_secondary(Role::Snr, table) {
        take_off_noise(&mut losses, table, snr, context);
    }
    Ok((losses, format!("loss in dB from {name}, sent at {origin}")))
}

/// A radio such as LoRa hears below the noise. Its RSSI is then that of the noise, and the signal
/// is weaker by the SNR.
fn take_off_noise(losses: &mut [f64], table: &Table, snr: usize, context: &mut Context) {
    let mut count = 0;
    let mut unreadable = None;
    for (loss, row) in losses.iter_mut().zip(&table.rows) {
        let cell = row.cell(snr);
        match loosely(cell.trim_end_matches(['d', 'b', 'B', ' '])).filter(|it| it.is_finite()) {
            Some(ratio) if ratio < 0.0 => {
                *loss -= ratio;
                count += 1;
            }
            None if !is_blank(cell) => unreadable = unreadable.or(Some(row.place)),
            _ => {}
        }
    }
    if let Some(place) = unreadable {
        let name = table.name(snr);
        context.note(format!("{name} is not used where it is no number, from {place}"));
    }
    if count > 0 {
        context.note(message!(
            "in {}, {} is below 0, and the signal is taken to be that much weaker than its RSSI; \
             if the RSSI allows for that already, give {}",
            counted(count, "row"),
            table.name(snr),
            option_as("columns", "snr=")
        ));
    }
}

/// The column of the power at which each signal was sent. Beside a signal strength, that is what a
/// plain `power` means.
pub(super) fn sender_power(table: &Table, columns: &Columns) -> Option<usize> {
    let is_plain = |name: &str| words(name).first().is_some_and(|word| word == "power");
    let plain = || {
        table.names().position(is_plain).filter(|&it| {
            !columns.is_used(it)
                || columns.get(Role::Cost) == Some(it) && !columns.is_chosen(Role::Cost)
        })
    };
    columns.get(Role::TxPower).or_else(|| plain().filter(|_| !columns.is_chosen(Role::TxPower)))
}

/// The dBm at which each row's signal was sent, and where that comes from. `name` is that of the
/// signal strengths.
fn sent_powers(
    table: &Table,
    columns: &Columns,
    name: &str,
    mark: Decimal,
    context: &Context,
) -> Result<(Vec<f64>, String), Fault> {
    Ok(match (sender_power(table, columns), context.options.measured_at) {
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
            return Err(Fault::new(message!(
                "both {name} and {} give the transmit power; leave the option out, or the column \
                 with {}",
                option("measured_at"),
                option_as("columns", "tx-power=")
            )));
        }
        (None, _) => {
            return Err(Fault::new(message!(
                "{name} is a received signal strength, so {} must give the power that it was sent \
                 at, in dBm, as in {}",
                option("measured_at"),
                option_as("measured_at", "0")
            )));
        }
    })
}
