//! Which rows a table has, and in what order.

use std::cmp::Ordering;

use crate::formats::number::{self, DecimalMark};
use crate::model::{Item, Network, Place, Road, units};
use crate::signal::{Cancelled, Signal};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Column {
    Name,
    /// A place's profit, or a road's length.
    Figure,
    Ref,
    /// By its number among the network's.
    Own(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Sorting {
    pub column: Column,
    pub is_falling: bool,
}

/// What a row is sorted by. Numbers come before words, and blanks last.
#[derive(PartialEq, PartialOrd)]
enum Key {
    Number(f64),
    Text(String),
    Blank,
}

pub type Arrange = fn(&Network, &str, Option<Sorting>, &Signal) -> Result<Vec<Item>, Cancelled>;

/// The unplaced rows come first, as they wait for the user. `query` is folded.
pub fn places(
    network: &Network,
    query: &str,
    sorting: Option<Sorting>,
    signal: &Signal,
) -> Result<Vec<Item>, Cancelled> {
    let column = sorting.map(|sorting| sorting.column);
    let texts = || network.all_places().filter_map(|place| Some(text(place, column?)));
    let mark = texts().take(5000).find_map(DecimalMark::shown_by).or(Some(DecimalMark::Point));
    let mut rows = Vec::new();
    for place in network.unplaced.values().map(|row| &row.place).chain(network.places.values()) {
        signal.go_on()?;
        let own = place.cells.filled().map(|(_, text)| text);
        let mut all = [text(place, Column::Name), text(place, Column::Ref)].into_iter().chain(own);
        if !query.is_empty() && !all.any(|text| contains(text, query)) {
            continue;
        }
        let key = match column {
            None => Key::Blank,
            Some(Column::Figure) => Key::Number(place.profit),
            Some(column) => Key::of(text(place, column), mark),
        };
        rows.push((key, Item::Node(place.id)));
    }
    Ok(sorted(rows, sorting))
}

pub fn roads(
    network: &Network,
    query: &str,
    sorting: Option<Sorting>,
    signal: &Signal,
) -> Result<Vec<Item>, Cancelled> {
    let mut rows = Vec::new();
    let is_the_maps = |road: &Road| {
        network.street_map.is_some() && (road.link || road.street.is_some() && !road.is_changed())
    };
    for road in network.roads.values().filter(|road| !is_the_maps(road)) {
        signal.go_on()?;
        if !query.is_empty() && !contains(&network.road_name(road), query) {
            continue;
        }
        let key = match sorting.map(|sorting| sorting.column) {
            None => Key::Blank,
            Some(Column::Figure) => Key::Number(network.length(road)),
            Some(_) => Key::Text(units::folded(&network.road_name(road))),
        };
        rows.push((key, Item::Road(road.id)));
    }
    Ok(sorted(rows, sorting))
}

/// Empty for the figure, which is no text.
pub fn text(place: &Place, column: Column) -> &str {
    match column {
        Column::Name => &place.name,
        Column::Ref => place.reference.as_deref().unwrap_or(""),
        Column::Own(column) => place.cells.get(column),
        Column::Figure => "",
    }
}

/// Folding every cell of a long list would take a second.
fn contains(text: &str, query: &str) -> bool {
    if text.is_ascii() {
        text.as_bytes().windows(query.len()).any(|part| part.eq_ignore_ascii_case(query.as_bytes()))
    } else {
        units::folded(text).contains(query)
    }
}

impl Key {
    fn of(text: &str, mark: Option<DecimalMark>) -> Self {
        match number::parse(text, mark) {
            _ if text.is_empty() => Self::Blank,
            Ok(number) => Self::Number(number),
            Err(_) => Self::Text(units::folded(text)),
        }
    }
}

fn sorted(mut rows: Vec<(Key, Item)>, sorting: Option<Sorting>) -> Vec<Item> {
    if let Some(Sorting { is_falling, .. }) = sorting {
        rows.sort_by(|(a, _), (b, _)| {
            let order = a.partial_cmp(b).unwrap_or(Ordering::Equal);
            if is_falling && *a != Key::Blank && *b != Key::Blank { order.reverse() } else { order }
        });
    }
    rows.into_iter().map(|(_, item)| item).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::NodeId;

    fn arranged(cells: &[&str], query: &str, is_falling: bool) -> Vec<u64> {
        let mut network = crate::testing::project(&vec![1.0; cells.len()], &[]).network;
        for (id, text) in (1..).zip(cells) {
            network.places[&NodeId(id)].cells.set(0, text);
        }
        let sorting = Some(Sorting { column: Column::Own(0), is_falling });
        let rows = places(&network, query, sorting, &Signal::default()).unwrap();
        rows.into_iter().map(|item| if let Item::Node(id) = item { id.0 } else { 0 }).collect()
    }

    #[test]
    fn a_column_of_numbers_sorts_by_value_with_blanks_last_either_way() {
        let cells = ["1.200", "", "9,5", "n/a", "80"];
        assert_eq!(arranged(&cells, "", false), [3, 5, 1, 4, 2]);
        assert_eq!(arranged(&cells, "", true), [4, 1, 5, 3, 2]);
    }

    #[test]
    fn a_search_looks_in_every_column_without_accents() {
        assert_eq!(arranged(&["Köln", "Bonn", "KOLNER Str."], "koln", false), [1, 3]);
    }
}
