//! Gives each column its role: by its heading, and held against its cells.

use std::collections::HashSet;

use super::heading::{Certainty, Fit, Heading};
use super::{Geometry, Role, Row, hours, position};
use crate::formats::number::{self, DecimalMark};
use crate::formats::quantity;
use crate::model::{Measure, Visited, calendar, units};

/// The rows that a guess is held against.
const SAMPLE: usize = 200;
/// A first row is not searched for headings any further.
const MAX_COLUMNS_FOR_A_HEADER: usize = 200;
/// Headings that do not say what their number is of.
const BARE_NUMBERS: [&str; 11] =
    ["nr", "no", "n", "ndeg", "num", "number", "numero", "nummer", "numer", "house", "haus"];

/// Two columns get the same role only where they have the same heading, and that is a sure one.
pub fn roles(header: &[String], rows: &[Row]) -> Vec<Option<Role>> {
    let headings: Vec<Heading> = header.iter().map(|text| Heading::new(text)).collect();
    let mut roles = vec![None; header.len()];
    let has_points = rows.iter().any(|row| matches!(row.geometry, Geometry::Points(_)));
    let wanted = if !has_points && holds_roads(&headings, rows) {
        &Role::OF_ROADS[..]
    } else {
        &Role::OF_PLACES
    };
    for &role in wanted {
        if role == Role::Address
            || has_points && matches!(role, Role::Lat | Role::Lon | Role::Position)
        {
            continue;
        }
        assign(role, &headings, rows, &mut roles);
    }
    if wanted.contains(&Role::Address) {
        mark_address_lines(&headings, &mut roles);
        mark_bare_number(&headings, rows, &mut roles);
        hours::mark(&headings, rows, &mut roles);
    }
    mark_our_own_ref(header, &mut roles);
    roles
}

/// Gives the role to the free column that fits it best, if there is one.
fn assign(role: Role, headings: &[Heading], rows: &[Row], roles: &mut [Option<Role>]) {
    let found = candidates(role, headings, rows, roles);
    let Some(&(best, first)) = found.first() else { return };
    if (role.is_of_an_address() || role == Role::Town)
        && let Some(&(_, column)) =
            found.iter().find(|(_, column)| headings[*column].is_of_visits())
    {
        roles[column] = Some(role);
        return;
    }
    let rivals: Vec<usize> =
        found.iter().filter(|(fit, _)| *fit == best).map(|(_, column)| *column).collect();
    // Between two years' turnover, or two positions, the user has to choose.
    let is_a_toss = rivals.iter().any(|&column| !headings[column].is_like(&headings[first]));
    if is_a_toss && matches!(role, Role::Profit | Role::Lat | Role::Lon) {
        return;
    }
    for column in rivals {
        let is_twin = best.certainty == Certainty::Sure
            && !role.is_of_an_address()
            && headings[column].is_like(&headings[first]);
        if column == first || is_twin {
            roles[column] = Some(role);
        }
    }
}

/// How many of the cells are headings that we know.
pub fn known(row: &Row) -> usize {
    if row.width() > MAX_COLUMNS_FOR_A_HEADER * 10 {
        return 0;
    }
    let mut texts = row.texts();
    texts.truncate(MAX_COLUMNS_FOR_A_HEADER);
    roles(&texts, &[]).iter().flatten().count()
}

/// Whether most of the column's cells are amounts.
pub fn is_numeric(rows: &[Row], column: usize) -> bool {
    mostly(rows, column, |text| number::parse(text, Some(DecimalMark::Point)).is_ok())
}

/// The columns that may have the role, each with its fit, the best first.
fn candidates(
    role: Role,
    headings: &[Heading],
    rows: &[Row],
    taken: &[Option<Role>],
) -> Vec<(Fit, usize)> {
    let mut found = Vec::new();
    for (column, heading) in headings.iter().enumerate() {
        let Some(fit) = heading.fit(role) else { continue };
        // In a list of people, a position is a job.
        let is_sure = fit.certainty == Certainty::Sure
            && !matches!(role, Role::Position | Role::Appointment | Role::Visited | Role::Interval);
        if taken[column].is_none() && (is_sure || rows.is_empty() || cells_fit(role, rows, column))
        {
            found.push((fit, column));
        }
    }
    found.sort();
    found
}

