//! Tables and figures of results, against sums done by hand.

use std::sync::Arc;

use super::*;
use crate::formats::export::results::{self, Rows};
use crate::formats::export::{self, Comparison, Dialect, figure};
use crate::model::{Batch, Measure, Run, Search, Series, SeriesId, Solver};

/// Two series that differ only in reuse, with the profits 1, 2, 4 and 9 at 500 km.
fn twins(name: &str) -> Project {
    let mut project = crate::formats::example("poland-160").unwrap();
    let run = |profit| Run {
        profit,
        length: 10.0,
        seconds: Some(profit / 10.0),
        convergence: vec![(0, 1.0, 0.5), (9, profit, 0.7)],
    };
    let runs = [4.0, 1.0, 9.0, 2.0].map(run).into();
    let batch =
        Arc::new(Batch { runs, upper_bound: None, ..Batch::clone(&project.series[0].batches[0]) });
    project.series.clear();
    for (id, reuse) in [(1, true), (2, false)] {
        let search =
            Search { solver: Solver::Iga, runs: Some(4), seed: 7, reuse, ..Search::default() };
        let series = Series::new(SeriesId(id), Measure::Distance, vec![500.0], search);
        project.series.push(Series { name: name.into(), batches: vec![batch.clone()], ..series });
    }
    project
}

fn lines(project: &Project, rows: Rows) -> Vec<String> {
    let table = results::table(&Comparison::new(project, Measure::Distance), rows);
    let text = String::from_utf8(export::sheet(table, Dialect::Commas).unwrap()).unwrap();
    text.lines().map(String::from).collect()
}

#[test]
fn tables_have_deviations_seeds_times_and_single_runs() {
    let project = twins("Ours");
    // The mean is 4, and the squares add up to 38, of which a third is 3.559².
    let summary = lines(&project, Rows::Budgets);
    assert!(
        summary[0].contains("Ours, with reuse: mean")
            && summary[0].contains("Ours, no reuse: seed")
    );
    assert!(summary[1].starts_with("500,4,9,1,3.56,4,7,0.4,4,9,1,3.56,4,7,0.4,"), "{}", summary[1]);
    assert_eq!(
        lines(&project, Rows::Runs)[7],
        "\"Ours, no reuse\",\"IGA, no reuse, seed 7\",no,7,500,3,9,10,0.9"
    );
    assert_eq!(project.series[0].batches[0].quartiles(), [1.0, 1.75, 3.0, 5.25, 9.0]);
}

#[test]
fn a_name_stays_text_in_latex_and_in_svg() {
    let project = twins("<b>&\\x{5%}_");
    let comparison = Comparison::new(&project, Measure::Distance);
    let latex = results::latex(&comparison);
    assert!(latex.contains(r"{\textless{}b\textgreater{}\&\textbackslash{}x\{5\%\}\_, no reuse}"));
    assert!(latex.contains(r"500 & 4.0 & 3.6 & 9 & 0.400 & 4.0 & 3.6 & 9 & 0.400 \\"), "{latex}");
    let series = &project.series[1];
    for drawing in [
        figure::profit(&comparison),
        figure::spread(&comparison),
        figure::convergence(&comparison, series, &series.batches[0]),
    ] {
        let mut has_name = false;
        crate::formats::xml::walk(&drawing.svg(), |piece| {
            if let crate::formats::xml::Piece::Close("text", text) = piece {
                has_name |= text.starts_with("<b>&\\x{5%}_, no reuse");
            }
            Ok(())
        })
        .unwrap();
        assert!(has_name && !drawing.svg().contains("NaN"));
    }
}

#[test]
fn a_bound_is_worded_as_the_most_that_any_tour_earns() {
    let project = twins("");
    let batch =
        Batch { upper_bound: Some(110.0004), ..Batch::clone(&project.series[0].batches[0]) };
    assert_eq!(batch.verdict(&project).unwrap(), "No tour beats 110.001");
}
