//! The files in `tests/fixtures/format-1` are frozen: never write them again.

use super::*;
use crate::formats::export::{self, Format};
use crate::formats::{EXAMPLES, project};
use crate::model::{End, Length, NodeId, RoadId, VisitRule};

fn frozen(name: &str) -> String {
    String::from_utf8(fixture(&format!("format-1/{name}")).1).unwrap()
}

#[test]
fn projects_of_format_1_open_whole_and_come_back_the_same_from_format_2() {
    for name in ["roads.ron", "matrix.ron", "schematic.ron"] {
        let mut warnings = Warnings::default();
        let opened = project::read(&frozen(name), &mut warnings).unwrap();
        let saved = project::write(&opened).unwrap();
        assert_eq!(project::read(&saved, &mut warnings).unwrap(), opened, "{name}");
        assert_eq!(warnings.texts(), [""; 0], "{name}");
        // Only tours and the fingerprint are written differently.
        let before_results = |text: &str| {
            let lines = text.lines().take_while(|line| {
                !line.contains("solved_for")
                    && !line.contains("next_ids")
                    && !line.contains("series:")
            });
            lines.skip(2).map(String::from).collect::<Vec<_>>()
        };
        assert_eq!(before_results(&saved), before_results(&frozen(name)), "{name}");
    }

    let project = project::read(&frozen("roads.ron"), &mut Warnings::default()).unwrap();
    let (network, batch) = (&project.network, &project.series[1].batches[0]);
    assert_eq!((project.rules.end, project.rules.departure), (End::Place(NodeId(3)), Some(510)));
    assert_eq!(
        (network.places[&NodeId(2)].visit, network.roads[&RoadId(2)].length),
        (VisitRule::Must, Length::Estimated(1.3))
    );
    assert_eq!(
        (batch.plan.profit(), batch.is_optimal(), project.series[0].outdated),
        (8.5, true, true)
    );
    let tours = [(project.series[1].measure.of(batch.budget), &batch.plan)];
    for format in [Format::Gpx, Format::Csv, Format::GeoJson] {
        let bytes =
            export::tours(&project, &tours, format, &export::Options::default()).unwrap().bytes;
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
            "format: 3, shiny: true,",
            "it is in format 3, and this Tourwright reads up to format 2; install a newer version",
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
        let message = project::read(&text.replacen(old, new, 1), &mut Warnings::default())
            .unwrap_err()
            .to_string();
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
        &mut Warnings::default(),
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

fn opened(text: &str) -> (Project, String) {
    let mut warnings = Warnings::default();
    (project::read(text, &mut warnings).unwrap(), warnings.texts().join("\n"))
}

#[test]
fn a_bound_below_its_tour_is_dropped_and_the_project_opens() {
    let text = frozen("roads.ron").replacen("upper_bound: 8.5", "upper_bound: 8.0", 1);
    let (project, warnings) = opened(&text);
    let bounds: Vec<_> = project.series[1].batches.iter().map(|batch| batch.upper_bound).collect();
    assert_eq!(bounds, [None, Some(8.5)]);
    assert!(warnings.contains("at 1 h cannot be right, and was dropped"), "{warnings}");
}

#[test]
fn a_bound_that_another_series_refutes_is_dropped() {
    let mut project = crate::formats::example("poland-160").unwrap();
    let poorer = project.series[1].batches.iter().position(|batch| {
        batch.plan.profit() < project.series[0].batch(batch.budget).unwrap().plan.profit()
    });
    let batch = std::sync::Arc::make_mut(&mut project.series[1].batches[poorer.unwrap()]);
    batch.upper_bound = Some(batch.plan.profit());
    let (project, warnings) = opened(&project::write(&project).unwrap());
    assert!(!project.series[1].batches[poorer.unwrap()].is_optimal(), "{warnings}");
    assert!(project.series[0].batches.iter().all(|batch| batch.is_optimal()));
}

#[test]
fn a_tour_that_fails_the_check_outdates_its_own_series_and_no_other() {
    let mut project = crate::formats::example("poland-160").unwrap();
    std::sync::Arc::make_mut(&mut project.series[0].batches[3]).plan.tours[0].visits[2].leave +=
        1.0;
    let (project, warnings) = opened(&project::write(&project).unwrap());
    assert_eq!([project.series[0].outdated, project.series[1].outdated], [true, false]);
    assert!(warnings.contains("dropped: of its tour for 800 km"), "{warnings}");
}

#[test]
fn a_damaged_series_costs_only_itself_in_either_format() {
    let old = frozen("roads.ron");
    let new = project::write(&opened(&old).0).unwrap();
    let damages = [
        ("profit: 7.5,", "profit: NaN,"),
        ("profit: 7.5,", "proffit: 7.5,"),
        ("walk: [1, 2, 1]", "walk: \"far\""),
        ("budget: 40.0", "budget: 10.0"),
    ];
    for text in [old, new] {
        for (right, wrong) in damages {
            let (project, warnings) = opened(&text.replacen(right, wrong, 1));
            assert_eq!((project.series.len(), project.series[0].outdated), (1, false), "{wrong}");
            assert!(warnings.starts_with("line ") && warnings.contains("left out"), "{warnings}");
        }
    }
}

#[test]
fn the_format_is_not_taken_from_a_name_or_a_comment() {
    let text = "// format: 7\n(name: \"format: 9\", format: 1, places: [])";
    assert_eq!(opened(text).0.name, "format: 9");
}

#[test]
fn ids_that_only_an_old_tour_of_format_1_still_has_are_not_used_again() {
    let text = frozen("roads.ron").replacen("walk: [1, 2, 1]", "walk: [1, 77, 1]", 1);
    assert_eq!(opened(&text).0.network.next_node_id(), NodeId(78));
}

#[test]
fn a_tour_that_enters_a_matrixs_node_twice_opens_as_out_of_date() {
    let text = String::from_utf8(fixture("planning/bound-below-tour.ron").1).unwrap();
    let (project, warnings) = opened(&text);
    let [anneal, iga] = &project.series[..] else { panic!("{warnings}") };
    assert!(!anneal.outdated && anneal.batches[0].is_optimal());
    assert!(iga.outdated && iga.batches[0].upper_bound.is_none());
    assert!(
        warnings.contains("\"IGA\" is out of date") && warnings.contains("bound"),
        "{warnings}"
    );
}
