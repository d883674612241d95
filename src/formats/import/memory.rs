//! Remembers how a list was read, and reads its next version the same way.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::Options;
use crate::formats::crs::Crs;
use crate::formats::number::DecimalMark;
use crate::formats::table::{Role, Table};
use crate::model::{List, ListId, Project};

/// The table as the project remembers its like, under whatever the user says now.
pub fn prepare<'a>(table: &'a Table, project: &Project, options: &Options) -> Cow<'a, Table> {
    let mut table = Cow::Borrowed(table);
    if options.is_reviewed {
        return table;
    }
    if let Some(list) = known_as(&table, project)
        && *list != describe(&table, list.id)
    {
        let given = table.to_mut();
        let crs = given.crs.clone();
        let mark = given.decimal_mark;
        recall(given, project);
        given.crs = crs.or(given.crs.take());
        given.decimal_mark = mark.or(given.decimal_mark);
        for (role, wanted) in &options.columns {
            if Role::OF_PLACES.contains(role)
                && let Some(column) = given.find_column(wanted)
            {
                given.assign(column, Some(*role));
            }
        }
    }
    if !options.grades.is_empty() || options.length_unit.or(options.time_unit).is_some() {
        let table = table.to_mut();
        table.grades.extend(options.grades.clone());
        table.length_unit = options.length_unit;
        table.time_unit = options.time_unit;
    }
    table
}

/// Gives the table the columns of the list that it looks like. Says whether there is one.
pub fn recall(table: &mut Table, project: &Project) -> bool {
    let Some(list) = known_as(table, project) else { return false };
    for (heading, role) in table.header.iter().zip(&mut table.roles) {
        if list.headings.contains(heading) && *role != Some(Role::Shape) {
            *role = None;
        }
    }
    for role in Role::all() {
        for (key, heading) in &list.roles {
            if key.split(' ').next() == Some(role.key())
                && let Some(column) = table.header.iter().position(|other| other == heading)
            {
                table.assign(column, Some(role));
            }
        }
    }
    table.grades.clone_from(&list.grades);
    table.decimal_mark = list
        .decimal_comma
        .map(|is_comma| if is_comma { DecimalMark::Comma } else { DecimalMark::Point });
    if table.crs.is_none()
        && let Some(Ok(crs)) = list.crs.as_deref().map(Crs::named)
    {
        table.offer_crs(&crs);
    }
    true
}

/// The latest list that has all the headings that were read, and most of the others.
pub fn known_as<'a>(table: &Table, project: &'a Project) -> Option<&'a List> {
    if table.is_matrix || table.has_lines() {
        return None;
    }
    project.lists.iter().rev().find(|list| {
        let shared = list.headings.iter().filter(|heading| table.header.contains(heading)).count();
        list.roles.values().all(|heading| table.header.contains(heading))
            && 2 * shared > list.headings.len().max(table.header.len())
    })
}

pub fn remember(table: &Table, id: ListId, project: &mut Project) {
    project.lists.retain(|list| list.id != id);
    project.lists.push(describe(table, id));
}

fn describe(table: &Table, id: ListId) -> List {
    let mut roles = BTreeMap::new();
    for (column, role) in table.roles.iter().enumerate() {
        if let Some(role) = role {
            let key = if roles.contains_key(role.key()) {
                format!("{} {column}", role.key())
            } else {
                role.key().into()
            };
            roles.insert(key, table.header[column].clone());
        }
    }
    let has_decimal_commas = || {
        (0..table.header.len())
            .any(|column| table.mark_shown_in(column) == Some(DecimalMark::Comma))
    };
    List {
        id,
        headings: table.header.clone(),
        roles,
        grades: table.grades.clone(),
        crs: table.crs.as_ref().filter(|crs| **crs != Crs::Degrees).map(Crs::name),
        decimal_comma: table.decimal_mark.map(|mark| mark == DecimalMark::Comma),
        semicolons: table.separator.map(|separator| match separator {
            b';' => true,
            b',' => false,
            _ => has_decimal_commas(),
        }),
    }
}
