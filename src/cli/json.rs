//! The JSON that other programs rely on. Fields may be added, and never changed.

use serde_json::{Value, json};

use super::budgets::Budgets;
use super::diagnostics::worded;
use crate::formats::Warnings;
use crate::formats::import::Imported;
use crate::model::{
    Batch, Field, Located, Network, NodeId, Place, Project, Search, Shift, Space, Tour, Unplaced,
    units,
};
use crate::planner::Sweep;
use crate::planner::days::DaysProfit;
use crate::routing::{Way, WayTable};

pub fn solved(
    project: &Project,
    search: Search,
    budgets: &Budgets,
    sweep: &Sweep,
    by_days: &[DaysProfit],
    unreachable: &[NodeId],
    warnings: &Warnings,
) -> String {
    let budget = |amount: f64| if budgets.is_whole_day { Value::Null } else { number(amount) };
    let unsolved = sweep.unsolved.iter().map(|one| {
        json!({"budget": budget(one.budget), "places": one.places, "needed": one.needed.map(number), "impossible": one.impossible})
    });
    let mut whole = json!({
        "solver": search.solver.name().to_lowercase(),
        "seed": search.seed,
        "tours": sweep.batches.iter().filter_map(|batch| only_tour(batch, budget(batch.budget))).collect::<Value>(),
        "plans": sweep.batches.iter().map(|batch| plan(project, batch, budget(batch.budget))).collect::<Value>(),
        "unsolved": unsolved.collect::<Value>(),
        "unreachable": unreachable,
        "warnings": warnings.iter().map(worded).collect::<Value>(),
    });
    if !by_days.is_empty() {
        whole["by_days"] = by_days
            .iter()
            .map(|it| json!({"days": it.days, "profit": it.profit.map(number)}))
            .collect();
    }
    whole.to_string()
}

pub fn matrix(table: &WayTable) -> String {
    let figures = |figure: fn(Way) -> f64| -> Vec<Vec<Option<f64>>> {
        let rounded = |way: &Option<Way>| way.map(|way| units::round(figure(way), 3));
        table.rows.iter().map(|row| row.iter().map(rounded).collect()).collect()
    };
    json!({"places": table.places, "minutes": figures(|way| way.minutes), "km": figures(|way| way.length)}).to_string()
}

/// `None` for a plan of several tours.
fn only_tour(batch: &Batch, budget: Value) -> Option<Value> {
    let [tour] = &batch.plan.tours[..] else { return None };
    let mut runs = Vec::new();
    for run in &batch.runs {
        let mut fields = json!({"profit": number(run.profit), "length": number(run.length)});
        if let Some(seconds) = run.seconds {
            fields["seconds"] = number(seconds);
        }
        runs.push(fields);
    }
    Some(json!({
        "budget": budget,
        "profit": number(tour.profit),
        "length": number(tour.length),
        "minutes": number(tour.minutes),
        "walk": tour.walk,
        "stops": tour.stops(),
        "upper_bound": batch.upper_bound.map(number),
        "optimal": batch.is_optimal(),
        "runs": runs,
    }))
}

fn plan(project: &Project, batch: &Batch, budget: Value) -> Value {
    let tours =
        batch.plan.tours.iter().zip(project.shifts()).map(|(tour, shift)| timed(tour, &shift));
    json!({
        "budget": budget,
        "profit": number(batch.plan.profit()),
        "upper_bound": batch.upper_bound.map(number),
        "optimal": batch.is_optimal(),
        "locks": project.lock_count(),
        "tours": tours.collect::<Value>(),
    })
}

/// With its times as minutes after midnight.
fn timed(tour: &Tour, shift: &Shift) -> Value {
    let departure = shift.origin();
    let time = |minutes: f64| number(units::tidy(departure + minutes));
    let visits = tour.visits.iter().map(|visit| {
        json!({
            "place": visit.place,
            "arrival": time(visit.arrival),
            "start": time(visit.start),
            "leave": time(visit.leave),
        })
    });
    json!({
        "shift": shift.name,
        "date": shift.date,
        "start": tour.start,
        "end": tour.walk.last(),
        "departure": number(departure),
        "finish": time(tour.minutes),
        "length": number(tour.length),
        "break": tour.rest(shift).map(|rest| json!({"start": time(rest.from), "end": time(rest.to)})),
        "visits": visits.collect::<Value>(),
    })
}

pub fn info(Imported { project, warnings, .. }: &Imported, unreachable: &[NodeId]) -> String {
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
        for (field, text) in Field::OF_THE_CALENDAR.into_iter().zip(place.calendar_texts()) {
            if !text.is_empty() {
                fields[field.name(&[])] = text.into();
            }
        }
        fields["ref"] = json!(place.reference);
        fields["columns"] = columns(network, place);
        fields["located"] = json!(match place.located {
            Located::Given => "given",
            Located::House => "house",
            Located::Postcode => "postcode",
            Located::BetweenNeighbours | Located::Street => "street",
            Located::Town => "town",
        });
        if let Some(address) = &place.address {
            fields["address"] = json!({"listed": address.listed, "found": address.found, "placed": place.located.words(), "doubtful": address.is_doubtful});
        }
        fields
    };
    let unplaced = |Unplaced { row, reason, place }: &Unplaced| {
        json!({
            "row": row,
            "name": place.name,
            "reason": reason,
            "columns": columns(network, place),
            "ref": place.reference,
            "profit": number(place.profit),
        })
    };
    let counts = network.counts();
    let whole = json!({
        "depot": project.rules.depot,
        "junctions": counts.junctions,
        "roads": counts.roads,
        "one_way_roads": counts.one_way_roads,
        "street_map": network.street_map.as_ref().map(|map| json!({"name": map.name, "path": map.path, "profile": map.profile, "missing": map.open.is_none()})),
        "places": network.places.values().map(place).collect::<Value>(),
        "unplaced": network.unplaced.values().map(unplaced).collect::<Value>(),
        "unreachable": unreachable,
        "warnings": warnings.iter().map(worded).collect::<Value>(),
    });
    whole.to_string()
}

/// Features may each have keys of their own, so with very many columns the empty ones are left out.
fn columns(network: &Network, place: &Place) -> Value {
    const MAX_COLUMNS_WITH_BLANKS: usize = 100;
    let headings = &network.columns;
    if headings.len() > MAX_COLUMNS_WITH_BLANKS {
        return place.cells.filled().map(|(column, text)| (&headings[column], text)).collect();
    }
    headings
        .iter()
        .enumerate()
        .map(|(column, heading)| (heading, place.cells.get(column)))
        .collect()
}

/// 12 rather than 12.0.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) }
}
