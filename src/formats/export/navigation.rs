//! Links that open stops in a navigation app, and codes that a phone reads them from.

use qrcode::{Color, EcLevel, QrCode};

use crate::formats::osm::Profile;
use crate::model::{Itinerary, Point, Project, Space, Stop, units};

/// In a phone's browser, Google Maps takes three waypoints and drops the others without a word.
const STOPS_A_LINK: usize = 4;
/// A reader needs so many light modules round a code.
const QUIET_ZONE: usize = 4;

/// A few stops in a row, from wherever the phone is.
pub struct Stretch {
    pub title: String,
    pub url: String,
}

/// A square of modules, with its margin.
pub struct Code {
    pub side: usize,
    /// The column and the row of each dark one.
    pub dark: Vec<[usize; 2]>,
}

/// None off the globe.
pub fn stretches(project: &Project, itinerary: &Itinerary) -> Vec<Stretch> {
    if project.network.space != Space::Geographic {
        return Vec::new();
    }
    let numbered: Vec<(usize, &Stop)> = (1..).zip(&itinerary.stops).skip(1).collect();
    let name = |&(number, stop): &(usize, &Stop)| {
        if stop.is_return { "back".into() } else { number.to_string() }
    };
    let stretch = |stops: &[(usize, &Stop)]| {
        let title = match stops {
            [(_, only)] if only.is_return => "The way back".into(),
            [first, .., (_, last)] if last.is_return => {
                format!("From stop {} on, and back", name(first))
            }
            [first, .., last] => format!("Stops {} to {}", name(first), name(last)),
            _ => format!("Stop {}", name(&stops[0])),
        };
        let doors: Vec<Point> = stops.iter().map(|(_, stop)| door(project, stop)).collect();
        Stretch { title, url: directions(project, &doors) }
    };
    numbered.chunks(STOPS_A_LINK).map(stretch).collect()
}

/// On the street that its address names, where that is known.
pub fn door(project: &Project, stop: &Stop) -> Point {
    project.network.places.get(&stop.place).map_or(stop.at, |place| place.entrance())
}

/// It holds numbers alone, and so none of the user's text.
pub fn directions(project: &Project, points: &[Point]) -> String {
    let mut points: Vec<String> =
        points.iter().map(|&at| degrees(at).replace(',', "%2C")).collect();
    let destination = points.pop().unwrap_or_default();
    let mut url = format!(
        "https://www.google.com/maps/dir/?api=1&destination={destination}&travelmode={}",
        mode(project)
    );
    if !points.is_empty() {
        url += &format!("&waypoints={}", points.join("%7C"));
    }
    url
}

pub fn degrees(at: Point) -> String {
    format!("{},{}", units::round(at.y, 5), units::round(at.x, 5))
}

/// A project takes the speed of the profile that its streets were read for.
fn mode(project: &Project) -> &'static str {
    match project.rules.speed_kmh {
        kmh if kmh < 1.5 * Profile::Foot.kmh() => "walking",
        kmh if kmh < 1.5 * Profile::Bike.kmh() => "bicycling",
        _ => "driving",
    }
}

impl Stretch {
    pub fn code(&self) -> Option<Code> {
        let code = QrCode::with_error_correction_level(&self.url, EcLevel::L).ok()?;
        let width = code.width();
        let mut dark = Vec::new();
        for (index, colour) in code.to_colors().into_iter().enumerate() {
            if colour == Color::Dark {
                dark.push([index % width + QUIET_ZONE, index / width + QUIET_ZONE]);
            }
        }
        Some(Code { side: width + 2 * QUIET_ZONE, dark })
    }
}
