//! Which column holds what: from `--columns`, from the header, or from the cells alone.

use super::cells::{Row, Table, is_numbering};
use super::columns::{Columns, kinds};
use super::role::{self, Role};
use super::{headerless, link_values, named};
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::number::{is_blank, is_number};
use crate::read::options::{Format, ReadOptions};
use crate::wording::listed;
use mpb_core::{message, option, option_as};

/// What the user said of the columns.
pub(in crate::read) struct Request<'o> {
    /// Each role's column, by name or number; empty to leave the role out.
    choices: Vec<(Role, String)>,
    options: &'o ReadOptions,
}

impl<'o> Request<'o> {
    pub(in crate::read) fn parse(options: &'o ReadOptions) -> Result<Self, Fault> {
        let mut choices: Vec<(Role, String)> = Vec::new();
        for (at, item) in options.columns.iter().flat_map(|list| list.split(',')).enumerate() {
            let number = (at + 1).to_string();
            let (name, column) = item.split_once('=').unwrap_or((item, &number));
            if matches!(item.trim(), "" | "_" | "-") {
                continue;
            }
            let Some(role) = role_named(name) else {
                let roles = Role::all().map(Role::name).collect::<Vec<_>>().join(", ");
                return Err(Fault::new(message!(
                    "{} takes ROLE=COLUMN pairs, and {} is not one of the roles {roles}",
                    option("columns"),
                    quoted(name)
                )));
            };
            if choices.iter().any(|(earlier, _)| *earlier == role) {
                return Err(Fault::new(message!(
                    "{} names {} twice",
                    option("columns"),
                    role.name()
                )));
            }
            choices.push((role, column.trim().to_owned()));
        }
        // In a list of links, the least power is what a link costs.
        if choices.iter().any(|(role, _)| *role == Role::From) {
            for choice in choices.iter_mut().filter(|(role, _)| *role == Role::MinPower) {
                choice.0 = Role::Cost;
            }
        }
        Ok(Self { choices, options })
    }

    /// Takes the first two columns for `axes`, unless the user has named coordinates.
    pub(in crate::read) fn with_default_axes(mut self, axes: [Role; 2]) -> Self {
        if !self.choices.iter().any(|(role, name)| role.is_coordinate() && !name.is_empty()) {
            self.choices.extend(axes.into_iter().zip(["1", "2"].map(str::to_owned)));
        }
        self
    }

    pub(in crate::read) fn is_empty(&self) -> bool {
        self.choices.is_empty()
    }

    /// Whether the user has named a column by its number, which another reading would shift.
    pub(in crate::read) fn counts_columns(&self) -> bool {
        self.choices
            .iter()
            .any(|(role, name)| role.is_coordinate() && name.parse::<usize>().is_ok())
    }

    fn role_of(&self, name: &str) -> Option<Role> {
        let is_named = |(_, column): &&(Role, String)| is_same_name(column, name);
        let chosen = self.choices.iter().find(is_named).map(|(role, _)| *role);
        chosen.or_else(|| role::recognise(name).map(|(role, _)| role))
    }

    pub(in crate::read) fn knows(&self, name: &str) -> bool {
        self.role_of(name).is_some()
    }

    /// Whether `row` names enough columns to read a network by.
    pub(in crate::read) fn is_header(&self, row: &Row) -> bool {
        self.kinds_named_by(row).contains(&true)
    }

    /// The same, for the kind of table that the user asked for, if any.
    pub(in crate::read) fn is_wanted_header(&self, row: &Row) -> bool {
        let [planar, geographic, linked] = self.kinds_named_by(row);
        match self.options.format {
            Some(Format::Positions) => planar || geographic,
            Some(Format::Links) => linked,
            _ => planar || geographic || linked,
        }
    }

