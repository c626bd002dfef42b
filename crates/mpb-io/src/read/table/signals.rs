//! Received signal strengths, as the losses of links.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::figures::{Reader, split_unit};
use super::packets::{UNKNOWN, drop_rows};
use super::role::{Role, unit_of, words};
use crate::error::Fault;
use crate::quantity::{POWER, SNR, STRENGTH};
use crate::radio::{meshtastic, name_of};
use crate::read::context::Context;
use crate::read::number::{self, is_blank, loosely};
use crate::wording::counted;
use mpb_core::{message, option, option_as};

/// What loggers and Bluetooth write where they have no reading.
const NO_READINGS: [f64; 5] = [0.0, 127.0, 255.0, -999.0, -9999.0];
/// LoRa can hear -127 and -128 dBm. They are readings in a log that has others in this range.
const NEAR_THE_MARKS: std::ops::RangeInclusive<f64> = -131.0..=-124.0;
const UNKNOWN_SNR: f64 = -32.0;

/// Each row's transmit power less the strength of its signal, and where those come from. It is NaN
/// for a signal that was not heard.
pub(super) fn losses(rssi: usize, reader: &mut Reader) -> Result<(Vec<f64>, String), Fault> {
    let Reader { table, columns, mark, .. } = *reader;
    let name = table.name(rssi);
    let (mut losses, origin) = sent_powers(&name, reader)?;
    let context = &mut *reader.context;
    let read = |row: &Row| match row.cell(rssi) {
        cell if is_blank(cell) || cell.eq_ignore_ascii_case("nan") => Ok(f64::NAN),
        cell => number::read(split_unit(cell).0, mark, &name, row.place),
    };
    let received = table.rows.iter().map(read).collect::<Result<Vec<f64>, _>>()?;
    let is_faint = |dbm: &f64| NEAR_THE_MARKS.contains(dbm) && !UNKNOWN.contains(dbm);
    let has_marks = received.iter().any(|dbm| *dbm < 0.0 && UNKNOWN.contains(dbm))
        && !received.iter().any(is_faint)
        && context.amends();
    let is_no_reading = |at: usize, _: &Row| {
        let dbm = received[at];
        dbm.is_nan() || NO_READINGS.contains(&dbm) || (has_marks && UNKNOWN.contains(&dbm))
    };
    drop_rows(&mut losses, table, &format!("whose {name} is no reading"), is_no_reading, context);
    for ((loss, received), row) in losses.iter_mut().zip(received).zip(&table.rows) {
        if loss.is_nan() {
            continue;
        }
        context.check(STRENGTH, &name, received, row.place)?;
        *loss -= received;
        if *loss < 0.0 {
            let cause = format!("{name} is {received} dBm, which is more than was sent");
            context.refuse(row.place.fault(cause))?;
        }
    }
    if let Some(snr) = columns.find(Role::Snr, table) {
        take_off_noise(&mut losses, snr, reader)?;
    }
    Ok((losses, format!("loss in dB from {name}, sent at {origin}")))
}

/// A radio such as LoRa hears below the noise. Its RSSI is then that of the noise, and the signal
/// is weaker by the SNR.
fn take_off_noise(losses: &mut [f64], snr: usize, reader: &mut Reader) -> Result<(), Fault> {
    let Reader { table, columns, .. } = *reader;
    let context = &mut *reader.context;
    context.used_columns.push(snr);
    let name = table.name(snr);
    let to = columns.get(Role::To).unwrap_or(0);
    let is_meshtastic = meshtastic::is_in_use(context.options.setup.as_ref(), context.sites);
    let mut count = 0;
    for (loss, row) in losses.iter_mut().zip(&table.rows).filter(|(loss, _)| !loss.is_nan()) {
        let cell = row.cell(snr);
        let Some(ratio) = loosely(split_unit(cell).0).filter(|ratio| ratio.is_finite()) else {
            if !is_blank(cell) && !cell.eq_ignore_ascii_case("nan") {
                context.refuse(row.place.fault(format!("{name} is not a number")))?;
            }
            continue;
        };
        if (ratio == UNKNOWN_SNR || UNKNOWN.contains(&ratio)) && context.amends() {
            continue;
        }
        context.check(SNR, &name, ratio, row.place)?;
        // Meshtastic's driver for these chips has added it already.
        let is_added = || is_meshtastic && radio_of(row.cell(to), context).starts_with("sx127");
        if ratio < 0.0 && !(is_added() && context.amends()) {
            *loss -= ratio;
            count += 1;
        }
    }
    if count > 0 {
        let rows = counted(count, "row");
        context
            .note(format!("took the signal to be the RSSI plus {name} in {rows} below the noise"));
    }
    Ok(())
}

/// The name of the radio of the node `id`, or nothing if that is not known.
fn radio_of<'o>(id: &str, context: &Context<'o>) -> &'o str {
    let own = context.sites.and_then(|sites| name_of(sites.equipment(sites.find(id)?)));
    own.or_else(|| context.options.setup.as_ref()?.radio.as_deref()).unwrap_or("")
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

/// The dBm at which each row's signal was sent, or NaN, and where that comes from. `name` is that
/// of the signal strengths.
fn sent_powers(name: &str, reader: &mut Reader) -> Result<(Vec<f64>, String), Fault> {
    let Reader { table, columns, mark, .. } = *reader;
    let context = &mut *reader.context;
    let (mut sent, origin) = match (sender_power(table, columns), context.options.measured_at) {
        (None, Some(dbm)) => (vec![dbm; table.rows.len()], format!("{dbm} dBm")),
        (Some(column), None) => {
            context.used_columns.push(column);
            let name = table.name(column);
            let unit = columns.units.get(&Role::TxPower).copied().or(unit_of(&name));
            let mut sent = table.numbers(column, mark)?;
            let is_unknown = |dbm: &f64| unit != Some("mw") && UNKNOWN.contains(dbm);
            if sent.iter().any(is_unknown) && context.amends() {
                let given = sent.clone();
                let what = format!("whose {name} is unknown");
                drop_rows(&mut sent, table, &what, |at, _| is_unknown(&given[at]), context);
            }
            for (dbm, row) in sent.iter_mut().zip(&table.rows).filter(|(dbm, _)| !dbm.is_nan()) {
                *dbm = POWER.convert(*dbm, unit).unwrap_or(*dbm);
                context.check(POWER, &name, *dbm, row.place)?;
            }
            (sent, if unit.is_some() { name } else { name + " in dBm" })
        }
        (Some(column), Some(_)) => {
            let name = table.name(column);
            return Err(Fault::new(message!(
                "both {name} and {} give the transmit power; leave the option out, or the column \
                 with {}",
                option("measured_at"),
                option_as("ignore", &name)
            )));
        }
        (None, None) => {
            return Err(Fault::new(message!(
                "{name} is a received signal strength, so {} must give the power that it was sent \
                 at, in dBm, as in {}",
                option("measured_at"),
                option_as("measured_at", "14")
            )));
        }
    };
    let setup = context.options.setup.as_ref();
    if meshtastic::is_in_use(setup, context.sites) && sent.contains(&0.0) && context.amends() {
        let Some(most) = setup.and_then(|setup| setup.most_dbm) else {
            return Err(Fault::new("to Meshtastic a power of 0 is the highest; give that in dBm"));
        };
        context.note(format!("took a power of 0 for the radio's highest, {most} dBm"));
        for dbm in sent.iter_mut().filter(|dbm| **dbm == 0.0) {
            *dbm = most;
        }
    }
    Ok((sent, origin))
}
