//! From format 1 to the present one.

use std::sync::Arc;

use super::types as old;
use crate::formats::project::file::{File, NextIds};
use crate::model::{
    Batch, BudgetRange, Deletion, Effort, End, IgaSettings, Junction, Length, Matrix, Measure,
    Metric, NodeId, Place, Project, Road, RoadId, Rules, Run, Search, Series, SeriesId, Settings,
    Solver, Space, Tour, Visit, VisitRule,
};

/// Its series stay as they are, as [`upgrade_series`] needs the whole network.
pub fn upgrade<S>(file: old::File<S>) -> File<S> {
    File {
        shifts: Vec::new(),
        marks: Default::default(),
        street_map: None,
        atlas: None,
        format: file.format,
        name: file.name,
        bans: Vec::new(),
        credits: file.credits,
        space: match file.space {
            old::Space::Geographic => Space::Geographic,
            old::Space::Planar => Space::Planar,
            old::Space::Schematic => Space::Schematic,
        },
        rules: rules(file.rules),
        settings: settings(file.settings),
        direct: file.direct.map(metric),
        places: file.places.into_iter().map(place).collect(),
        junctions: file.junctions.into_iter().map(junction).collect(),
        roads: file.roads.into_iter().map(road).collect(),
        lists: Vec::new(),
        columns: Vec::new(),
        unplaced: Vec::new(),
        next_ids: NextIds::default(),
        solved_for: file.solved_for,
        series: file.series,
    }
}

fn rules(rules: old::Rules) -> Rules {
    Rules {
        depot: rules.depot.map(NodeId),
        end: match rules.end {
            old::End::Depot => End::Depot,
            old::End::Place(place) => End::Place(NodeId(place)),
            old::End::Anywhere => End::Anywhere,
        },
        speed_kmh: rules.speed_kmh,
        stop_minutes: rules.stop_minutes,
        slack_percent: 0.0,
        departure: rules.departure,
        ..Rules::default()
    }
}

fn settings(settings: old::Settings) -> Settings {
    let range = |old::BudgetRange { from, to, step }| BudgetRange { from, to, step };
    Settings {
        measure: measure(settings.measure),
        budget: settings.budget,
        sweep: settings.sweep.map(range),
        search: search(settings.search),
    }
}

fn measure(measure: old::Measure) -> Measure {
    match measure {
        old::Measure::Distance => Measure::Distance,
        old::Measure::Time => Measure::Time,
    }
}

fn search(search: old::Search) -> Search {
    let iga = search.iga;
    Search {
        solver: match search.solver {
            old::Solver::Anneal => Solver::Anneal,
            old::Solver::Iga => Solver::Iga,
        },
        runs: search.runs,
        seed: search.seed,
        reuse: search.reuse,
        effort: match search.effort {
            old::Effort::Quick => Effort::Quick,
            old::Effort::Normal => Effort::Normal,
            old::Effort::Thorough => Effort::Thorough,
        },
        iga: IgaSettings {
            population: iga.population,
            generations: iga.generations,
            tournament: iga.tournament,
            deletion: match iga.deletion {
                old::Deletion::None => Deletion::None,
                old::Deletion::Repeats => Deletion::Repeats,
                old::Deletion::Both => Deletion::Both,
            },
            elitism: iga.elitism,
            niching: iga.niching,
            penalty: iga.penalty,
        },
    }
}

fn metric(metric: old::Metric) -> Metric {
    match metric {
        old::Metric::Straight => Metric::Straight,
        old::Metric::Rounded => Metric::Rounded,
        old::Metric::RoundedUp => Metric::RoundedUp,
        old::Metric::Att => Metric::Att,
        old::Metric::Geo => Metric::Geo,
        old::Metric::Matrix(matrix) => {
            let ids = matrix.ids.into_iter().map(NodeId).collect();
            Metric::Matrix(Arc::new(Matrix::new(ids, matrix.rows)))
        }
    }
}

fn place(place: old::Place) -> Place {
    Place {
        stop_minutes: place.stop_minutes,
        visit: match place.visit {
            old::Visit::Optional => VisitRule::Optional,
            old::Visit::Must => VisitRule::Must,
            old::Visit::Avoid => VisitRule::Avoid,
        },
        ..Place::new(NodeId(place.id), place.name, place.at.into(), place.profit)
    }
}

fn junction(junction: old::Junction) -> Junction {
    Junction::new(NodeId(junction.id), junction.at.into())
}

fn road(road: old::Road) -> Road {
    Road {
        name: None,
        id: RoadId(road.id),
        from: NodeId(road.from),
        to: NodeId(road.to),
        length: match road.length {
            old::Length::Drawn => Length::Drawn,
            old::Length::Estimated(factor) => Length::Estimated(factor),
            old::Length::Fixed(length) => Length::Fixed(length),
        },
        minutes: road.minutes,
        one_way: road.one_way,
        closed: road.closed,
        ferry: road.ferry,
        street: None,
        link: false,
        shape: road.shape.into_iter().map(Into::into).collect(),
    }
}

pub fn upgrade_series(series: old::Series, project: &Project) -> Series {
    Series {
        id: SeriesId(series.id),
        name: series.name,
        hidden: series.hidden,
        outdated: series.outdated,
        latest: series.latest,
        measure: measure(series.measure),
        budgets: series.budgets,
        search: search(series.search),
        batches: series.batches.into_iter().map(|one| Arc::new(batch(one, project))).collect(),
    }
}

fn batch(batch: old::Batch, project: &Project) -> Batch {
    let run = |old::Run { profit, length, convergence }| Run {
        profit,
        length,
        seconds: None,
        convergence,
    };
    Batch {
        budget: batch.budget,
        upper_bound: batch.upper_bound,
        plan: timed(tour(batch.tour, &project.rules), project).into(),
        runs: batch.runs.into_iter().map(run).collect(),
    }
}

/// Format 1 lists the start and the end among the stops, and each stop is made at the first chance.
fn tour(tour: old::Tour, rules: &Rules) -> Tour {
    let walk: Vec<NodeId> = tour.walk.into_iter().map(NodeId).collect();
    let start = NodeId(tour.stops.first().copied().unwrap_or(0));
    // A tour that is out of date may have been found under other rules.
    let end = match walk.last().copied() {
        last if last == rules.end_place() => last,
        Some(last) if last == start && walk.len() > 1 => Some(start),
        _ => None,
    };
    let mut visits = Vec::new();
    let mut step = 0;
    for place in tour.stops.into_iter().skip(1).map(NodeId) {
        if Some(place) == end {
            continue;
        }
        step += 1;
        while walk.get(step).is_some_and(|&node| node != place) {
            step += 1;
        }
        visits.push(Visit { place, step, length: 0.0, arrival: 0.0, start: 0.0, leave: 0.0 });
    }
    Tour {
        break_start: None,
        by_hand: false,
        line: Vec::new(),
        profit: tour.profit,
        length: tour.length,
        minutes: tour.minutes,
        start,
        end,
        visits,
        walk,
        roads: tour.roads.into_iter().map(RoadId).collect(),
    }
}

/// Gives visits their figures, which format 1 did not save. The tour keeps the totals that it
/// stated, for `check` to judge.
fn timed(tour: Tour, project: &Project) -> Tour {
    match tour.course().drive(project) {
        Some(driven) => Tour { visits: driven.visits, ..tour },
        None => tour,
    }
}