    fn kinds_named_by(&self, row: &Row) -> [bool; 3] {
        let words: Vec<&str> =
            row.texts().filter(|cell| !is_number(cell) && !is_blank(cell)).collect();
        // A link may well join nodes called x and y.
        let fewest_words = if self.options.links.is_some() && row.width() == 1 { 1 } else { 2 };
        if words.len() < fewest_words || (row.width() <= 3 && row.has_number()) {
            return [false; 3];
        }
        let roles: Vec<Role> = words.into_iter().filter_map(|name| self.role_of(name)).collect();
        let [planar, geographic, linked] = kinds(|role| roles.contains(&role));
        // Sites whose links are in another file need only their ids.
        let names_sites = self.options.links.is_some()
            && !linked
            && !row.has_number()
            && self.role_of(row.cell(0)) == Some(Role::Id);
        [planar || names_sites, geographic, linked]
    }

    /// Whether words above space-separated data are column names rather than a title.
    pub(in crate::read) fn suits_spaced_header(&self, row: &Row, data: &[Row]) -> bool {
        let could_label_matrix = data.len() == row.width() && data[0].cell(0) == "0";
        let known = row.texts().filter(|name| self.knows(name)).count();
        could_label_matrix || known * 2 >= row.width() || row.cell(0).eq_ignore_ascii_case("id")
    }

    /// Columns that make exactly one kind of network.
    pub(in crate::read) fn resolve(
        &self,
        table: &Table,
        context: &mut Context,
    ) -> Result<Columns, Fault> {
        let mut columns = self.chosen(table, context)?;
        match table.header.as_ref().filter(|header| !is_generic(header)) {
            Some(header) => named::add_matches(header, table, &mut columns)?,
            None => headerless::add_guesses(table, &mut columns, context)?,
        }
        let has = |role| columns.get(role).is_some();
        let [planar, geographic, linked] = kinds(has);
        // A list of sites may well say how strongly each was last heard.
        let is_telling = |role| {
            role != Role::Rssi
                || !(planar || geographic)
                || self.options.format == Some(Format::Links)
        };
        let has_value =
            Role::all().any(|role| role.is_link_value() && has(role) && is_telling(role));
        let linked = linked && has_value && self.options.format != Some(Format::Positions);
        let placed = (planar || geographic) && self.options.format != Some(Format::Links);
        let has_coordinate = Role::all().any(|role| role.is_coordinate() && has(role));
        let kept = match (placed, linked) {
            (true, true) => {
                return Err(Fault::new(message!(
                    "the columns fit both positions and links; choose with {} or {}",
                    option_as("format", "positions"),
                    option_as("format", "links")
                )));
            }
            (true, _) if planar && geographic => {
                return Err(Fault::new(message!(
                    "there are both x, y and latitude, longitude; choose with {} or {}",
                    option_as("columns", "x=COLUMN,y=COLUMN"),
                    option_as("columns", "lat=COLUMN,lon=COLUMN")
                )));
            }
            (true, _) if planar => Role::X..=Role::Z,
            (true, _) => Role::Z..=Role::Longitude,
            (_, true) => Role::From..=Role::TxPower,
            // Sites whose links are in another file need no positions.
            _ if self.options.links.is_some() && has(Role::Id) && !has_coordinate => {
                Role::Id..=Role::Id
            }
            _ => return Err(not_understood(table, &columns)),
        };
        let is_kept = |role: &Role| {
            kept.contains(role) || role.is_attribute() || (placed && *role == Role::Id)
        };
        if let Some(role) =
            columns.found.keys().find(|role| columns.is_chosen(**role) && !is_kept(role))
        {
            return Err(Fault::new(message!(
                "{} does not go with the other columns",
                option_as("columns", role.name())
            )));
        }
        columns.found.retain(|role, _| is_kept(role));
        Ok(columns)
    }

