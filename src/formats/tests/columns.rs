//! The user's own ids and columns: in, saved, and out again.

use super::*;
use crate::formats::export::{self, Dialect, Format, Part};
use crate::formats::project;
use crate::model::Measure;

const LIST: &str = "Kunden-Nr.;Firma;Telefon;lat;lon;Umsatz;PLZ;Rule\n\
    0071;Hof;+49 241 1;50,7;6,1;0;01067;\n\
    C02;Ash & Söhne;;50,8;6,1;1.200,50;52062;=1+1\n\
    C03;Lost;0171;;;3;52064;";

fn cells<'a>(project: &'a Project, place: &'a Place) -> Vec<(&'a str, &'a str)> {
    place
        .cells
        .filled()
        .map(|(column, text)| (project.network.columns[column].as_str(), text))
        .collect()
}

#[test]
fn an_id_of_text_names_its_place_in_flags_and_in_other_tables() {
    let project = load(&[fault("text-ids.csv"), fault("new-profits.csv")]).project;
    assert_eq!(
        (place(&project, "C02").name.as_str(), place(&project, "C02").profit),
        ("Ash", 50.0)
    );
    let later = load_onto(
        Some(&load(&[csv(LIST)]).project),
        &[csv("from,to,km\n0071,c02,12")],
        &Options::default(),
    );
    assert_eq!(roads(&later.unwrap().project), [(71, 72, 12.0)]);
}

#[test]
fn every_other_column_is_kept_in_order_and_as_typed_and_saved() {
    let project = load(&[csv(LIST)]).project;
    assert_eq!(*project.network.columns, ["Telefon", "PLZ", "Rule"]);
    let yard = place(&project, "Hof");
    assert_eq!(yard.reference.as_deref(), Some("0071"));
    assert_eq!(cells(&project, yard), [("Telefon", "+49 241 1"), ("PLZ", "01067")]);
    let lost = project.network.unplaced.values().next().unwrap();
    assert_eq!(
        (lost.row, lost.place.profit, cells(&project, &lost.place)[0]),
        (4, 3.0, ("Telefon", "0171"))
    );
    assert_eq!(
        project::read(&project::write(&project).unwrap(), &mut Warnings::default()).unwrap(),
        project
    );

    let cache = load(&[fault("cache.gpx")]).project;
    assert_eq!(cells(&cache, place(&cache, "GC0AAA")), [("desc", "Old Oak")]);
    let twice = load(&[csv("name,lat,lon,Tel,,Tel\nA,50,10,1,2,3")]).project;
    assert_eq!(*twice.network.columns, ["Tel", "column 5", "Tel (2)"]);
}

#[test]
fn features_with_keys_of_their_own_hold_only_their_own_cells() {
    let feature = |index| {
        format!(
            r#"{{"type": "Feature", "properties": {{"key {index}": "x"}}, "geometry": {{"type": "Point", "coordinates": [10, 0.{index}]}}}}"#
        )
    };
    let features: Vec<String> = (100..400).map(feature).collect();
    let text = format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","));
    let sources =
        import::read_bytes("keys.geojson", text.into(), &Options::default(), &Signal::default())
            .unwrap();
    let table = sources[0].table().unwrap();
    assert_eq!(
        (table.header.len(), table.rows.iter().map(|row| row.filled().len()).sum()),
        (300, 300)
    );
}

#[test]
fn they_come_back_in_every_export_after_our_own_and_in_the_lists_dialect() {
    let project = load(&[csv(LIST)]).project;
    let plan = crate::testing::problem(&project, Measure::Distance).tour(&[1]).unwrap().into();
    let options =
        export::Options { dialect: Dialect::of(&project), route: false, ..Default::default() };
    let tour = |format| {
        let exported =
            export::tours(&project, &[(Measure::Distance.of(99.0), &plan)], format, &options);
        String::from_utf8(exported.unwrap().bytes).unwrap()
    };
    let sheet = tour(Format::Csv);
    let lines: Vec<&str> = sheet.lines().collect();
    assert!(lines[0].ends_with(";arrival;rule;ref;Telefon;PLZ;Rule (own)"), "{sheet}");
    assert!(
        lines[1].ends_with(";start;0071;'+49 241 1;01067;")
            && lines[2].ends_with(";C02;;52062;'=1+1"),
        "{sheet}"
    );
    assert!(
        tour(Format::GeoJson)
            .contains(r#""budget":99.0,"ref":"0071","Telefon":"+49 241 1","PLZ":"01067"}"#)
    );
    assert!(tour(Format::Gpx).contains("; ref: C02; PLZ: 52062; Rule: =1+1</desc>"));
    for format in [Format::Csv, Format::GeoJson] {
        let bytes = export::network(&project, Part::Places, format, options.dialect).unwrap();
        let back = load(&[("places", bytes)]).project;
        let all = |project: &Project| project.network.all_places().cloned().collect::<Vec<_>>();
        assert_eq!(
            (all(&back), &back.network.columns),
            (all(&project), &project.network.columns),
            "{format:?}"
        );
    }
}
