//! The files in `tests/fixtures/format-1` are frozen: never write them again.

use super::*;
use crate::formats::export::{self, Format};
use crate::formats::{EXAMPLES, project};
use crate::model::{End, Length, NodeId, RoadId, VisitRule};

fn frozen(name: &str) -> String {
    String::from_utf8(fixture(&format!("format-1/{name}")).1).unwrap()
}

#[test]
fn projects_of_format_1_open_whole_and_save_the_same() {
    for name in ["roads.ron", "matrix.ron", "schematic.ron"] {
        let mut warnings = Vec::new();
        let opened = project::read(&frozen(name), &mut warnings).unwrap();
        assert_eq!((project::write(&opened).unwrap(), warnings), (frozen(name), vec![]));
    }
    let project = project::read(&frozen("roads.ron"), &mut Vec::new()).unwrap();
    let (network, batch) = (&project.network, &project.series[1].batches[0]);
    assert_eq!((project.rules.end, project.rules.departure), (End::Place(NodeId(3)), Some(510)));
    assert_eq!(
        (network.places[&NodeId(2)].visit, network.roads[&RoadId(2)].length),
        (VisitRule::Must, Length::Estimated(1.3))
    );
    assert_eq!(
        (batch.tour.profit, batch.is_optimal(), project.series[0].outdated),
        (8.5, true, true)
    );
    let tours = [(project.series[1].measure.of(batch.budget), &batch.tour)];
    for format in Format::ALL {
        let bytes =
            export::tours(&project, &tours, format, export::Options::default()).unwrap().bytes;
        assert_eq!(
            String::from_utf8(bytes).unwrap(),
            frozen(&format!("roads.{}", format.extension()))
        );
    }
}

#[test]
fn each_fault_of_a_project_is_named_with_its_line() {
    let cases = [
        (
            "format: 1,",
            "format: 2, shiny: true,",
            "it is in format 2, and this Tourwright reads up to format 1; install a newer version",
        ),
        ("profit: 2.5", "proffit: 2.5", "Unexpected field named `proffit`"),
        ("profit: 2.5", "profit: -2.5", "the profit is negative"),
        ("profit: 2.5", "profit: NaN", "give a finite number"),
        ("(id: 3, name", "(id: 2, name", "the id 2 is used twice"),
        ("from: 9, to: 3", "from: 9, to: 77", "ends at 77, which is no place or junction"),
        ("Estimated(1.3)", "Estimated(inf)", "give a finite number"),
        ("depot: 1", "depot: 9", "the depot is 9, which no place has"),
    ];
    for (old, new, expected) in cases {
        let text = frozen("roads.ron");
        let line = text.lines().position(|line| line.contains(old)).unwrap() + 1;
        let message =
            project::read(&text.replacen(old, new, 1), &mut Vec::new()).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("line {line}")) && message.contains(expected),
            "{message}"
        );
    }
}

#[test]
fn an_edit_by_hand_drops_the_bounds_even_where_the_tour_still_holds() {
    let edited = project::read(
        &frozen("roads.ron").replace("closed: true", "closed: false"),
        &mut Vec::new(),
    )
    .unwrap();
    assert_eq!((edited.series[1].outdated, edited.series[1].batches[0].upper_bound), (true, None));
}

#[test]
fn the_examples_open_solved_and_up_to_date() {
    for (name, _) in EXAMPLES {
        let example = crate::formats::example(name).unwrap();
        assert!(
            !example.series.is_empty()
                && example.series.iter().all(|series| !series.outdated)
                && !example.credits.is_empty(),
            "{name}"
        );
    }
}
