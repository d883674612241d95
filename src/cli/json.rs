//! The JSON that other programs rely on. Fields may be added, and never changed.

use serde_json::{Value, json};

use crate::formats::import::Imported;
use crate::model::{Batch, NodeId, Place, Search, Space};
use crate::planner::Sweep;

pub fn solved(
    search: Search,
    sweep: &Sweep,
    unreachable: &[NodeId],
    warnings: &[String],
) -> String {
    let unsolved = sweep.unsolved.iter().map(|one| {
        json!({"budget": number(one.budget), "places": one.places, "needed": one.needed.map(number), "impossible": one.impossible})
    });
    let whole = json!({
        "solver": search.solver.name().to_lowercase(),
        "seed": search.seed,
        "tours": sweep.batches.iter().map(|batch| tour(batch)).collect::<Value>(),
        "unsolved": unsolved.collect::<Value>(),
        "unreachable": unreachable,
        "warnings": warnings,
    });
    whole.to_string()
}

fn tour(batch: &Batch) -> Value {
    let runs = batch
        .runs
        .iter()
        .map(|run| json!({"profit": number(run.profit), "length": number(run.length)}));
    json!({
        "budget": number(batch.budget),
        "profit": number(batch.tour.profit),
        "length": number(batch.tour.length),
        "minutes": number(batch.tour.minutes),
        "walk": batch.tour.walk,
        "stops": batch.tour.stops,
        "upper_bound": batch.upper_bound.map(number),
        "optimal": batch.is_optimal(),
        "runs": runs.collect::<Value>(),
    })
}

pub fn info(Imported { project, warnings }: &Imported, unreachable: &[NodeId]) -> String {
    let network = &project.network;
    let place = |place: &Place| {
        let degrees = (network.space == Space::Geographic).then_some(place.at);
        let (lat, lon) = (degrees.map(|at| at.y), degrees.map(|at| at.x));
        let mut fields = json!({"id": place.id, "name": place.name, "lat": lat, "lon": lon, "profit": number(place.profit)});
        if network.space == Space::Planar {
            (fields["x"], fields["y"]) = (number(place.at.x), number(place.at.y));
        }
        if let Some(minutes) = place.stop_minutes {
            fields["stop_minutes"] = number(minutes);
        }
        fields
    };
    let whole = json!({
        "depot": project.rules.depot,
        "junctions": network.junctions.len(),
        "roads": network.roads.len(),
        "one_way_roads": network.roads.values().filter(|road| road.one_way).count(),
        "places": network.places.values().map(place).collect::<Value>(),
        "unreachable": unreachable,
        "warnings": warnings,
    });
    whole.to_string()
}

/// 12 rather than 12.0.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) }
}
