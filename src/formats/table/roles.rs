//! What a column can hold, and the headings that people give it.

use crate::model::Measure;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Id,
    /// In our own exports, the user's id beside ours.
    Ref,
    Name,
    Lat,
    Lon,
    /// Latitude and longitude in one cell.
    Position,
    Profit,
    StopMinutes,
    Visit,
    /// All or a part of the opening hours. Several columns may have this role.
    Hours,
    Appointment,
    Visited,
    /// The one that a place is tied to.
    Shift,
    /// The days after which a visited place is due again.
    Interval,
    Street,
    HouseNumber,
    Postcode,
    /// Any parts of an address. Several columns may have this role.
    Address,
    Town,
    Country,
    From,
    To,
    Length,
    Minutes,
    OneWay,
    Closed,
    Ferry,
    Detour,
    /// Well-known text.
    Shape,
}

use Role::*;

/// Without accents, case or punctuation; the surer first.
pub(super) struct Headings {
    /// Taken whatever the cells hold, so that a fault in those is reported.
    pub sure: &'static str,
    /// Taken only where the cells fit.
    pub likely: &'static str,
    /// The same, as one word among others.
    pub inner: &'static str,
}

impl Role {
    pub const OF_PLACES: [Self; 19] = [
        Name,
        Id,
        Lat,
        Lon,
        Position,
        Profit,
        StopMinutes,
        Visit,
        Hours,
        Appointment,
        Visited,
        Shift,
        Interval,
        Postcode,
        Street,
        HouseNumber,
        Address,
        Town,
        Country,
    ];
    pub const OF_ROADS: [Self; 9] = [From, To, Id, Length, Minutes, OneWay, Closed, Ferry, Detour];

    pub fn all() -> impl Iterator<Item = Self> {
        let of_roads_alone = Self::OF_ROADS.into_iter().filter(|role| *role != Id);
        Self::OF_PLACES.into_iter().chain(of_roads_alone).chain([Ref, Shape])
    }

