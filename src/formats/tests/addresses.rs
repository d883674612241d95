//! Lists of addresses, found in two small towns.

use std::fmt::Write;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::formats::export::{self, Part};
use crate::formats::{addresses, project};
use crate::model::{Edit, Located, PlaceChange, Point, Space};
use crate::testing::rng;
use crate::testing::town::tags;

const STREETS: [&str; 10] = [
    "Jülicher Straße",
    "Königsplatz",
    "High Street",
    "St. John's Avenue",
    "Adama Mickiewicza",
    "Rue de la Paix",
    "Via Giuseppe Verdi",
    "Þórsgata",
    "Burgemeester Berghuisplein",
    "Green Road",
];
const TOWNS: [(&str, &str); 2] = [("Münchhausen", "35117"), ("Oakbury", "48230")];

/// Of a house, which has an even number from 2 to 20 but not 10. Streets lie 100 m apart, and each
/// house is nearer to the next street than to its own.
fn door(town: usize, street: usize, number: u32) -> Point {
    Point::new(town as f64 * 0.1 + f64::from(number) * 2e-4, street as f64 * 9e-4 + 5e-4)
}

/// Only the first town has the last street.
fn extract() -> (&'static str, Vec<u8>) {
    let (mut nodes, mut ways, mut count) = (String::new(), String::new(), 0);
    let mut node = |at: Point, own: &str| {
        count += 1;
        write!(nodes, r#"<node id="{count}" lon="{}" lat="{}">{}</node>"#, at.x, at.y, tags(own))
            .unwrap();
        format!(r#"<nd ref="{count}"/>"#)
    };
    let mut highway = String::new();
    for (town, (name, postcode)) in TOWNS.into_iter().enumerate() {
        let west = town as f64 * 0.1;
        node(Point::new(west, 0.004), &format!("place=town|name={name}"));
        let mut spine = String::new();
        for (index, street) in STREETS.iter().enumerate().take(STREETS.len() - town) {
            let [from, to] =
                [west, west + 0.005].map(|x| node(Point::new(x, index as f64 * 9e-4), ""));
            write!(
                ways,
                "<way>{from}{to}{}</way>",
                tags(&format!("highway=residential|name={street}"))
            )
            .unwrap();
            for number in (2..=20).step_by(2).filter(|&number| number != 10) {
                let code = if number < 8 { postcode } else { "" };
                node(
                    door(town, index, number),
                    &format!("addr:street={street}|addr:housenumber={number}|addr:postcode={code}"),
                );
            }
            spine += &from;
            if index == 0 {
                highway += if town == 0 { &to } else { &from };
            }
        }
        write!(ways, "<way>{spine}{}</way>", tags("highway=residential")).unwrap();
    }
    node(Point::new(0.003, 0.0021), "tourism=hotel|name=Grand Hotel");
    (
        "towns.osm",
        format!("<osm>{nodes}{ways}<way>{highway}{}</way></osm>", tags("highway=primary")).into(),
    )
}

fn with_map(list: &str) -> Project {
    load(&[csv(list), extract()]).project
}

fn in_one_cell<'a>(addresses: impl IntoIterator<Item = &'a str>) -> Project {
    let rows: Vec<String> =
        (0..).zip(addresses).map(|(row, address)| format!("R{row},\"{address}\"")).collect();
    with_map(&format!("name,address\n{}", rows.join("\n")))
}

#[track_caller]
fn assert_at(place: &Place, located: Located, at: Point) {
    assert!(
        place.located == located && Space::Geographic.distance(place.at, at) < 0.001,
        "{place:?}"
    );
}

fn retyped(rng: &mut crate::solver::Rng, street: &str, number: &str, town: usize) -> String {
    let mut street = street.to_owned();
    if rng.random_bool(0.5) {
        for (long, short) in [
            ("Straße", "Str."),
            ("Street", "St"),
            ("Avenue", "Ave"),
            ("Adama", "ul."),
            ("Giuseppe", "G."),
            ("Burgemeester", "Burg."),
            ("platz", "pl."),
        ] {
            street = street.replace(long, short);
        }
    }
    if rng.random_bool(0.3) {
        let mut letters: Vec<char> = street.chars().collect();
        let at = letters.len() / 2 + rng.random_range(0..2);
        letters[at] = if letters[at].is_alphabetic() { 'x' } else { letters[at] };
        street = letters.into_iter().collect();
    }
    let front = ["", "", "Flat 3, ", "Miller & Sons Ltd, "].choose(rng).unwrap();
    let (name, code) = TOWNS[town];
    let behind = [name.into(), code.into(), format!("{code} {name}"), format!("{name}, Germany")]
        .choose(rng)
        .cloned()
        .unwrap();
    let text = if rng.random() {
        format!("{front}{street} {number}, {behind}")
    } else {
        format!("{front}{number} {street}, {behind}")
    };
    match rng.random_range(0..3) {
        0 => text.to_uppercase(),
        1 => deunicode::deunicode(&text).to_lowercase(),
        _ => text,
    }
}

#[test]
fn retyped_addresses_find_their_house_and_those_that_the_map_lacks_are_never_houses() {
    let rng = &mut rng(1);
    let (mut texts, mut doors) = (Vec::new(), Vec::new());
    for _ in 0..400 {
        let (town, street) = (rng.random_range(0..2), rng.random_range(0..STREETS.len() - 1));
        let number = rng.random_range(1..=22);
        texts.push(retyped(rng, STREETS[street], &number.to_string(), town));
        doors.push(
            (number % 2 == 0 && number != 10 && number <= 20).then(|| door(town, street, number)),
        );
    }
    let project = in_one_cell(texts.iter().map(String::as_str));
    let mut missed = Vec::new();
    for (row, door) in doors.iter().enumerate() {
        let found = project
            .network
            .places
            .values()
            .find(|place| place.name == format!("R{row}") && place.located == Located::House);
        match (door, found) {
            (Some(door), Some(place)) => assert_at(place, Located::House, *door),
            (Some(_), None) => missed.push(&texts[row]),
            (None, found) => assert_eq!(found, None),
        }
    }
    assert!(missed.len() * 100 <= 3 * doors.iter().flatten().count(), "{missed:#?}");
}

#[test]
fn each_grade_is_the_nearest_to_sure_and_a_street_of_another_town_is_no_match() {
    let project = in_one_cell([
        "High Street 10, Oakbury",
        "High Street 99, Oakbury",
        "Nowhere Lane 1, 48230",
        "Green Road 4, Oakbury",
        "Grand Hotel, Münchhausen",
        "Upper Green Road 4, Münchhausen",
        "High Street 4",
        "High Street 4, Leeds",
        "Green Road 4, Kleinkleckersdorf",
        "???",
    ]);
    assert_at(place(&project, "R0"), Located::BetweenNeighbours, door(1, 2, 10));
    let grades = ["R1", "R2", "R3", "R4", "R5"].map(|name| place(&project, name).located);
    assert_eq!(
        grades,
        [Located::Street, Located::Postcode, Located::Town, Located::House, Located::Town]
    );
    assert_at(place(&project, "R3"), Located::Town, Point::new(0.1, 0.004));
    let reasons: Vec<&str> =
        project.network.unplaced.values().map(|row| row.reason.as_str()).collect();
    let elsewhere = "the map has its street only in another town";
    assert_eq!(
        reasons,
        [
            "several addresses on the map fit it",
            elsewhere,
            elsewhere,
            "the map has no such address"
        ]
    );
}

#[test]
fn the_parts_may_be_in_columns_of_many_languages_and_stay_the_users_own() {
    for list in [
        "Firma;Straße;Nr.;PLZ;Ort\nA;High St;4;48230;Oakbury",
        "Nr;Naam;Straat;Huisnummer;Plaats\n7;A;High St;4;Oakbury",
        "Nazwa;Ulica i numer;Kod pocztowy\nA;High St 4;48-230",
        "name;street;house_number;postcode\nA;High St;4.0;48,230.0",
        "Nom;N°;Rue;Ville\nA;4;High St;Oakbury",
        "Name;E-mail address;Address 1;Address 2;Address 3\nA;a@b.c;Unit 2;4 High St;Oakbury",
        "Name;Billing address;Delivery address\nA;Green Road 2, Münchhausen;High St 4, Oakbury",
    ] {
        let project = with_map(list);
        assert_at(place(&project, "A"), Located::House, door(1, 2, 4));
        assert!(
            place(&project, "A").cells.filled().any(|(_, text)| text.contains("High St")),
            "{list}"
        );
    }
    assert_eq!(
        profits(&with_map("street,town,profit\nHigh St 4,Oakbury,3")),
        [("High St 4, Oakbury", 3.0)]
    );
}

#[test]
fn a_tour_arrives_by_the_street_that_is_named_and_not_by_the_nearest() {
    let at = door(0, 2, 6);
    let project = with_map(&format!(
        "name,lat,lon,address\nA,,,\"High Street 6, 35117\"\nB,{},{},",
        at.y, at.x
    ));
    let network = &project.network;
    let landing = |name: &str| {
        let link = network.roads.values().find(|road| road.to == place(&project, name).id).unwrap();
        network.position(link.from).unwrap().y
    };
    assert_eq!([landing("A"), landing("B")], [0.0018, 0.0027]);
}

#[test]
fn what_was_put_right_is_saved_and_survives_the_next_import() {
    let list = "id,name,address\n1,A,High Street 4\n2,B,\"High Street 99, Oakbury\"\n3,C,\"Green Road 2, 35117\"";
    let mut project = with_map(list);
    let map = project.network.scenery().unwrap().clone();
    let answer = addresses::finder(&map)
        .unwrap()
        .find(&crate::streets::Query::typed("High Street 4"))
        .unwrap();
    let chosen =
        answer.others.into_iter().find(|found| found.text == "High Street 4, Oakbury").unwrap();
    Edit::Locate(*project.network.unplaced.keys().next().unwrap(), chosen).apply(&mut project);
    Edit::Places(vec![place(&project, "B").id], PlaceChange::AcceptPosition).apply(&mut project);
    let saved =
        project::read(&project::write(&project).unwrap(), &mut Warnings::default()).unwrap();
    assert_eq!(saved, project);

    let again =
        |list: &str| load_onto(Some(&saved), &[csv(list)], &Options::default()).unwrap().project;
    assert_eq!(again(list).network.places, project.network.places);
    assert!(!project.network.places.values().any(Place::is_doubtful));
    let moved = again(&list.replace("Road 2", "Road 8").replace("Street 4", "Street 6"));
    assert_at(place(&moved, "C"), Located::House, door(0, 9, 8));
    assert_at(place(&moved, "A"), Located::House, door(1, 2, 4));
    assert!(place(&moved, "A").is_doubtful());

    let exported =
        export::network(&project, Part::Places, export::Format::Csv, Default::default()).unwrap();
    let marks: Vec<String> = String::from_utf8(exported)
        .unwrap()
        .lines()
        .map(|line| line.rsplit(',').next().unwrap().into())
        .collect();
    assert_eq!(
        marks.iter().filter(|mark| !mark.is_empty()).collect::<Vec<_>>(),
        ["roughly_placed", "by its street"]
    );
}

#[test]
fn rows_that_waited_for_streets_are_found_when_those_come() {
    let reviewed = Options { is_reviewed: true, ..Options::default() };
    let waiting = load_onto(None, &[csv("name,street,town\nA,High St 4,Oakbury")], &reviewed)
        .unwrap()
        .project;
    assert_eq!(unplaced(&waiting), ["A"]);
    let project = load_onto(Some(&waiting), &[extract()], &reviewed).unwrap().project;
    assert_at(place(&project, "A"), Located::House, door(1, 2, 4));
    assert_eq!(project.rules.depot, Some(place(&project, "A").id));
}

#[test]
fn a_search_completes_streets_and_spots_and_a_point_has_its_houses_address() {
    let project = in_one_cell(["Green Road 2"]);
    let map = project.network.scenery().unwrap();
    let finder = addresses::finder(map).unwrap();
    let first = |text: &str, x: f64| {
        finder.suggest(text, Point::new(x, 0.0).into(), 5).unwrap()[0].text.clone()
    };
    assert_eq!(first("gran", 0.0), "Grand Hotel, Münchhausen");
    assert_eq!(first("julich", 0.1), "Jülicher Straße, Oakbury");
    assert_eq!(first("verdi 12", 0.0), "Via Giuseppe Verdi 12, Münchhausen");
    assert_eq!(first("4 high st, oakbury", 0.0), "High Street 4, Oakbury");
    assert_eq!(map.address_at(door(1, 1, 8).into()).as_deref(), Some("Königsplatz 8"));
    assert_eq!(map.address_at(Point::new(0.05, 0.0).into()), None);
}

#[test]
fn a_lists_towns_are_the_namesakes_that_lie_together() {
    let list = "name,address\nA,\"1 High St, Newport\"\nB,\"2 Queen St, Cardiff CF10 2BU\"";
    let sources =
        import::read_bytes("list.csv", list.into(), &Options::default(), &Signal::default())
            .unwrap();
    let towns = addresses::whereabouts(sources[0].table().unwrap()).points;
    assert_eq!(
        towns.iter().map(|at| (at.x.round(), at.y.floor())).collect::<Vec<_>>(),
        [(-3.0, 51.0); 2]
    );
}
