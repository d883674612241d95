//! The `change` command: one gesture on a project's saved plan.

use std::sync::Arc;

use super::arguments::Change;
use super::export::{best_plan, own_budget};
use super::{Failure, check_project_path, print, save, tell, text, warn};
use crate::formats::import;
use crate::model::{Plan, Project, calendar};
use crate::planner::Sweep;
use crate::planner::by_hand::{self, Gap, Gesture};
use crate::routing::Problem;
use crate::signal::Signal;

pub fn run(flags: &Change) -> Result<(), Failure> {
    check_project_path(&flags.output)?;
    let signal = Signal::default();
    let loaded =
        import::load(std::slice::from_ref(&flags.project), &import::Options::default(), &signal)?;
    warn(&loaded.warnings);
    let mut project = loaded.project;
    let budget = own_budget(&project)?;
    let plan = best_plan(&project, budget)?;
    let gesture = gesture(flags, &project, plan).map_err(Failure::Input)?;
    let problem = Problem::new(&project, budget.measure, None, &signal).map_err(Failure::input)?;
    let made = by_hand::apply(&problem, plan, budget.amount, &gesture).map_err(Failure::Input)?;

    let series = made.series(&project, budget);
    let sweep =
        Sweep { batches: series.batches.iter().map(Arc::clone).collect(), ..Sweep::default() };
    made.settlement.apply(&mut project);
    project.outdate_series();
    project.put_series(series);
    let shifts = project.shifts();
    for overrun in made.plan.overruns(&project, budget) {
        tell("warning", &overrun.sentence(&project, &shifts[overrun.tour]));
    }
    print(&text::solved(&project, budget.measure, &sweep))?;
    save(&project, &flags.output)
}

fn gesture(flags: &Change, project: &Project, plan: &Plan) -> Result<Gesture, String> {
    let shifts = project.shifts();
    let place = |text: &str| project.network.find_place(text);
    let shift = |text: &str| {
        let by_number =
            text.parse::<usize>().ok().filter(|number| (1..=shifts.len()).contains(number));
        let named = shifts
            .iter()
            .position(|shift| shift.goes_by(text))
            .or(by_number.map(|number| number - 1));
        named.ok_or_else(|| format!("no shift is called \"{text}\""))
    };
    let visit = |text: &str| {
        plan.find(place(text)?).ok_or_else(|| format!("\"{text}\" is no visit of the plan"))
    };
    let today = calendar::now().date();
    Ok(match flags {
        Change { put: Some(put), before: Some(before), .. } => {
            let (tour, index) = visit(before)?;
            Gesture::Put { place: place(put)?, tour: Some(tour), gap: Gap::Before(index) }
        }
        Change { put: Some(put), into, .. } => Gesture::Put {
            place: place(put)?,
            tour: into.as_deref().map(shift).transpose()?,
            gap: Gap::Cheapest,
        },
        Change { take_out: Some(text), .. } => Gesture::TakeOut(place(text)?),
        Change { reverse: Some(text), .. } => Gesture::Reverse(shift(text)?),
        Change { lock: Some(text), .. } => Gesture::Lock(place(text)?, flags.keep),
        Change { lock_shift: Some(text), .. } => Gesture::LockShift(shift(text)?, true),
        Change { done: Some(text), .. } => Gesture::Done(vec![place(text)?], today),
        Change { reached: Some(text), .. } => {
            let (tour, index) = visit(text)?;
            Gesture::Reached { tour, visits: index + 1, now: flags.now, today }
        }
        Change { shift_done, .. } => {
            Gesture::ShiftDone(shift(shift_done.as_deref().unwrap_or_default())?, today)
        }
    })
}
