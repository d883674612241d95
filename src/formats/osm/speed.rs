//! How fast a car or a bike gets along a way, and how long a ferry takes.

use super::Tags;

const KM_A_MILE: f64 = 1.609_344;
/// Drivers average about these shares of a speed limit, up to that of a town and above it.
const SHARE_IN_TOWN: f64 = 0.85;
const SHARE_BEYOND: f64 = 0.8;
const TOWN_KMH: f64 = 50.0;

pub fn car_kmh(highway: &str, tags: Tags) -> f64 {
    let limits = ["maxspeed", "maxspeed:forward", "maxspeed:backward"];
    let mut kmh = match limits.iter().find_map(|key| limit_kmh(tags.get(key)?)) {
        Some(limit) => (limit.min(TOWN_KMH) * SHARE_IN_TOWN).max(limit * SHARE_BEYOND),
        None => usual_kmh(highway).unwrap_or(15.0),
    };
    for key in ["surface", "tracktype", "smoothness"] {
        if let Some(most) = tags.get(key).and_then(most_kmh_on) {
            kmh = kmh.min(most);
        }
    }
    kmh
}

/// `None` where the ground does not hold a cyclist back.
pub fn bike_kmh(tags: Tags) -> Option<f64> {
    let for_cars =
        ["surface", "tracktype", "smoothness"].map(|key| tags.get(key).and_then(most_kmh_on));
    match for_cars.into_iter().flatten().reduce(f64::min)? {
        ..=20.0 => Some(6.0),
        ..=40.0 => Some(10.0),
        _ => None,
    }
}

/// On each kind of road that cars may use.
pub fn usual_kmh(highway: &str) -> Option<f64> {
    Some(match highway {
        "motorway" => 95.0,
        "trunk" => 80.0,
        "primary" => 65.0,
        "secondary" => 55.0,
        "motorway_link" => 45.0,
        "tertiary" | "trunk_link" => 40.0,
        "primary_link" => 30.0,
        "unclassified" | "residential" | "road" | "secondary_link" | "tertiary_link" => 25.0,
        "service" => 15.0,
        "living_street" => 10.0,
        _ => return None,
    })
}

/// By the surface, the grade of a track, or the smoothness.
fn most_kmh_on(ground: &str) -> Option<f64> {
    Some(match ground {
        "compacted" | "fine_gravel" | "intermediate" => 70.0,
        "paving_stones" | "bricks" | "metal" | "grade1" => 60.0,
        "unpaved" | "gravel" | "pebblestone" | "ground" | "dirt" | "grass" | "grass_paver"
        | "sett" | "wood" | "grade2" | "bad" => 40.0,
        "cobblestone" | "unhewn_cobblestone" | "clay" | "grade3" => 30.0,
        "earth" | "sand" | "rock" | "rocky" | "stone" | "grade4" | "grade5" | "very_bad" => 20.0,
        "mud" | "horrible" => 10.0,
        "very_horrible" | "impassable" => 5.0,
        _ => return None,
    })
}

/// A number, a word, or a country's kind of road such as `PL:urban` or `DE:zone:30`.
fn limit_kmh(text: &str) -> Option<f64> {
    let text = text.split(';').next()?.trim();
    let kind = text.rsplit(':').next()?;
    let country = text.split(':').next()?;
    let in_miles = matches!(country, "GB" | "UK" | "US");
    let kmh = match kind {
        "none" => 140.0,
        "walk" | "living_street" => 10.0,
        "urban" | "nsl_restricted" => TOWN_KMH,
        "bicycle_road" => 30.0,
        "rural" if matches!(country, "DE" | "AT") => 100.0,
        "rural" if matches!(country, "CH" | "DK" | "FI" | "FR" | "NL" | "NO") => 80.0,
        "rural" => 90.0,
        "trunk" | "expressway" => 100.0,
        "nsl_single" => 60.0 * KM_A_MILE,
        "nsl_dual" | "motorway" if in_miles => 70.0 * KM_A_MILE,
        "motorway" => 130.0,
        _ => {
            let number = kind.trim_start_matches("zone").trim_end_matches("km/h");
            let factor = if in_miles || number.ends_with("mph") { KM_A_MILE } else { 1.0 };
            number.trim_end_matches("mph").trim().parse::<f64>().ok()? * factor
        }
    };
    (3.0..=200.0).contains(&kmh).then_some(kmh)
}

/// From `90`, `01:30`, `01:30:00` or `PT1H30M`.
pub fn duration_minutes(text: &str) -> Option<f64> {
    let mut minutes = 0.0;
    if let Some(period) = text.strip_prefix("PT") {
        for part in period.split_inclusive(['H', 'M', 'S']) {
            let units = [('H', 60.0), ('M', 1.0), ('S', 1.0 / 60.0)];
            let (_, factor) = units.into_iter().find(|(letter, _)| part.ends_with(*letter))?;
            minutes += part[..part.len() - 1].parse::<f64>().ok()? * factor;
        }
    } else {
        let mut factor = if text.contains(':') { 60.0 } else { 1.0 };
        for part in text.split(':') {
            minutes += part.trim().parse::<f64>().ok()? * factor;
            factor /= 60.0;
        }
    }
    (0.1..=14_400.0).contains(&minutes).then_some(minutes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_a_number_a_word_or_a_kind_of_road() {
        let limits = ["70", "PL:urban", "DE:rural", "DE:zone30", "DE:zone:20", "none", "walk"];
        assert_eq!(limits.map(|it| limit_kmh(it).unwrap()), [70., 50., 100., 30., 20., 140., 10.]);
        assert_eq!(
            ["30 mph", "GB:nsl_single"].map(|it| limit_kmh(it).unwrap().round()),
            [48., 97.]
        );
        assert_eq!(["signals", "0", "NaN"].map(limit_kmh), [None; 3]);
    }

    #[test]
    fn a_poor_surface_holds_a_car_below_the_limit() {
        let kmh = |surface| car_kmh("primary", Tags(&[("maxspeed", "100"), ("surface", surface)]));
        assert_eq!(["asphalt", "gravel", "mud"].map(kmh), [80.0, 40.0, 10.0]);
    }

    #[test]
    fn a_duration_is_read_in_each_of_its_forms() {
        assert_eq!(["90", "1:30", "01:30:00", "PT1H30M"].map(duration_minutes), [Some(90.0); 4]);
        assert_eq!(["long", "PT5", "0:00", "-5"].map(duration_minutes), [None; 4]);
    }
}
