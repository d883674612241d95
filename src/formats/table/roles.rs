//! What a column can hold, and the headings that people give it.

use crate::model::units;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Id,
    Name,
    Lat,
    Lon,
    /// Latitude and longitude in one cell.
    Position,
    Profit,
    StopMinutes,
    Visit,
    Country,
    From,
    To,
    Length,
    Minutes,
    OneWay,
    Closed,
    Ferry,
    Detour,
    Shape,
}

use Role::*;

impl Role {
    pub const OF_PLACES: [Self; 9] =
        [Id, Name, Lat, Lon, Position, Profit, StopMinutes, Visit, Country];
    pub const OF_ROADS: [Self; 10] =
        [Id, From, To, Length, Minutes, OneWay, Closed, Ferry, Detour, Shape];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::OF_PLACES.into_iter().chain(Self::OF_ROADS.into_iter().skip(1))
    }

    /// Its heading in our own files.
    pub fn key(self) -> &'static str {
        self.headings().split(' ').next().unwrap_or_default()
    }

    /// Without accents, case or punctuation; the surer first. A heading with another unit, such as
    /// miles or hours, is deliberately absent.
    fn headings(self) -> &'static str {
        match self {
            Id => "id placeid customerid roadid",
            Name => {
                "name nazwa nom nombre nome naam navn namn nimi nazev nev placename place miejsce customer customername \
                     klient kunde client title label station stationname stopname shop store site city town miasto miejscowosc stadt ort ville ciudad"
            }
            Lat => {
                "lat latitude latitud latitudine breite breitengrad geographischebreite breedtegraad szerokosc \
                    szerokoscgeograficzna zemepisnasirka shirota stoplat gpslat planey sketchy y"
            }
            Lon => {
                "lon longitude lng long longitud longitudine laenge lange langengrad laengengrad geographischelange lengtegraad \
                    dlugosc dlugoscgeograficzna zemepisnadelka dolgota stoplon gpslon planex sketchx x"
            }
            Position => "position latlon latlng latlong coordinates coords wspolrzedne koordinaten",
            Profit => {
                "profit zysk gewinn benefice beneficio profitto score prize reward value wartosc wert valeur valor points punkty"
            }
            StopMinutes => {
                "stop_minutes stopmin stoptime stoptimemin stoptimeminutes serviceminutes servicetimemin postoj czaspostoju"
            }
            Visit => "visit",
            Country => "country countrycode kraj land pays pais",
            From => "from fromid fromnode source origin start od z skad von de",
            To => "to toid tonode target destination end do dokad nach bis a",
            Length => {
                "length_km distancekm km length distance dlugosckm odleglosckm dlugosc odleglosc langekm lange laenge entfernungkm entfernung"
            }
            Minutes => {
                "minutes min timemin timeminutes traveltimemin durationmin minuty czasmin minuten"
            }
            OneWay => "one_way jednokierunkowa einbahn sensunique",
            Closed => "closed",
            Ferry => "ferry",
            Detour => "detour",
            Shape => "shape wkt",
        }
    }

    /// How sure it is that the heading means this role; 0 is surest.
    fn doubt(self, heading: &str) -> Option<usize> {
        let plain =
            |text: &str| units::folded(text).replace(|c: char| !c.is_ascii_alphanumeric(), "");
        let heading = plain(heading);
        let decorations: &[&str] = match self {
            Lat | Lon => &["deg", "degrees", "dd", "wgs84", "n", "e"],
            Profit => &["eur", "pln", "zl", "usd", "gbp", "ps"],
            _ => &[],
        };
        let means = |known: &str| {
            let known = known.replace('_', "");
            heading.strip_prefix(&known).is_some_and(|rest| {
                rest.is_empty() || known.len() > 1 && decorations.contains(&rest)
            })
        };
        self.headings().split_whitespace().position(means)
    }
}

/// Two columns get the same role only where their headings are equally sure.
pub fn guess(header: &[String], has_lines: bool) -> Vec<Option<Role>> {
    let names = |role: Role| header.iter().any(|heading| role.doubt(heading).is_some());
    let holds_roads = has_lines || names(From) && names(To) && !names(Lat);
    let mut roles = vec![None; header.len()];
    for &role in if holds_roads { &Role::OF_ROADS[..] } else { &Role::OF_PLACES[..] } {
        let doubts: Vec<_> = header.iter().map(|heading| role.doubt(heading)).collect();
        let least = doubts.iter().flatten().min().copied();
        for (slot, _) in
            roles.iter_mut().zip(doubts).filter(|(_, doubt)| doubt.is_some() && *doubt == least)
        {
            slot.get_or_insert(role);
        }
    }
    roles
}

/// How many of the cells are headings that we know.
pub fn known(cells: &[String]) -> usize {
    guess(&cells[..cells.len().min(200)], false).iter().flatten().count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn roles(header: &str) -> Vec<Option<Role>> {
        guess(&header.split(';').map(String::from).collect::<Vec<_>>(), false)
    }

    #[test]
    fn headings_are_known_in_any_language_case_and_order() {
        assert_eq!(roles("LÄNGE;Breite;Stadt;Name"), [Some(Lon), Some(Lat), None, Some(Name)]);
        assert_eq!(
            roles("X;Y;Zysk (zł);Stop minutes"),
            [Some(Lon), Some(Lat), Some(Profit), Some(StopMinutes)]
        );
    }

    #[test]
    fn in_a_table_of_roads_the_polish_longitude_is_a_length() {
        assert_eq!(roles("od;do;Długość"), [Some(From), Some(To), Some(Length)]);
    }

    #[test]
    fn another_unit_is_not_taken_for_ours() {
        assert_eq!(roles("from;to;length (m);time (h)"), [Some(From), Some(To), None, None]);
    }
}
