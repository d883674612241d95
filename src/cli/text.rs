//! Results for people to read.

use crate::model::units::{self, count, short};
use crate::model::{Itinerary, Measure, NodeId, Project, Tour};
use crate::planner::Sweep;
use crate::planner::days::DaysProfit;

pub fn info(project: &Project, unreachable: &[NodeId]) -> String {
    let network = &project.network;
    let profit = short(network.places.values().map(|place| place.profit).sum());
    let counts = network.counts();
    let one_way = counts.one_way_roads;
    let length = short(network.roads.values().map(|road| network.length(road)).sum());
    let roads = match network.metric() {
        Some(_) => "none: travel is direct".into(),
        None if network.street_map.is_some() => format!("{}, {one_way} one-way", counts.roads),
        None => format!(
            "{}, {length} {} in all, {one_way} one-way",
            network.roads.len(),
            network.space.length_unit()
        ),
    };
    let series = project
        .series
        .iter()
        .map(|series| format!("{} ({})", series.name, count(series.batches.len(), "tour")));
    let shifts = project.shifts();
    let facts = [
        ("Project", project.name.clone()),
        ("Places", format!("{}, worth {profit} in all", network.places.len())),
        ("Unplaced", units::list(network.unplaced.values().map(|row| &row.place.name))),
        ("Columns", units::list(network.columns.iter())),
        (
            "Street map",
            network
                .street_map
                .iter()
                .map(|map| format!("{}, by {}", map.path, map.profile))
                .collect(),
        ),
        ("Junctions", counts.junctions.to_string()),
        ("Roads", roads),
        ("Depot", project.rules.depot.map_or("none".into(), |depot| network.name(depot))),
        (
            "Shifts",
            if shifts.len() > 1 {
                units::list(shifts.iter().map(|shift| &shift.name))
            } else {
                String::new()
            },
        ),
        ("Unreachable", network.names(unreachable)),
        ("Series", series.collect::<Vec<_>>().join("; ")),
    ];
    let stated = facts.into_iter().filter(|(_, value)| !value.is_empty());
    stated.map(|(label, value)| format!("{label:<12} {}\n", printable(&value))).collect()
}

/// A row for each budget, and the itinerary where there is only one.
pub fn solved(project: &Project, measure: Measure, sweep: &Sweep) -> String {
    let space = project.network.space;
    let header =
        ["Budget", "Profit", "Length", "Time", "Visits", "Runs", "Mean", "Best", "Worst", ""];
    let mut rows = vec![header.map(String::from)];
    rows.extend(sweep.batches.iter().map(|batch| {
        let (plan, spread) = (&batch.plan, batch.spread());
        [
            measure.show(batch.budget, space),
            short(plan.profit()),
            format!("{} {}", short(plan.length()), space.length_unit()),
            units::duration(plan.minutes()),
            plan.visit_count().to_string(),
            batch.runs.len().to_string(),
            format!("{:.1}", spread.mean),
            short(spread.best),
            short(spread.worst),
            batch.verdict(project).unwrap_or_default(),
        ]
    }));
    let mut text = columns(&rows);
    if let [only] = &sweep.batches[..] {
        let itineraries = Itinerary::of_plan(project, &only.plan).unwrap_or_default();
        for (tour, itinerary) in only.plan.tours.iter().zip(&itineraries) {
            text += "\n";
            if itinerary.shift.progress.is_some_and(|progress| progress.is_over) {
                text += &format!("{}: done\n", printable(&itinerary.shift.name));
                continue;
            } else if itineraries.len() > 1 {
                text += &format!(
                    "{}: profit {}\n",
                    printable(&itinerary.shift.name),
                    short(tour.profit)
                );
            }
            text += &stops(project, tour, itinerary);
        }
    }
    text
}

fn stops(project: &Project, tour: &Tour, itinerary: &Itinerary) -> String {
    let mut rows = vec![
        ["Stop", project.network.space.length_unit(), "Arrival", "Profit", "Place"]
            .map(String::from),
    ];
    let mut rest = tour.rest(&itinerary.shift);
    for (order, stop) in (1..).zip(&itinerary.stops) {
        if let Some(rest) = rest.take_if(|rest| rest.from < stop.start) {
            let words = format!("(break until {})", itinerary.clock(rest.to));
            rows.push([
                String::new(),
                String::new(),
                itinerary.clock(rest.from),
                String::new(),
                words,
            ]);
        }
        let mut name = printable(&stop.name);
        if stop.start >= stop.arrival + 1.0 {
            name += &format!(" (there by {})", itinerary.clock(stop.arrival));
        }
        let order = if stop.is_return { String::new() } else { format!("{order}") };
        rows.push([
            order,
            short(stop.total_length),
            itinerary.clock(stop.start),
            short(stop.total_profit),
            name,
        ]);
    }
    columns(&rows)
}

pub fn by_days(points: &[DaysProfit]) -> String {
    if points.is_empty() {
        return String::new();
    }
    let mut rows = vec![["Days", "Profit"].map(String::from)];
    rows.extend(
        points.iter().map(|it| [it.days.to_string(), it.profit.map_or("no plan".into(), short)]),
    );
    format!("\n{}", columns(&rows))
}

/// Aligned to the right, but for the last.
fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().filter(|_| column + 1 < N)
    };
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells: Vec<String> =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        format!("{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

/// Keeps text from a file from steering the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
