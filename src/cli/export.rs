//! The `export` command.

use super::arguments::Export;
use super::{Failure, tell, warn};
use crate::check;
use crate::formats::export::{self, Dialect, Format, LongTracks, Options};
use crate::formats::{self, import};
use crate::model::{Budget, Plan, Project, units};
use crate::planner::why_not;
use crate::signal::Signal;

pub fn run(flags: &Export) -> Result<(), Failure> {
    let unknown = || {
        Failure::Usage(format!(
            "{} names no format; end it in .html, .xlsx, .ics, .gpx, .csv or .geojson",
            flags.output.display()
        ))
    };
    let format = Format::of(&flags.output).ok_or_else(unknown)?;
    let project = match &flags.example {
        Some(name) => formats::example(name)?,
        None => {
            let loaded = import::load(
                flags.project.as_slice(),
                &import::Options::default(),
                &Signal::default(),
            )?;
            warn(&loaded.warnings);
            loaded.project
        }
    };
    let dialect = if flags.like_list {
        Dialect::of(&project)
    } else if flags.semicolons {
        Dialect::Semicolons
    } else {
        Dialect::Commas
    };
    if let Some(doubt) = flags.budget.as_ref().and_then(|budgets| budgets.doubt.as_ref()) {
        tell("warning", doubt);
    }
    let bytes = match flags.network {
        Some(part) => export::network(&project, part, format, dialect)?,
        None => {
            let tours = budgets(flags, &project)?
                .into_iter()
                .map(|budget| Ok((budget, best_plan(&project, budget)?)));
            let tours: Vec<_> = tours.collect::<Result<_, Failure>>()?;
            let long_tracks = match flags.max_points {
                Some(most) if flags.split => LongTracks::Split(most as usize),
                Some(most) => LongTracks::Thin(most as usize),
                None => LongTracks::Keep,
            };
            let columns = (!flags.columns.is_empty()).then(|| flags.columns.clone());
            let mut options =
                Options { route: flags.route, dialect, long_tracks, columns, ..Options::default() };
            if let (Format::Excel, [(budget, plan)]) = (format, &tours[..]) {
                options.reasons = why_not::reasons(&project, plan, *budget, &Signal::default());
            }
            let exported = export::tours(&project, &tours, format, &options)?;
            exported.warnings.iter().for_each(|warning| tell("warning", warning));
            exported.bytes
        }
    };
    Ok(formats::write_safely(&flags.output, &bytes)?)
}

fn saved(project: &Project) -> impl Iterator<Item = (Budget, &Plan)> {
    project.series.iter().flat_map(|series| {
        series.batches.iter().map(|batch| (series.measure.of(batch.budget), &batch.plan))
    })
}

fn budgets(flags: &Export, project: &Project) -> Result<Vec<Budget>, Failure> {
    let own = own_budget(project)?;
    Ok(match &flags.budget {
        Some(budgets) => budgets.amounts.iter().map(|&amount| budgets.measure.of(amount)).collect(),
        None => vec![own],
    })
}

/// The project's, if it has a tour; or the last that was solved.
pub fn own_budget(project: &Project) -> Result<Budget, Failure> {
    let none = || Failure::Input("the project has no saved tour; solve it with -o first".into());
    let (last, _) = saved(project).last().ok_or_else(none)?;
    let own = project
        .settings
        .budget
        .map(|amount| project.settings.measure.of(amount))
        .or_else(|| project.whole_day());
    Ok(own.filter(|&own| saved(project).any(|(budget, _)| budget == own)).unwrap_or(last))
}

/// A tour that is no longer valid is taken only for lack of any other, for the export to refuse.
/// What the user has made by hand goes before what earns more.
pub fn best_plan(project: &Project, budget: Budget) -> Result<&Plan, Failure> {
    let rating = |plan: &Plan| {
        let is_valid = check::plan_violations(project, plan, budget).is_empty();
        (is_valid, plan.is_by_hand(), plan.profit(), -plan.cost(budget.measure))
    };
    let plans = saved(project).filter(|(own, _)| *own == budget).map(|(_, plan)| plan);

    plans.reduce(|best, plan| if rating(plan) > rating(best) { plan } else { best }).ok_or_else(
        || {
            let show = |budget: Budget| budget.measure.show(budget.amount, project.network.space);
            let mut budgets: Vec<Budget> = saved(project).map(|(budget, _)| budget).collect();
            budgets.sort_by(|a, b| a.amount.total_cmp(&b.amount));
            budgets.dedup();
            Failure::Input(format!(
                "no tour is saved for {}; there are tours for {}",
                show(budget),
                units::list(budgets.into_iter().map(show))
            ))
        },
    )
}