fn holds_roads(headings: &[Heading], rows: &[Row]) -> bool {
    if rows.iter().any(|row| matches!(row.geometry, Geometry::Lines(_))) {
        return true;
    }
    let untaken = vec![None; headings.len()];
    let best = |role| candidates(role, headings, rows, &untaken).first().copied();
    let (Some((from, from_column)), Some(_)) = (best(Role::From), best(Role::To)) else {
        return false;
    };
    let has_positions = best(Role::Lat).is_some_and(|(lat, _)| lat.certainty <= from.certainty);
    let are_hours = !rows.is_empty() && mostly(rows, from_column, is_a_time_of_day);
    !has_positions && !are_hours
}

fn cells_fit(role: Role, rows: &[Row], column: usize) -> bool {
    let is_quantity =
        |text: &str| quantity::parse(text, Some(DecimalMark::Point), Measure::Time).is_ok();
    match role {
        Role::Id => {
            let mut seen = HashSet::new();
            let mut repeats = 0;
            for cell in rows.iter().filter_map(|row| row.cell(column)) {
                if !seen.insert(cell.text.as_str()) {
                    repeats += 1;
                }
            }
            // A row that stands twice is a repeat, and says nothing against its id.
            2 * seen.len() > rows.len() && repeats * 10 <= seen.len()
        }
        Role::Lat | Role::Lon => mostly(rows, column, |text| {
            is_quantity(text)
                || [['N', 'S'], ['E', 'W']]
                    .iter()
                    .any(|&sides| number::parse_degrees(text, sides).is_ok())
        }),
        Role::Position => mostly(rows, column, |text| {
            text.contains(['.', ',', '°']) && position::parse(text, false).is_ok()
        }),
        Role::Profit => is_numeric(rows, column),
        // Amounts are hours of work, and single times are openings.
        Role::Hours => {
            mostly(rows, column, |text| !is_quantity(text) && units::yes_or_no(text).is_none())
        }
        Role::Appointment => !mostly(rows, column, |text| {
            units::yes_or_no(text).is_some() || !text.contains(char::is_numeric)
        }),
        Role::Interval => !mostly(rows, column, |text| calendar::parse_interval(text).is_err()),
        Role::Visited => !mostly(rows, column, |text| Visited::parse(text).is_err()),
        Role::Length | Role::Minutes | Role::StopMinutes => mostly(rows, column, is_quantity),
        Role::From | Role::To => {
            !mostly(rows, column, |text| is_a_time_of_day(text) || is_a_date(text))
        }
        _ => true,
    }
}

fn is_a_time_of_day(text: &str) -> bool {
    text.contains(':') && quantity::typed_minutes(text).is_ok()
}

fn is_a_date(text: &str) -> bool {
    let parts: Vec<&str> = text.split(['-', '.', '/']).collect();
    parts.len() == 3 && parts.iter().all(|part| part.parse::<u16>().is_ok())
}

/// Whether over half of the column's first filled cells pass.
fn mostly(rows: &[Row], column: usize, passes: impl Fn(&str) -> bool) -> bool {
    let cells: Vec<&str> =
        rows.iter().filter_map(|row| Some(row.cell(column)?.text.as_str())).take(SAMPLE).collect();
    2 * cells.iter().filter(|text| passes(text)).count() > cells.len()
}

/// Of one address only, although a list may have several.
fn mark_address_lines(headings: &[Heading], roles: &mut [Option<Role>]) {
    let lines: Vec<usize> = (0..roles.len())
        .filter(|&column| roles[column].is_none() && headings[column].is_of_an_address())
        .collect();
    let Some(&first) =
        lines.iter().find(|&&column| headings[column].is_of_visits()).or(lines.first())
    else {
        return;
    };
    let has_street = roles.contains(&Some(Role::Street));
    for column in lines {
        if headings[column].stem() == headings[first].stem()
            && (!has_street || headings[first].is_of_visits())
        {
            roles[column] = Some(Role::Address);
        }
    }
}

