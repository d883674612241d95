//! How much a file may hold. Counting is far quicker than reading, so it comes first.

use super::kind::Textual;
use super::{Error, Result};

pub const MAX_PLACES: usize = 1_000_000;
pub const MAX_ROADS: usize = 5_000_000;
/// As many as Excel has.
pub const MAX_COLUMNS: usize = 16_384;
pub const MAX_CELLS: usize = 50_000_000;

pub fn within(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit {
        return Err(Error::new(format!(
            "it has over {limit} {what}, the most that is read; cut out the part that you need"
        )));
    }
    Ok(())
}

/// It stops counting at the limit.
fn count_within(items: impl Iterator, limit: usize, what: &str) -> Result<()> {
    within(items.take(limit + 1).count(), limit, what)
}

/// Tables count their own rows, and only its size limits a project or an extract.
pub fn check_text(kind: &Textual, text: &str) -> Result<()> {
    let places = |mark| count_within(text.matches(mark), MAX_PLACES, "places");
    let roads = |mark| count_within(text.matches(mark), MAX_ROADS, "roads");
    match kind {
        Textual::Gpx => places("<wpt").and(places("<rtept")),
        Textual::Kml => places("<Point").and(roads("<LineString")),
        Textual::GeoJson => places("\"Point\"").and(roads("LineString\"")),
        Textual::Top | Textual::Toptw => check_lines(text.lines().skip(3), MAX_PLACES, "places"),
        Textual::Oplib => {
            let dimension = text.lines().take(50).find_map(|line| {
                line.trim_start().strip_prefix("DIMENSION")?.trim_matches([' ', ':']).parse().ok()
            });
            within(dimension.unwrap_or(0), MAX_PLACES, "places")?;
            count_within(text.split_ascii_whitespace(), MAX_CELLS, "numbers")
        }
        Textual::Project | Textual::Osm | Textual::Delimited => Ok(()),
    }
}

pub fn check_lines<'a>(
    lines: impl Iterator<Item = &'a str>,
    limit: usize,
    what: &str,
) -> Result<()> {
    count_within(lines.filter(|line| !line.trim().is_empty()), limit, what)
}

/// Steps from record to record, each of which starts with its length.
pub fn check_shp(shp: &[u8]) -> Result<()> {
    const FIRST_RECORD: usize = 100;
    let next = |&start: &usize| {
        let words = u32::from_be_bytes(*shp.get(start + 4..)?.first_chunk()?);
        Some(start + 8 + 2 * words as usize).filter(|&next| next < shp.len())
    };
    let records = std::iter::successors(Some(FIRST_RECORD), next);
    // The header has the type of the shapes, and those of points end in 1.
    match shp.get(32) {
        Some(1 | 11 | 21) => count_within(records, MAX_PLACES, "places"),
        _ => count_within(records, MAX_ROADS, "roads"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::import::{Options, read_bytes};
    use crate::signal::Signal;

    /// Each is cut short or wrong besides, so only counting first can give this refusal.
    #[test]
    fn each_reader_counts_before_it_reads() {
        let too_many = |start: &str, item: &str| format!("{start}{}", item.repeat(MAX_PLACES + 50));
        let mut shp = b"\0\0\x27\x0a".to_vec();
        shp.resize(100 + 8 * (MAX_PLACES + 1), 0);
        shp[32] = 1;
        let cases = [
            ("a.csv", too_many("name,lat,lon\n", "a,1,x\n").into(), "1000000 places"),
            ("a.csv", "a,".repeat(MAX_COLUMNS + 1).into(), "16384 columns"),
            ("a.gpx", too_many("<gpx>", "<wpt/>").into(), "1000000 places"),
            ("a.kml", too_many("<kml>", "<Point/>").into(), "1000000 places"),
            ("a.geojson", too_many("{", "\"Point\"").into(), "1000000 places"),
            ("a.txt", too_many("n 1\nm 1\ntmax 1\n", "1\n").into(), "1000000 places"),
            ("a.oplib", "DIMENSION : 1000001".into(), "1000000 places"),
            ("a.shp", shp, "1000000 places"),
        ];
        for (name, bytes, limit) in cases {
            let refusal = read_bytes(name, bytes, &Options::default(), &Signal::default()).err();
            assert!(refusal.is_some_and(|it| it.to_string().contains(limit)), "{name}");
        }
    }
}
