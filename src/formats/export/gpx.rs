//! GPX 1.1, with its elements in the schema's order.

use std::io;

use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::{ElementWriter, Writer};

use super::own::OwnColumns;
use super::thinning::thinned;
use super::{Entry, LongTracks, MAX_TRACK_POINTS, Options};
use crate::model::{Point, Project, Stop, units};

/// Many devices cut a route off here.
const MAX_ROUTE_POINTS: usize = 250;

type Xml = Writer<Vec<u8>>;

/// Never both a route and a track, which devices mishandle.
pub(super) fn write(
    project: &Project,
    entries: &[Entry],
    options: &Options,
    warnings: &mut Vec<String>,
) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 1);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let attributes = [
        ("version", "1.1"),
        ("creator", "Tourwright"),
        ("xmlns", "http://www.topografix.com/GPX/1/1"),
    ];
    xml.create_element("gpx").with_attributes(attributes).write_inner_content(|xml| {
        xml.create_element("metadata").write_inner_content(|xml| {
            text(xml, "name", &project.name)?;
            text(xml, "desc", &project.credits.join(". "))
        })?;
        if options.route {
            routes(xml, project, entries, warnings)
        } else {
            tracks(xml, project, entries, options.long_tracks, warnings)
        }
    })?;
    xml.get_mut().push(b'\n');
    Ok(xml.into_inner())
}

fn routes(
    xml: &mut Xml,
    project: &Project,
    entries: &[Entry],
    warnings: &mut Vec<String>,
) -> io::Result<()> {
    for entry in entries {
        xml.create_element("rte").write_inner_content(|xml| {
            heading(xml, project, entry, &entry.title)?;
            stops(xml, "rtept", project, entry, false)
        })?;
        let count = entry.itinerary.stops.len();
        if count > MAX_ROUTE_POINTS {
            warnings.push(format!(
                "the route has {count} points, and many devices take only {MAX_ROUTE_POINTS}; \
                 a track has no such limit"
            ));
        }
    }
    Ok(())
}

/// With the stops as waypoints, which the schema wants before all tracks.
fn tracks(
    xml: &mut Xml,
    project: &Project,
    entries: &[Entry],
    long_tracks: LongTracks,
    warnings: &mut Vec<String>,
) -> io::Result<()> {
    for entry in entries {
        stops(xml, "wpt", project, entry, entries.len() > 1)?;
    }
    for entry in entries {
        let count = entry.itinerary.line.len();
        if long_tracks == LongTracks::Keep && count > MAX_TRACK_POINTS {
            warnings.push(format!(
                "the track has {count} points, and older devices take only {MAX_TRACK_POINTS}; \
                 it can be thinned or split"
            ));
        }
        let parts = parts(&entry.itinerary.line, long_tracks);
        for (number, part) in (1..).zip(&parts) {
            let mut name = entry.title.clone();
            if parts.len() > 1 {
                name += &format!(" {number}/{}", parts.len());
            }
            xml.create_element("trk").write_inner_content(|xml| {
                heading(xml, project, entry, &name)?;
                track(xml, part)
            })?;
        }
    }
    Ok(())
}

fn heading(xml: &mut Xml, project: &Project, entry: &Entry, name: &str) -> io::Result<()> {
    let mut facts =
        vec![format!("Profit {}, {} km", entry.tour.profit, units::short(entry.tour.length))];
    facts.extend(entry.all_overruns(project));
    text(xml, "name", name)?;
    text(xml, "desc", &facts.join("; "))
}

/// Each part starts where the one before ends.
fn parts(line: &[Point], long_tracks: LongTracks) -> Vec<Vec<Point>> {
    match long_tracks {
        LongTracks::Thin(most) if line.len() > most => vec![thinned(line, most)],
        LongTracks::Split(most) if line.len() > most => {
            let starts = (0..line.len() - 1).step_by(most.max(2) - 1);
            starts.map(|start| line[start..line.len().min(start + most.max(2))].to_vec()).collect()
        }
        _ => vec![line.to_vec()],
    }
}

/// A route leads back to the depot; as a waypoint the depot is needed only once.
fn stops(
    xml: &mut Xml,
    tag: &str,
    project: &Project,
    entry: &Entry,
    names_tour: bool,
) -> io::Result<()> {
    let stops = &entry.itinerary.stops;
    let own = OwnColumns::new(&project.network, &[]);
    // Devices sort by name, so the numbers are padded to one width.
    let width = stops.len().to_string().len();
    let shift = entry.shift_name.as_ref().map(|name| format!("{name} ")).unwrap_or_default();
    for (order, stop) in (1..).zip(stops) {
        if tag == "wpt" && stop.is_return {
            continue;
        }
        let mut description = describe(project, entry, stop, &own);
        if let Some(words) = entry.warning(order - 1) {
            description = format!("Warning: {words}. {description}");
        }
        point(xml, tag, stop.at).write_inner_content(|xml| {
            text(xml, "name", &format!("{shift}{order:0width$} {}", stop.name))?;
            text(xml, "cmt", if names_tour { &entry.title } else { "" })?;
            text(xml, "desc", &description)?;
            text(xml, "type", entry.rule(project, stop))
        })?;
    }
    Ok(())
}

/// Devices show no extensions, so the user's own columns go here too.
fn describe(project: &Project, entry: &Entry, stop: &Stop, own: &OwnColumns) -> String {
    let mut text = format!("Profit {}, at {} km", stop.profit, units::short(stop.total_length));
    if let Some(time) = entry.itinerary.time_of_day(stop.arrival) {
        text += &format!(", arrive {time}");
    }
    if stop.start >= stop.arrival + 1.0 {
        text += &format!(", start {}", entry.itinerary.clock(stop.start));
    }
    if stop.stop_minutes > 0.0 {
        text += &format!(", stay {}", units::duration(stop.stop_minutes));
    }
    for (heading, cell) in own.filled(&project.network.places[&stop.place]) {
        text += &format!("; {heading}: {cell}");
    }
    text
}

fn track(xml: &mut Xml, line: &[Point]) -> io::Result<()> {
    xml.create_element("trkseg").write_inner_content(|xml| {
        for &at in line {
            point(xml, "trkpt", at).write_empty()?;
        }
        Ok(())
    })?;
    Ok(())
}

fn point<'a>(xml: &'a mut Xml, tag: &'a str, at: Point) -> ElementWriter<'a, Vec<u8>> {
    let [lat, lon] = degrees(at);
    xml.create_element(tag).with_attributes([("lat", lat.as_str()), ("lon", lon.as_str())])
}

/// The schema allows no exponent, and no longitude of 180.
fn degrees(at: Point) -> [String; 2] {
    let lon = units::round(at.x, 7);
    [units::round(at.y, 7), if lon >= 180.0 { -180.0 } else { lon }].map(|value| value.to_string())
}

/// Leaves out an empty element, and the characters that XML cannot hold.
fn text(xml: &mut Xml, tag: &str, content: &str) -> io::Result<()> {
    let spaced = content.replace(['\t', '\n'], " ");
    let clean = spaced.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', "");
    if !clean.is_empty() {
        xml.create_element(tag).write_text_content(BytesText::new(&clean))?;
    }
    Ok(())
}
