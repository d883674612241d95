use super::*;
use crate::formats::table::Role;
use crate::model::{NodeId, Point, RoadId, Space};

#[test]
fn places_and_roads_are_joined_by_id_or_name_in_either_order() {
    let project = load(&[fixture("roads.csv"), fixture("places.csv")]).project;
    assert_eq!(
        profits(&project),
        [("Łódź", 5.0), ("Zgierz", 2.5), ("Aleksandrów, Łódzki", 1200.0), ("Brzeziny", 0.0)]
    );
    assert_eq!(roads(&project), [(10, 20, 12.5), (20, 30, 9.0), (30, 10, 13.0), (10, 40, 21.0)]);
    let (network, zgierz) = (&project.network, &project.network.places[&NodeId(20)]);
    assert_eq!(
        (zgierz.at, zgierz.stop_minutes, project.rules.depot),
        (Point::from_lat_lon(51.86, 19.41), Some(15.0), Some(NodeId(10)))
    );
    assert_eq!(
        (network.roads[&RoadId(1)].minutes, network.roads[&RoadId(2)].one_way),
        (Some(20.0), true)
    );
}

#[test]
fn a_table_as_people_save_it_equals_the_clean_one() {
    let polish = "Klienci;;;\r\n\r\nZysk;Długość;Szerokość;Nazwa;ID;Postój\r\n5;19,46;51,76;Łódź;10\r\n;;;;\r\n2,5;19,41;51,86; Zgierz ;20;15\r\n\
                  1 200;19,3;51,82;Aleksandrów, Łódzki;30;\r\n0;19°45';51°48'N;Brzeziny;40;\r\n";
    let tabs = "id\tNAME\ty\tx\tProfit\tstop_minutes\n10\tŁódź\t51.76\t19.46\t5\n20\tZgierz\t51.86\t19.41\t2.5\t15\n\
                30\tAleksandrów, Łódzki\t51.82\t19.3\t1,200\n40\tBrzeziny\t51.8\t19.75\t0";
    let forms = [
        ("a.csv", encoding_rs::WINDOWS_1250.encode(polish).0.into_owned()),
        ("b.txt", format!("\u{feff}{tabs}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        fixture("places.xlsx"),
        fixture("places.ods"),
    ];
    for form in forms {
        assert_eq!(
            load(std::slice::from_ref(&form)).project.network,
            load(&[fixture("places.csv")]).project.network,
            "{}",
            form.0
        );
    }
}

#[test]
fn what_cannot_be_read_for_sure_is_refused_with_its_row() {
    let cases = [
        (
            "name,lat,lon,profit\nA,1,2,3\n\nB,1,2,many",
            "list.csv, row 4: the profit \"many\" is not a number",
        ),
        ("name,lat,lon,profit\nA,1,2,-3", "row 2: the profit is negative"),
        ("name;lat;lon;profit\nA;1;2;1,200", "row 2: the profit \"1,200\" could be 1200 or 1.200"),
        ("name,lat,lon\nA,52,1,21,0", "row 2: it has 5 values under 3 headings"),
        ("name,lat,lon\nA,52.1,", "row 2: it has half a position"),
        ("name,lat,lon\nA,95,121", "row 2: the latitude is 95"),
        ("name,lat,lon\nA,inf,21", "row 2: \"inf\" is not in degrees"),
        ("name,x,y\nA,637000,486000", "are not degrees"),
        ("id,name,lat,lon\n1,A,1,2\n1,B,3,4", "row 3: the id 1 is also that of row 2"),
        ("name,lat,lon\n\"A,1,2\nB,3,4\nC,5,6", "row 2: a quote is opened and never closed"),
        ("name,lat,lat,lon\nA,1,2,3", "two columns are headed \"lat\""),
        (
            "C1;C2;C3\nA;52.1;21.0",
            "it is not clear which of \"C1\", \"C2\" and \"C3\" holds lat and lon",
        ),
        ("name\nSpringfield", "row 2: \"Springfield\" could be Springfield, US"),
    ];
    for (text, expected) in cases {
        assert!(refusal(&[csv(text)]).contains(expected), "{}", refusal(&[csv(text)]));
    }
    assert!(
        refusal(&[fixture("places.csv"), ("r.csv", "from,to\n10,Kutno".into())])
            .starts_with("r.csv, row 2: its to is \"Kutno\"")
    );
}

#[test]
fn bad_rows_are_left_out_on_request_and_a_total_always() {
    let table = [csv("name,lat,lon,profit\nA,1,2,3\nB,1 2 70,2,4\nTotal:,2,4,7")];
    assert!(refusal(&table).contains("row 3: \"1 2 70\" has 70 minutes or seconds"));
    let imported =
        load_onto(None, &table, &Options { skip_bad_rows: true, ..Options::default() }).unwrap();
    assert_eq!(profits(&imported.project), [("A", 3.0)]);
    assert_warns(&imported, "left out list.csv, row 3");
    assert_warns(&imported, "being a total: Total: (row 4)");
}

#[test]
fn flags_name_the_columns_that_guessing_cannot() {
    let columns = [(Role::Name, "C1"), (Role::Lat, "3"), (Role::Lon, "c2")]
        .map(|(role, column)| (role, column.into()))
        .into();
    let project = load_onto(
        None,
        &[csv("C1;C2;C3\nA;21.5;52.5")],
        &Options { columns, ..Options::default() },
    )
    .unwrap()
    .project;
    assert_eq!(project.network.places[&NodeId(1)].at, Point::from_lat_lon(52.5, 21.5));
}

#[test]
fn names_without_positions_are_looked_up_and_the_rest_are_named() {
    let imported = load(&[csv("name,profit\nlodz,2\nNowhere Much,3")]);
    assert_eq!(profits(&imported.project), [("lodz", 2.0)]);
    assert!((imported.project.network.places[&NodeId(1)].at.y - 51.77).abs() < 0.01);
    assert_warns(
        &imported,
        "unplaced, as it has no position, and no known town's name: Nowhere Much (row 3)",
    );
    assert_warns(&imported, "travelled between directly");
}

#[test]
fn roads_with_lengths_need_no_positions() {
    let imported = load(&[
        ("p.csv", "name\nRadom\nB".into()),
        ("r.csv", "from,to,length_km\nRadom,B,7".into()),
    ]);
    assert_eq!(
        (imported.project.network.space, roads(&imported.project)),
        (Space::Schematic, vec![(1, 2, 7.0)])
    );
    assert_warns(&imported, "each place is worth 1");
}

#[test]
fn a_table_updates_profits_by_id_or_name() {
    let base = load(&[fixture("places.csv")]).project;
    let imported = load_onto(
        Some(&base),
        &[csv("id,name,profit\n20,,7\n,LODZ,8\n10,Kutno,9")],
        &Options::default(),
    )
    .unwrap();
    assert_eq!(profits(&imported.project)[..2], [("Łódź", 8.0), ("Zgierz", 7.0)]);
    assert_warns(&imported, "matching no place: Kutno (row 4)");
}

#[test]
fn added_places_never_take_the_ids_of_those_that_are_there() {
    let base = load(&[fixture("places.csv")]).project;
    let files = [
        ("p.csv", "id,name,lat,lon\n10,Kutno,52.2,19.4".into()),
        ("r.csv", "from,to,km\n10,Zgierz,44".into()),
    ];
    let project = load_onto(Some(&base), &files, &Options::default()).unwrap().project;
    assert_eq!((profits(&project).len(), roads(&project)), (5, vec![(41, 20, 44.0)]));
}

#[test]
fn profits_reach_their_places_in_whichever_order_the_files_come() {
    let worth = ("worth.csv", "name,profit\nRadom,7\nLublin,9".into());
    for places in ["name,lat,lon\nRadom,51.4,21.15\nLublin,51.25,22.57", "name\nRadom\nLublin"] {
        let mut files = [worth.clone(), ("towns.csv", places.into())];
        for _ in 0..2 {
            assert_eq!(profits(&load(&files).project), [("Radom", 7.0), ("Lublin", 9.0)]);
            files.reverse();
        }
    }
}

#[test]
fn no_break_spaces_and_full_width_digits_are_read_as_ordinary_ones() {
    let forms = [
        "name,lat,lon,profit,stop_minutes\nA,５０．２５,１０．５,１２．５,１：３０",
        "name,position,profit,stop_minutes\nA,50.25\u{a0}10.5,12.5,９０\u{3000}ｍｉｎ",
        "name,WKT,profit,stop_minutes\nA,POINT\u{a0}(10.5\u{a0}50.25),12.5,90",
    ];
    for form in forms {
        let project = load(&[csv(form)]).project;
        let place = place(&project, "A");
        assert_eq!(
            (place.at, place.profit, place.stop_minutes),
            (Point::from_lat_lon(50.25, 10.5), 12.5, Some(90.0)),
            "{form}"
        );
    }
    let line = "WKT,name\n\"LINESTRING (20 50, 20.01 50)\",x".replace(' ', "\u{a0}");
    assert_eq!(load(&[csv(&line)]).project.network.roads.len(), 1);
}

#[test]
fn fences_and_rules_are_no_rows() {
    let forms = [
        "```csv\nname,lat,lon,profit\nA,50,10,3\n```\n",
        "Here it is:\n```\nname,lat,lon,profit\nA,50,10,3\n```",
        "| name | lat | lon | profit |\n|---|---:|:--|:-:|\n| A | 50 | 10 | 3 |",
        "name | lat | lon | profit\n-----+-----+-----+-------\nA | 50 | 10 | 3",
        "name,lat,lon,profit\n,-,-,-\nA,50,10,3",
        "```json\n{\"type\":\"Feature\",\"properties\":{\"name\":\"A\",\"profit\":3},\n\
         \"geometry\":{\"type\":\"Point\",\"coordinates\":[10,50]}}\n```",
    ];
    for form in forms {
        let project = load(&[csv(form)]).project;
        assert_eq!((profits(&project), unplaced(&project)), (vec![("A", 3.0)], vec![]), "{form}");
    }
    assert!(refusal(&[csv("```\nname,lat,lon\nA,50,\n```")]).contains("row 3: it has half"));
}

#[test]
fn a_separator_after_the_only_column_is_no_part_of_the_names() {
    for form in ["name,\nRadom,\nLublin,", "Radom;;\nLublin;;"] {
        assert_eq!(profits(&load(&[csv(form)]).project), [("Radom", 1.0), ("Lublin", 1.0)]);
    }
}

#[test]
fn a_row_of_units_under_the_header_gives_the_figures_theirs() {
    let places =
        "name,lat,lon,profit,stop time,load\nUnit,°,°,€,[h],kg\nA,50,10,3,2,7\nB,50,11,4,,";
    let ways = |header: &str| ("r.csv", format!("{header}\nA,B,100,2").into_bytes());
    let project = load(&[csv(places), ways("from,to,length,time\n,-,miles,in h")]).project;
    assert_eq!(profits(&project), [("A", 3.0), ("B", 4.0)]);
    assert_eq!(place(&project, "A").stop_minutes, Some(120.0));
    assert_eq!(roads(&project), [(1, 2, 160.9344)]);
    assert_eq!(project.network.roads[&RoadId(1)].minutes, Some(120.0));
    for header in ["from,to,length,time\n,,yd,h", "from,to,length_km,time\n,,miles,h"] {
        assert!(refusal(&[csv(places), ways(header)]).contains("r.csv, row 2"), "{header}");
    }
}
