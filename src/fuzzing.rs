//! What `cargo fuzz` runs on our own parsers. Each panics on a fault, and takes any bytes.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use chrono::NaiveDate;

use crate::formats::export::{self, Format};
use crate::formats::import::{self, Content, Options, Source};
use crate::formats::table::position;
use crate::formats::{self, Warnings, project, quantity};
use crate::model::calendar::{self, Appointment, Break, Visited};
use crate::model::{Hours, MapUse, Measure, Project, Weekdays};
use crate::planner::{self, Request};
use crate::routing::Problem;
use crate::signal::Signal;
use crate::streets::parts::Parts;
use crate::streets::{Detail, Query, Spot, StreetMap};

const MAP: &[u8] = include_bytes!("../tests/fixtures/streets-1/every.streets");

/// With all else that is typed of times.
pub fn hours(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let hours = Hours::from(text.to_string());
    for date in [None, NaiveDate::from_ymd_opt(2027, 1, 11), NaiveDate::from_ymd_opt(2999, 12, 31)]
    {
        let periods = hours.until(date, 2000.0).unwrap_or_default();
        assert!(periods.iter().all(|period| 0.0 <= period.from && period.from <= period.to));
        assert!(periods.is_sorted_by(|a, b| a.to <= b.from), "{periods:?}");
    }
    if let Ok(appointment) = Appointment::parse(&text) {
        assert_eq!(Appointment::parse(&appointment.to_string()), Ok(appointment));
    }
    if let Ok(rest) = Break::parse(&text) {
        assert_eq!(Break::parse(&rest.to_string()), Ok(rest));
    }
    if let Ok(Some(visited)) = Visited::parse(&text) {
        assert_eq!(Visited::parse(&visited.to_string()), Ok(Some(visited)));
    }
    if let Ok(minutes) = quantity::typed_minutes(&text) {
        assert!(minutes.is_finite() && minutes >= 0.0);
    }
    Weekdays::parse(&text).ok();
    calendar::parse_interval(&text).ok();
    quantity::typed_budget(&text, Measure::Time).ok();
}

pub fn addresses(bytes: &[u8]) {
    static OPEN: LazyLock<StreetMap> = LazyLock::new(|| StreetMap::from_bytes(MAP).unwrap());
    look_up(&OPEN, &String::from_utf8_lossy(bytes));
}

fn look_up(map: &StreetMap, text: &str) {
    if let Ok(finder) = formats::addresses::finder(map) {
        finder.find(&Query::typed(text)).ok();
        assert!(finder.suggest(text, Spot::default(), 6).unwrap_or_default().len() <= 6);
    }
}

/// As one cell, and as a table.
pub fn positions(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for is_lon_first in [false, true] {
        if let Ok(at) = position::parse(&text, is_lon_first) {
            assert!(at.x.is_finite() && at.y.is_finite());
        }
    }
    let (options, signal) = (Options::default(), Signal::default());
    let table = formats::table::read_delimited(&text)
        .and_then(|table| table.with_geometry(&mut Warnings::default()));
    let source = |table| Source {
        name: "list".into(),
        content: Content::Table(table),
        warnings: Warnings::default(),
    };
    let sources: Vec<Source> = table.into_iter().flatten().map(source).collect();
    if let Ok(imported) = import::assemble(None, &sources, &options, &signal) {
        assert_reopens(&imported.project);
    }
}

/// A checksum would stop every change, so the bytes are a map's parts, which are then sealed.
pub fn street_maps(bytes: &[u8]) {
    StreetMap::from_bytes(bytes.to_vec()).ok();
    if let Ok(parts) = postcard::from_bytes(bytes) {
        plan_on(parts);
    }
}

fn plan_on(parts: Parts) -> Option<f64> {
    let map = StreetMap::from_bytes(parts.into_bytes().unwrap()).unwrap();
    look_up(&map, "North Lane 7, 12345 Null");
    for detail in Detail::ALL {
        map.tiles(detail, map.about().bounds).ok();
    }
    let (options, signal) = (Options::default(), Signal::default());
    let places = "name,lat,lon\nA,0,0.0005\nB,0.0019,0.0021\nC,0.0001,0.0079\nD,0.0041,0.005";
    let mut sources = import::read_bytes("list.csv", places.into(), &options, &signal).unwrap();
    let content = Content::StreetMap(MapUse::new("map".into(), Arc::new(map)));
    sources.push(Source { name: "map".into(), content, warnings: Warnings::default() });
    solve(&import::assemble(None, &sources, &options, &signal).ok()?.project)
}

pub fn projects(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let Ok(project) = project::read(&text, &mut Warnings::default()) else { return };
    assert_reopens(&project);
    for series in &project.series {
        for batch in &series.batches {
            let plans = [(series.measure.of(batch.budget), &batch.plan)];
            for format in [Format::Csv, Format::Gpx, Format::Calendar] {
                export::tours(&project, &plans, format, &export::Options::default()).ok();
            }
        }
    }
    solve(&project);
}

fn assert_reopens(project: &Project) {
    let saved = project::write(project).unwrap();
    let reopened = project::read(&saved, &mut Warnings::default()).unwrap();
    assert_eq!(project::write(&reopened).unwrap(), saved);
}

/// Gives the profit.
fn solve(project: &Project) -> Option<f64> {
    let signal = Signal::default();
    Problem::unreachable(project);
    let problem = Problem::new(project, project.settings.measure, None, &signal).ok()?;
    let time_limit = Some(Duration::from_millis(2));
    let request = Request { budgets: vec![600.0], time_limit, ..Request::default() };
    let sweep = planner::sweep(&problem, &request, &signal, &|_| ()).ok()?;
    Some(sweep.batches.first()?.plan.profit())
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    type Target = fn(&[u8]);

    #[test]
    fn the_map_that_the_fuzzer_starts_from_is_planned_on() {
        let bytes = include_bytes!("../tests/fixtures/fuzzed/street_maps/whole");
        assert_eq!(plan_on(postcard::from_bytes(bytes).unwrap()), Some(4.0));
    }

    /// The folders also hold the inputs that a fuzzer starts from.
    #[test]
    fn nothing_that_the_fuzzer_has_found_is_a_fault_any_more() {
        let targets: [(&str, Target); 5] = [
            ("hours", hours),
            ("addresses", addresses),
            ("positions", positions),
            ("street_maps", street_maps),
            ("projects", projects),
        ];
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/fuzzed");
        for (name, target) in targets {
            for entry in folder.join(name).read_dir().unwrap() {
                let path = entry.unwrap().path();
                println!("{}", path.display());
                target(&std::fs::read(path).unwrap());
            }
        }
    }
}