/// "Nr." beside the street is the house's, unless it only counts the rows.
fn mark_bare_number(headings: &[Heading], rows: &[Row], roles: &mut [Option<Role>]) {
    let street = roles.iter().position(|role| matches!(role, Some(Role::Street | Role::Address)));
    let Some(street) = street else { return };
    if roles.contains(&Some(Role::HouseNumber)) {
        return;
    }
    let is_free_number = |column: usize| {
        roles.get(column) == Some(&None) && headings[column].is_among(&BARE_NUMBERS)
    };
    let counts_the_rows = |column: usize| {
        let numbers = rows.iter().map(|row| row.text(column).parse::<u64>().ok());
        column == 0 && numbers.is_sorted_by(|a, b| a.is_some() && a < b)
    };
    if is_free_number(street + 1) {
        roles[street + 1] = Some(Role::HouseNumber);
    } else if street > 0 && is_free_number(street - 1) && !counts_the_rows(street - 1) {
        roles[street - 1] = Some(Role::HouseNumber);
    }
}

/// Elsewhere, "ref" may be anything, such as the number of a road.
fn mark_our_own_ref(header: &[String], roles: &mut [Option<Role>]) {
    let column = |heading: &str| header.iter().position(|other| other == heading);
    if ["id", "stop_minutes", "visit"].into_iter().all(|heading| column(heading).is_some())
        && let Some(column) = column("ref")
    {
        roles[column] = Some(Role::Ref);
    }
}

#[cfg(test)]
mod tests {
    use super::Role::*;
    use super::*;
    use crate::formats::table::Cell;

    /// The first line is the header.
    fn guessed(text: &str) -> Vec<Option<Role>> {
        let mut rows: Vec<Row> =
            text.lines().map(|line| Row::new(0, line.split(';').map(Cell::text))).collect();
        roles(&rows.remove(0).texts(), &rows)
    }

    #[test]
    fn headings_are_known_in_any_language_case_and_order() {
        assert_eq!(
            guessed("LÄNGE;Breite;Stadt;Name"),
            [Some(Lon), Some(Lat), Some(Town), Some(Name)]
        );
        assert_eq!(
            guessed("X;Y;Zysk (zł);Stop minutes"),
            [Lon, Lat, Profit, StopMinutes].map(Some)
        );
        assert_eq!(guessed("Kunden-Nr.;Firma;Umsatz CHF"), [Id, Name, Profit].map(Some));
    }

    #[test]
    fn in_a_table_of_roads_the_polish_longitude_is_a_length() {
        assert_eq!(guessed("od;do;Długość"), [From, To, Length].map(Some));
    }

    #[test]
    fn a_known_word_inside_a_heading_counts_where_the_cells_fit() {
        let shops = "Branch ID;Branch name;UTMHochwert;UTMRechtswert\n7;A;56;29\n8;B;57;30";
        assert_eq!(guessed(shops), [Id, Name, Lat, Lon].map(Some));
        let others = "Region ID;Profit centre;Position;Long name\n7;North;Owner;A\n7;South;Clerk;B";
        assert_eq!(guessed(others), [None, None, None, Some(Name)]);
    }

    #[test]
    fn opening_hours_are_no_roads() {
        assert_eq!(guessed("Name;von;bis\nA;8:00;17:00"), [Name, Hours, Hours].map(Some));
        assert_eq!(
            guessed("Name;Start date;End date\nA;1.2.2026;1.3.2026"),
            [Some(Name), None, None]
        );
    }

    #[test]
    fn between_two_years_of_turnover_there_is_no_guess() {
        assert_eq!(guessed("Name;Umsatz 2025;Umsatz 2026\nA;1;2"), [Some(Name), None, None]);
    }
}
