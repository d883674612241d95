use super::*;
use crate::formats::export::{self, Dialect, Format, Part};
use crate::formats::project;
use crate::model::{Measure, NodeId, Point, Space};
use crate::testing::{problem, random_case};

fn exported(name: &str, format: Format, options: export::Options) -> String {
    let mut project = load(&[fixture("places.csv"), fixture("roads.csv")]).project;
    let zgierz = &mut project.network.places[&NodeId(20)];
    (zgierz.name, zgierz.at, project.rules.departure) =
        (name.into(), Point::from_lat_lon(-0.000_000_1, 180.0), Some(480));
    let plan = problem(&project, Measure::Distance).tour(&[1, 2]).unwrap().into();
    String::from_utf8(
        export::tours(&project, &[(Measure::Distance.of(40.0), &plan)], format, &options)
            .unwrap()
            .bytes,
    )
    .unwrap()
}

#[test]
fn csv_has_running_totals_and_keeps_a_formula_as_text() {
    let text = exported(
        "=1+1",
        Format::Csv,
        export::Options { dialect: Dialect::Semicolons, route: false, ..Default::default() },
    );
    let expected = [
        "\u{feff}order;name;lat;lon;leg_km;total_km;profit;total_profit;id;arrival_minutes;stop_minutes;arrival;rule;ref",
        "1;Łódź;51,76;19,46;0;0;5;5;10;0;0;08:00;start;10",
        "2;'=1+1;-0,0000001;180;12,5;12,5;2,5;7,5;20;20;15;08:20;;20",
        "3;Aleksandrów, Łódzki;51,82;19,3;9;21,5;1200;1207,5;30;44;0;08:44;;30",
        "4;Łódź;51,76;19,46;13;34,5;0;1207,5;10;57;0;08:57;return;10",
    ];
    assert_eq!(text.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn gpx_escapes_text_and_has_a_track_or_a_route_but_not_both() {
    let track = exported("A & B <Łódź>\u{7}", Format::Gpx, export::Options::default());
    assert!(
        track.contains(r#"<wpt lat="-0.0000001" lon="-180">"#)
            && track.contains("<name>2 A &amp; B &lt;Łódź&gt;</name>"),
        "{track}"
    );
    let route =
        exported("A", Format::Gpx, export::Options { route: true, ..export::Options::default() });
    let counts = |text: &str| ["<wpt", "<trkpt", "<rtept"].map(|tag| text.matches(tag).count());
    assert_eq!([counts(&track), counts(&route)], [[3, 4, 0], [0, 0, 4]]);
}

#[test]
fn places_and_roads_come_back_the_same() {
    let frozen = project::read(
        &String::from_utf8(fixture("format-1/roads.ron").1).unwrap(),
        &mut Warnings::default(),
    )
    .unwrap();
    // A table has no column for what makes a road a street.
    let mut mapped = load(&[fixture("streets.osm")]).project;
    for id in mapped.network.roads.clone().keys() {
        (mapped.network.roads[id].street, mapped.network.roads[id].link) = (None, false);
    }
    for id in mapped.network.junctions.clone().keys() {
        mapped.network.junctions[id].delay = Default::default();
    }
    let named = [frozen, mapped];
    for mut project in named.into_iter().chain((0..40).map(|seed| random_case(seed, 8).0)) {
        project.network.places[&project.rules.depot.unwrap()].name = "'-x; \"y\"".into();
        let forms = [
            (Format::Csv, Dialect::Commas),
            (Format::Csv, Dialect::Semicolons),
            (Format::GeoJson, Dialect::Commas),
        ];
        for (format, dialect) in forms
            .into_iter()
            .filter(|form| form.0 == Format::Csv || project.network.space == Space::Geographic)
        {
            let files = [Part::Roads, Part::Places]
                .map(|part| ("file", export::network(&project, part, format, dialect).unwrap()));
            let mut back = load(&files).project;
            for id in project.network.places.keys() {
                back.network.places[id].list = None;
            }
            assert_eq!(
                (back.network, back.rules.depot),
                (project.network.clone(), project.rules.depot),
                "{format:?}"
            );
        }
    }
}
