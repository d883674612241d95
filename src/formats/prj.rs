//! The system that a shapefile's `.prj` describes.

use super::crs::Crs;
use super::projection;

/// The parser recurses, so the nesting has to be bounded. A real file has about 30.
const MAX_BRACKETS: usize = 200;

/// ESRI's names, and the EPSG's, as [`key`] gives them.
const SYSTEMS: [(&str, u32); 17] = [
    ("gcswgs1984", 4326),
    ("wgs84", 4326),
    ("wgs1984webmercatorauxiliarysphere", 3857),
    ("wgs1984webmercator", 3857),
    ("wgs84pseudomercator", 3857),
    ("britishnationalgrid", 27700),
    ("osgb1936britishnationalgrid", 27700),
    ("rdnew", 28992),
    ("amersfoortrdnew", 28992),
    ("ch1903lv03", 21781),
    ("ch1903lv95", 2056),
    ("etrs1989polandcs92", 2180),
    ("etrf2000plcs92", 2180),
    ("sjtskkrovakeastnorth", 5514),
    ("belgelambert1972", 31370),
    ("hungarian1972egysegesorszagosvetuleti", 23700),
    ("hd1972egysegesorszagosvetuleti", 23700),
];

/// ESRI names a datum and leaves out its shift. Each stands with the code of its degrees.
const DATUMS: [(&str, u32); 36] = [
    ("amersfoort", 4289),
    ("australian1966", 4202),
    ("australian1984", 4203),
    ("belge1972", 4313),
    ("ch1903", 4149),
    ("corregoalegre", 4225),
    ("datum73", 4274),
    ("deutscheshauptdreiecksnetz", 4314),
    ("european1950", 4230),
    ("europeandatum1950", 4230),
    ("ggrs1987", 4121),
    ("hongkong1980", 4611),
    ("hungarian1972", 4237),
    ("ireland1965", 4299),
    ("israel", 4141),
    ("kkj", 4123),
    ("lisbon", 4207),
    ("luxembourg1930", 4181),
    ("mgi", 4312),
    ("mgi1901", 3906),
    ("militargeographischeinstitut", 4312),
    ("montemario", 4265),
    ("newzealand1949", 4272),
    ("ngo1948", 4273),
    ("northamerican1927", 4267),
    ("ntf", 4275),
    ("osgb1936", 4277),
    ("pulkovo1942", 4284),
    ("pulkovo1942adj1958", 4179),
    ("pulkovo1942adj1983", 4178),
    ("rt1990", 4124),
    ("sjtsk", 4156),
    ("southamerican1969", 4618),
    ("tm65", 4299),
    ("tm75", 4300),
    ("tokyo", 4301),
];

/// Goes by its EPSG code, then by its name, and only then by its parameters.
pub fn read(text: &str) -> Option<Crs> {
    let text = text.trim();
    if text.starts_with("LOCAL_CS") {
        return Some(Crs::Plane);
    }
    let code = own_code(text).or_else(|| look_up(&SYSTEMS, &key(text.split('"').nth(1)?)));
    if let Some(crs) = code.and_then(|code| Crs::of_code(code).ok()) {
        return Some(crs);
    }
    if text.matches(['[', '(']).count() > MAX_BRACKETS {
        return None;
    }
    // ESRI puts a system of heights after that of the map.
    let text = text.split(",VERTCS[").next()?;
    let mut definition = proj4wkt::wkt_to_projstring(text).ok()?;
    if !text.contains("TOWGS84")
        && let Some(shift) = shift_of_datum(text)
    {
        let terms = definition.split_whitespace().filter(|term| !term.starts_with("+towgs84="));
        definition = terms.chain([shift]).collect::<Vec<_>>().join(" ");
    }
    Crs::named(&definition).ok()
}

/// That of the whole system stands last. Its datum and its unit have codes too, further in.
fn own_code(text: &str) -> Option<u32> {
    let (_, last) = text.rsplit_once("\"EPSG\"")?;
    let (code, after) = last.split_once(']')?;
    if after.trim() != "]" {
        return None;
    }
    code.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()
}

/// As a term of a PROJ string.
fn shift_of_datum(text: &str) -> Option<&'static str> {
    let name = text.split_once("DATUM[")?.1.split('"').nth(1)?;
    let code = look_up(&DATUMS, &key(name.trim_start_matches("D_")))?;
    let mut terms = projection::definition_of(code)?.split_whitespace();
    terms.find(|term| term.starts_with("+towgs84=") || term.starts_with("+datum="))
}

fn key(name: &str) -> String {
    name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "")
}

fn look_up(codes: &[(&str, u32)], key: &str) -> Option<u32> {
    codes.iter().find(|(name, _)| *name == key).map(|(_, code)| *code)
}