    /// Its heading in our own files, and its name in flags and in projects.
    pub fn key(self) -> &'static str {
        match self {
            Ref => "ref",
            StopMinutes => "stop_minutes",
            Length => "length_km",
            HouseNumber => "house_number",
            OneWay => "one_way",
            Hours => "hours",
            Shape => "shape",
            _ => self.headings().sure.split(' ').next().unwrap_or_default(),
        }
    }

    pub fn may_repeat(self) -> bool {
        matches!(self, Address | Hours)
    }

    pub fn is_of_an_address(self) -> bool {
        matches!(self, Street | HouseNumber | Postcode | Address)
    }

    /// What its figures are of, if they can have a unit.
    pub fn measure(self) -> Option<Measure> {
        match self {
            Length => Some(Measure::Distance),
            Minutes | StopMinutes => Some(Measure::Time),
            _ => None,
        }
    }

    pub(super) fn headings(self) -> Headings {
        let [sure, likely, inner] = match self {
            Id => [
                "id placeid customerid roadid",
                "customerno customernumber customercode accountno accountnumber clientno \
                 kundennummer kundennr kundenid kdnr nrklienta numerklienta idklienta codeclient \
                 klantnummer klantnr codigocliente codicecliente",
                "id",
            ],
            Name => [
                "name nazwa nom nombre nome naam navn namn nimi nazev nev placename place miejsce \
                 customer customername klient kunde client title label station stationname \
                 stopname shop store site",
                "kundenname firmenname firma company account bezeichnung nazwaklienta nazwafirmy \
                 raisonsociale societe cliente klant bedrijf",
                "name nazwa nom nombre naam",
            ],
            Lat => [
                "lat latitude latitud latitudine breite breitengrad geographischebreite \
                 breedtegraad szerokosc szerokoscgeograficzna zemepisnasirka shirota stoplat \
                 gpslat planey sketchy y",
                "northing hochwert nordwert ycoord ycoordinate ykoordinate coordy pointy",
                "lat latitude latitud breitengrad northing hochwert",
            ],
            Lon => [
                "lon longitude lng long longitud longitudine laenge lange langengrad laengengrad \
                 geographischelange lengtegraad dlugosc dlugoscgeograficzna zemepisnadelka dolgota \
                 stoplon gpslon planex sketchx x",
                "easting rechtswert ostwert xcoord xcoordinate xkoordinate coordx pointx",
                "lon lng long longitude longitud langengrad easting rechtswert",
            ],
            Position => [
                "position latlon latlng latlong coordinates coords wspolrzedne koordinaten",
                "location gps geo geopoint geolocation standort lonlat lnglat longlat coordonnees",
                "position location coordinates koordinaten gps",
            ],
            Profit => [
                "profit zysk gewinn benefice beneficio profitto score prize reward value wartosc \
                 wert valeur valor points punkty",
                "turnover revenue sales umsatz jahresumsatz obrot przychod omzet chiffredaffaires \
                 fatturato ventas punkte",
                "profit gewinn zysk turnover revenue umsatz",
            ],
            StopMinutes => [
                "stopminutes stoptime servicetime postoj czaspostoju",
                "stop service visittime visitduration dwelltime besuchsdauer besuchszeit \
                 aufenthalt czaswizyty",
                "",
            ],
            Visit => ["visit", "", ""],
            Hours => [
                "openinghours openingtimes offnungszeiten oeffnungszeiten godzinyotwarcia \
                 openingstijden",
                "hours businesshours officehours open timewindow window besuchszeiten \
                 geschaftszeiten sprechzeiten zeitfenster godziny horaires heuresdouverture \
                 horairesdouverture orari orario horario",
                "",
            ],
            Appointment => {
                ["appointment", "termin afspraak rendezvous rdv appuntamento cita spotkanie", ""]
            }
            Visited => ["visited", "besucht odwiedzony bezocht", ""],
            Shift => ["shift", "", ""],
            Interval => [
                "interval intervaldays",
                "intervall besuchsintervall rhythmus besuchsrhythmus visitinterval intervalle",
                "",
            ],
            Town => [
                "town city miasto miejscowosc stadt ort ville ciudad",
                "plaats woonplaats citta localite comune commune localidad poblacion cidade \
                 wohnort kaupunki postitoimipaikka poststed postort obec mesto stadur sveitarfelag \
                 posttown village locality",
                "town city ort ville miasto plaats",
            ],
            Street => [
                "street strasse str ulica rue straat calle via gata gatan gade vej katu ulice rua \
                 utca streetname strassenname straatnaam voie",
                "road",
                "street strasse ulica rue straat calle",
            ],
            HouseNumber => [
                "housenumber houseno hausnummer hausnr hnr huisnummer huisnr nrdomu numerdomu \
                 nrbudynku civico numerocivico streetnumber streetno husnummer husnr cislopopisne \
                 addrhousenumber",
                "",
                "",
            ],
            Postcode => [
                "postcode postalcode zip zipcode plz postleitzahl kodpocztowy codepostal \
                 codigopostal cap psc postnummer postnr postnumer postinumero",
                "",
                "postcode postal zip zipcode plz postleitzahl",
            ],
            Address => ["address", "", ""],
            Country => ["country countrycode kraj land pays pais", "", ""],
            From => [
                "from fromid fromnode source origin start od z skad von de",
                "",
                "from source origin start von",
            ],
            To => [
                "to toid tonode target destination end do dokad nach bis a",
                "",
                "to target destination end nach",
            ],
            Length => [
                "length distance dlugosc odleglosc lange laenge entfernung km",
                "dist len strecke distanz longueur afstand miles metres meters",
                "length distance",
            ],
            Minutes => [
                "minutes min minuty minuten",
                "traveltime drivetime drivingtime time duration czas fahrzeit dauer zeit duree \
                 seconds hours",
                "minutes duration",
            ],
            OneWay => ["oneway jednokierunkowa einbahn sensunique", "", ""],
            Closed => ["closed", "", ""],
            Ferry => ["ferry", "", ""],
            Detour => ["detour", "", ""],
            Ref | Shape => ["", "", ""],
        };
        Headings { sure, likely, inner }
    }
}
