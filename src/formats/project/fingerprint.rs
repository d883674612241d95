//! A number that changes with anything that decides which plans are feasible, and which is best.
//! It is part of format 2: what is added to it must leave it the same for a project without that.

use super::hash::Hash;
use crate::model::{Delay, Length, Lock, Metric, Project, Road, Shift};

pub fn fingerprint(project: &Project) -> u64 {
    let (network, rules) = (&project.network, &project.rules);
    let mut hash = Hash::new();
    for end in [rules.depot, rules.end_place()] {
        hash.word(end.map_or(u64::MAX, |id| id.0));
    }
    hash.numbers(&[rules.speed_kmh, rules.stop_minutes]);
    if rules.slack_percent > 0.0 {
        hash.numbers(&[rules.slack_percent]);
    }
    hash.word(network.space as u64);
    if let Some(edition) = network.edition() {
        hash.word(edition);
    }
    if let Some(metric) = &network.direct {
        add_metric(&mut hash, metric);
    }
    for place in network.places.values() {
        hash.word(place.id.0);
        hash.word(place.visit as u64);
        hash.numbers(&[place.at.x, place.at.y, place.profit, place.stop_minutes.unwrap_or(-1.0)]);
    }
    for junction in network.junctions.values() {
        hash.word(junction.id.0);
        hash.numbers(&[junction.at.x, junction.at.y]);
        if junction.delay != Delay::default() {
            hash.numbers(&[junction.delay.wait_seconds, junction.delay.turn_seconds]);
        }
    }
    for road in network.roads.values() {
        add_road(&mut hash, road);
    }
    for ban in &network.bans {
        hash.word(ban.at.0);
        ban.roads().for_each(|road| hash.word(road.0));
    }
    let shifts = project.shifts();
    for place in network
        .places
        .values()
        .filter(|place| place.visited.is_some() || place.appointment.is_some())
    {
        hash.word(place.id.0);
        hash.word(shifts.first().is_some_and(|shift| shift.is_done_with(place)).into());
    }
    if !project.is_one_free_tour() {
        for shift in &shifts {
            add_shift(&mut hash, project, shift);
        }
    }
    hash.finish()
}

/// With what the hours mean for it, and not with how they are written.
fn add_shift(hash: &mut Hash, project: &Project, shift: &Shift) {
    hash.word(shift.start.0);
    hash.word(shift.is_locked.into());
    hash.numbers(&shift.progress.map_or([0.0; 2], |it| [it.minutes.into(), it.length]));
    hash.word(shift.end.map_or(u64::MAX, |end| end.0));
    hash.numbers(&[shift.origin(), shift.until.unwrap_or(-1.0), shift.max_km.unwrap_or(-1.0)]);
    hash.numbers(
        &shift.rest.map_or([0; 3], |rest| [rest.minutes, rest.from, rest.to]).map(f64::from),
    );
    for place in project.network.places.values() {
        hash.word(place.id.0);
        hash.word(shift.is_a_must(place).into());
        if let Some(Lock::Position { index, .. }) = shift.lock_of(place) {
            hash.word(index as u64);
        }
        for period in shift.open_periods(place, project.rules.stay(place)) {
            hash.numbers(&[period.from, period.to]);
        }
    }
}

fn add_metric(hash: &mut Hash, metric: &Metric) {
    match metric {
        Metric::Straight => hash.word(1),
        Metric::Rounded => hash.word(2),
        Metric::RoundedUp => hash.word(3),
        Metric::Att => hash.word(4),
        Metric::Geo => hash.word(5),
        Metric::CutOff(decimals) => hash.word(6 + u64::from(*decimals)),
        Metric::Matrix(matrix) => {
            for (id, row) in matrix.ids.iter().zip(&matrix.rows) {
                hash.word(id.0);
                hash.numbers(row);
            }
            for row in &matrix.minutes {
                hash.numbers(row);
            }
        }
    }
}

fn add_road(hash: &mut Hash, road: &Road) {
    for word in [road.id.0, road.from.0, road.to.0, road.one_way.into(), road.closed.into()] {
        hash.word(word);
    }
    if road.street.is_some() || road.link {
        hash.word(u64::from(road.is_local()) + 2 * u64::from(road.link));
    }
    match road.length {
        Length::Drawn => hash.numbers(&[-1.0]),
        Length::Estimated(factor) => hash.numbers(&[-2.0, factor]),
        Length::Fixed(length) => hash.numbers(&[length]),
    }
    hash.numbers(&[road.minutes.unwrap_or(-1.0)]);
    for bend in &road.shape {
        hash.numbers(&[bend.x, bend.y]);
    }
}