    fn chosen(&self, table: &Table, context: &Context) -> Result<Columns, Fault> {
        let mut columns = Columns::default();
        let width = table.header.iter().chain(&table.rows).map(Row::width).max().unwrap_or(0);
        let find = |name: &str| {
            let exact = (0..width).find(|&column| table.header_name(column) == name);
            let similar =
                || (0..width).find(|&column| is_same_name(name, table.header_name(column)));
            let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
            numbered().or(exact).or_else(similar)
        };
        for name in self.options.ignore.iter().flatten() {
            if let Some(column) = find(name).filter(|_| context.amends()) {
                columns.ignored.push(column);
                context.ignored.borrow_mut().push(name.clone());
            }
        }
        for (role, name) in &self.choices {
            columns.chosen.push(*role);
            if name.is_empty() {
                continue;
            }
            let mut column = find(name);
            if let Some((bare, unit)) = name.rsplit_once(':').filter(|_| column.is_none())
                && let Some(unit) = role::unit_of(unit).filter(|_| context.amends())
            {
                columns.units.insert(*role, unit);
                column = find(bare);
            }
            let column = column.ok_or_else(|| {
                let names = listed((0..width).map(|column| table.name(column)), 20);
                Fault::new(message!(
                    "{} names {}, but the file has only {names}",
                    option("columns"),
                    quoted(name)
                ))
            })?;
            if columns.is_used(column) {
                return Err(Fault::new(message!(
                    "{} gives {} two roles",
                    option("columns"),
                    table.name(column)
                )));
            }
            columns.found.insert(*role, column);
        }
        Ok(columns)
    }
}

/// The role that an item of `--columns` calls `name`.
fn role_named(name: &str) -> Option<Role> {
    let recognised = role::recognise(name).filter(|(_, fit)| !fit.is_partial);
    role::recognise_secondary(name).or(recognised.map(|(role, _)| role))
}

/// The items of `--columns` that are for a table of links, or else those for a table of sites.
pub(in crate::read) fn columns_for(columns: &str, of_links: bool) -> Option<String> {
    let is_kept = |item: &str| {
        let name = item.split_once('=').map_or(item, |(name, _)| name);
        role_named(name).is_some_and(Role::is_of_links) == of_links
    };
    // An item with no `=` counts by its place, so each keeps one.
    let items: Vec<&str> =
        columns.split(',').map(|it| if is_kept(it) { it } else { "_" }).collect();
    items.iter().any(|&item| item != "_").then(|| items.join(","))
}

fn is_same_name(wanted: &str, name: &str) -> bool {
    !name.is_empty() && wanted.to_lowercase() == name.to_lowercase()
}

/// A header that a program made up, such as `V1,V2` or `Column1,Column2`.
fn is_generic(header: &Row) -> bool {
    let is_made_up = |name: &str| {
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
        let is_stem = ["v", "var", "col", "column", "field"]
            .contains(&stem.trim_end_matches([' ', '_']).to_lowercase().as_str());
        name.is_empty() || (is_stem && stem != name)
    };
    is_numbering(header) || header.texts().all(is_made_up)
}

fn not_understood(table: &Table, columns: &Columns) -> Fault {
    let remedy = if columns.get(Role::From).and(columns.get(Role::To)).is_some() {
        if let Some(refusal) = link_values::quality_alone(table) {
            return refusal;
        }
        message!(
            "which column is the links' cost; name it with {}, or gain=, loss= or rssi= for dB",
            option_as("columns", "cost=COLUMN")
        )
    } else if table.header.is_some() && table.header_name(0).is_empty() {
        message!(
            "which columns to use, and as a matrix's labels they do not match its rows; use {} or \
             {}",
            option_as("columns", "x=COLUMN,y=COLUMN"),
            option_as("format", "matrix")
        )
    } else {
        message!(
            "which columns to use; name them with {} (or lat=, lon=; or from=, to=, cost=)",
            option_as("columns", "x=COLUMN,y=COLUMN")
        )
    };
    let subject = match &table.header {
        Some(header) => format!("the names {} do not", listed(header.texts().map(quoted), 20)),
        None => "there is no header to".to_owned(),
    };
    Fault::new(message!("{subject} say {}", remedy))
}
