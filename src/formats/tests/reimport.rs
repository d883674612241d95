//! Next week's list, onto this week's project.

use super::*;
use crate::formats::table::Role;
#[cfg(feature = "gui")]
use crate::model::{Anchor, Edit, PlaceChange, Point};

const WEEK_1: &str = "id,name,lat,lon,profit,phone\nC1,Yard,50,10,0,1\nC2,Ash,50.01,10,5,2\nC3,Beech,50,10.02,7,3\nC4,Elm,,,9,4";

fn again(project: &Project, text: &str) -> Imported {
    load_onto(Some(project), &[csv(text)], &Options::default()).unwrap()
}

#[cfg(feature = "gui")]
fn change(project: &mut Project, name: &str, change: PlaceChange) {
    Edit::Places(vec![place(project, name).id], change).apply(project);
}

fn without_ids(text: &str) -> String {
    text.lines().map(|line| line.split_once(',').unwrap().1).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_same_list_again_changes_nothing() {
    let lists = [
        WEEK_1.to_owned(),
        without_ids(WEEK_1),
        "name,profit\nRadom,1\nLublin,2".into(),
        "lat,lon\n50,10\n51,10".into(),
    ];
    for text in lists {
        let project = load(&[csv(&text)]).project;
        assert_eq!(again(&project, &text).project, project, "{text}");
    }
    let files = [fixture("places.csv"), fixture("roads.csv")];
    let project = load(&files).project;
    assert_eq!(load_onto(Some(&project), &files, &Options::default()).unwrap().project, project);
}

#[test]
fn what_is_new_changed_and_gone_is_found_with_ids_or_without() {
    let week_2 = "id,name,lat,lon,profit,phone\nC5,Fir,50.2,10,1,5\nC4,Elm,50.1,10,9,4\nC2,Ash Ltd,50.01,10,6,22\nC1,Yard,50,10,0,1";
    for (first, second) in
        [(WEEK_1.into(), week_2.into()), (without_ids(WEEK_1), without_ids(week_2))]
    {
        let before = load(&[csv(&first)]).project;
        let Imported { mut project, changes, .. } = again(&before, &second);
        assert_eq!(changes.new, ["Fir"]);
        assert_eq!(
            changes.changed,
            ["Elm: now has a position", "Ash Ltd: name Ash → Ash Ltd; profit 5 → 6; phone 2 → 22"]
        );
        assert_eq!((&changes.gone, changes.unchanged()), (&vec![place(&before, "Beech").id], 1));
        assert_eq!(place(&project, "Ash Ltd").id, place(&before, "Ash").id);
        changes.remove_gone(&mut project);
        assert_eq!(
            profits(&project),
            [("Yard", 0.0), ("Ash Ltd", 6.0), ("Elm", 9.0), ("Fir", 1.0)]
        );
    }
}

#[test]
#[cfg(feature = "gui")]
fn what_was_set_by_hand_is_kept_and_the_rest_follows_the_list() {
    let week_2 = WEEK_1.replace(",5,2", ",6,22").replace(",7,3", ",8,33");
    for (first, second) in
        [(WEEK_1.into(), week_2.clone()), (without_ids(WEEK_1), without_ids(&week_2))]
    {
        let mut project = load(&[csv(&first)]).project;
        let spot = Point::from_lat_lon(50.5, 10.5);
        let elm = *project.network.unplaced.keys().next().unwrap();
        Edit::PutOnMap(elm, Anchor::Ground(spot)).apply(&mut project);
        change(&mut project, "Ash", PlaceChange::Profit(50.0));
        change(&mut project, "Beech", PlaceChange::Cell(0, "mine".into()));
        Edit::Move(vec![(place(&project, "Beech").id, spot)]).apply(&mut project);
        change(&mut project, "Beech", PlaceChange::Name("Back gate".into()));
        let Imported { mut project, changes, .. } = again(&project, &second);
        assert_eq!(
            profits(&project),
            [("Yard", 0.0), ("Ash", 50.0), ("Back gate", 8.0), ("Elm", 9.0)]
        );
        assert_eq!(
            ["Ash", "Back gate"].map(|name| place(&project, name).cells.get(0)),
            ["22", "mine"]
        );
        assert_eq!(["Elm", "Back gate"].map(|name| place(&project, name).at), [spot; 2]);
        assert_eq!(
            (changes.kept[0].as_str(), changes.gone.len()),
            ("Ash: profit 50, listed as 6", 0)
        );
        change(&mut project, "Ash", PlaceChange::FollowList);
        assert_eq!(place(&again(&project, &second).project, "Ash").profit, 6.0);
    }
}

#[test]
fn another_list_is_added_although_it_has_the_same_ids_and_a_namesake() {
    let north = load(&[csv("id,name,lat,lon\n1,Aldi,53,10\n2,Ash,53.1,10\n3,Elm,53.2,10")]).project;
    let south = again(&north, "id,name,lat,lon\n1,Fir,48,10\n2,Oak,48.1,10\n3,Aldi,48.2,10");
    assert_eq!((south.project.network.places.len(), south.changes.is_update()), (6, false));
    let next = again(&south.project, "id,name,lat,lon\n1,Fir,48,10\n3,Aldi,48.2,10");
    assert_eq!(next.changes.gone, [place(&south.project, "Oak").id]);
}

#[test]
fn ids_that_are_only_the_numbers_of_rows_are_not_trusted_over_names() {
    let project =
        load(&[csv("id,name,lat,lon\n1,A,50,10\n2,B,51,10\n3,C,52,10\n4,D,53,10")]).project;
    let shifted = again(&project, "id,name,lat,lon\n1,A,50,10\n2,C,52,10\n3,D,53,10");
    assert_eq!(
        (shifted.changes.gone, shifted.changes.changed),
        (vec![place(&project, "B").id], vec![])
    );
}

#[test]
fn an_id_that_lost_its_zeros_in_a_spreadsheet_still_matches() {
    let project = load(&[csv("id,name,lat,lon\n0071,A,50,10\n0072,B,51,10")]).project;
    let next = again(&project, "id,name,lat,lon\n71,A,50,10\n72,B and Sons,51.5,10");
    assert_eq!((next.changes.new.len(), next.changes.changed.len()), (0, 1));
}

#[test]
fn the_columns_are_remembered_in_the_saved_project() {
    let columns = vec![(Role::Name, "Wer".into()), (Role::Profit, "Klasse".into())];
    let options = Options {
        columns,
        grades: [("A".into(), 9.0), ("B".into(), 2.0)].into(),
        ..Options::default()
    };
    let first = load_onto(None, &[csv("Wer;Name;lat;lon;Klasse\nAsh;Mr X;50;10;A")], &options)
        .unwrap()
        .project;
    let saved = crate::formats::project::write(&first).unwrap();
    let opened = crate::formats::project::read(&saved, &mut Warnings::default()).unwrap();
    let next =
        again(&opened, "Klasse;lat;lon;Name;Wer;Neu\nB;50;10;Mr X;Ash;x\nA;51;10;Ms Y;Elm;y")
            .project;
    assert_eq!(profits(&next), [("Ash", 2.0), ("Elm", 9.0)]);
}

#[test]
fn a_place_that_has_moved_finds_its_new_road_and_one_that_is_gone_leaves_the_roads_whole() {
    let list = |lon: f64| format!("id,name,lat,lon\n1,Yard,0.001,0\n2,Ash,0.001,{lon}");
    let road = ("road.csv", "wkt\n\"LINESTRING (0 0, 0.1 0)\"".into());
    let project = load(&[csv(&list(0.01)), road]).project;
    let moved = again(&project, &list(0.02)).project;
    assert_eq!(round_trip(&moved).0, 4.892, "twice 0.111 + 2.224 + 0.111");

    let chain = load(&[fault("places.csv"), csv("from,to,km\nYard,Ash,2\nAsh,Beech,3")]).project;
    let Imported { mut project, changes, .. } =
        again(&chain, "name,lat,lon,profit\nYard,50,10,0\nBeech,50,10.02,7");
    changes.remove_gone(&mut project);
    assert_eq!((profits(&project).len(), round_trip(&project).0), (2, 10.0));
}
