//! Tables of distances and of times between all places.

use super::*;
use crate::model::{Measure, NodeId};
use crate::routing::Problem;

fn km(project: &Project, from: &str, to: &str) -> Option<f64> {
    project.network.direct_distance(place(project, from).id, place(project, to).id)
}

#[test]
fn a_matrix_is_read_by_itself_or_beside_its_places() {
    let alone = load(&[fault("matrix.csv")]).project;
    assert_eq!([km(&alone, "Yard", "Ash"), km(&alone, "Ash", "Yard")], [Some(5.0), Some(6.0)]);
    for places in [fault("profits.csv"), fault("places.csv")] {
        let project = load(&[fault("matrix.csv"), places]).project;
        assert_eq!((profits(&project)[2], round_trip(&project).0), (("Beech", 7.0), 16.0));
    }
}

#[test]
fn half_a_matrix_holds_both_ways_however_it_is_laid_out() {
    let forms = [
        ",A,B,C\nA,0,5,7\nB,,0,4\nC,,,0",
        "km;A;B;C\nA;-\nB;5,0;-\nC;7;4;-",
        "Distances\n\n,A,B,C\nA,0,5,7\nB,0,0,4\nC,0,0,0",
        "A,B,C\nA,0\nB,5,0\nC,7,4,0",
        "m,A,B,C\nB,5000\nC,7000,4000",
    ];
    for form in forms {
        let project = load(&[csv(form)]).project;
        let ways = [("A", "B"), ("B", "A"), ("C", "A"), ("B", "C")]
            .map(|(from, to)| km(&project, from, to));
        assert_eq!(ways, [5.0, 5.0, 7.0, 4.0].map(Some), "{form}");
    }
}

#[test]
fn a_matrix_of_times_keeps_them_at_any_speed_and_joins_one_of_distances() {
    let times = ("times.csv", ",Yard,Ash,Beech\nYard,0,10,30\nAsh,10,0,10\nBeech,12,10,0".into());
    let mut project = load(std::slice::from_ref(&times)).project;
    project.rules.speed_kmh = 5.0;
    assert_eq!((project.settings.measure, round_trip(&project).1), (Measure::Time, 32.0));
    assert_eq!(round_trip(&load(&[times, fault("matrix.csv")]).project), (16.0, 32.0));
}

#[test]
fn a_gap_is_no_way_and_metres_are_told_from_the_positions() {
    let text = ",Yard,Ash,Beech\nYard,0,1400,n/a\nAsh,1500,0,\nBeech,1800,2300,0";
    let project = load(&[csv(text), fault("places.csv")]).project;
    assert_eq!([km(&project, "Ash", "Yard"), km(&project, "Ash", "Beech")], [Some(1.5), None]);
    assert_eq!((Problem::unreachable(&project), round_trip(&project).0), (vec![NodeId(3)], 2.9));
    let saved = crate::formats::project::write(&project).unwrap();
    assert_eq!(crate::formats::project::read(&saved, &mut Warnings::default()).unwrap(), project);
}

#[test]
fn a_name_or_a_figure_that_is_wrong_is_refused_with_its_place() {
    assert!(refusal(&[csv(",A,B\nA,0,far\nB,1,0")]).contains("row 2: \"far\" is not a number"));
    assert!(
        refusal(&[csv(",Yard,Elm\nYard,0,1\nElm,1,0"), fault("places.csv")])
            .contains("\"Elm\" is no id or name")
    );
}

#[track_caller]
fn assert_is_the_triangle(form: &str) -> Imported {
    let imported = load(&[csv(form)]);
    let project = &imported.project;
    assert_eq!(profits(project), [("Yard", 1.0), ("Ash", 1.0), ("Elm", 1.0)], "{form}");
    let ways =
        [("Yard", "Ash"), ("Ash", "Yard"), ("Elm", "Ash")].map(|(from, to)| km(project, from, to));
    assert_eq!(ways, [5.0, 6.0, 3.0].map(Some), "{form}");
    imported
}

#[test]
fn columns_are_matched_to_rows_in_any_case_and_order() {
    for form in [
        ",YARD,ASH,ELM\nYard,0,5,7\nAsh,6,0,4\nElm,8,3,0",
        "YARD,ASH,ELM\nYard,0,5,7\nAsh,6,0,4\nElm,8,3,0",
        ",Elm,Yard,Ash\nYard,7,0,5\nAsh,4,6,0\nElm,0,8,3",
        "Elm,Ash,Yard,km\n7,5,0,Yard\n4,0,6,Ash\n0,3,8,Elm",
        "| |Yard|Ash|Elm|\n|-|-|-|-|\n|Yard|0|5|7|\n|Ash|6|0|4|\n|Elm|8|3|0|",
    ] {
        assert_is_the_triangle(form);
    }
}

#[test]
fn totals_and_notes_round_a_matrix_are_no_places() {
    let forms = [
        (",Yard,Ash,Elm\nYard,0,5,7\nAsh,6,0,4\nElm,8,3,0\nTotal,14,8,11", "total: Total (row 5)"),
        ("Yard,Ash,Elm,Sum\nYard,0,5,7,12\nAsh,6,0,4,10\nElm,8,3,0,11", "the column \"Sum\""),
        (
            ",Yard,Ash,Elm,Total\nYard,,5,7,6\nAsh,6,,4,5\nElm,8,3,,5.5\nTotal,7,4,5.5,5.5",
            "(row 5)",
        ),
        (",Yard,Ash,Elm,Note\nYard,0,5,7,toll\nAsh,6,0,4\nElm,8,3,0", "not read: \"Note\""),
    ];
    for (form, warning) in forms {
        assert_warns(&assert_is_the_triangle(form), warning);
    }
    for form in
        [",A,B,Total\nA,0,5,5\nB,5,0,5\nTotal,5,5,0", ",A,B,Total\nA,,9,5\nB,9,,6\nTotal,5,6,"]
    {
        assert_eq!(km(&load(&[csv(form)]).project, "Total", "A"), Some(5.0), "{form}");
    }
}

#[test]
fn a_row_and_a_column_that_do_not_match_are_named() {
    let imported = load(&[csv(",Yard,Ash,Elms\nYard,0,5,7\nAsh,6,0,4\nElm,8,3,0")]);
    assert_warns(&imported, "only from or only to Elm and Elms");
}
