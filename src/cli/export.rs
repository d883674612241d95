//! The `export` command.

use super::arguments::Export;
use super::{Failure, tell, warn};
use crate::check;
use crate::formats::export::{self, Dialect, Format, Options};
use crate::formats::{self, import};
use crate::model::{Budget, Plan, Project, units};
use crate::signal::Signal;

pub fn run(flags: &Export) -> Result<(), Failure> {
    let unknown = || {
        Failure::Usage(format!(
            "{} names no format; end it in .gpx, .csv or .geojson",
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
            let exported =
                export::tours(&project, &tours, format, Options { route: flags.route, dialect })?;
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

/// Those asked for; or the project's own, if it has a tour; or the last that was solved.
fn budgets(flags: &Export, project: &Project) -> Result<Vec<Budget>, Failure> {
    let none = || Failure::Input("the project has no saved tour; solve it with -o first".into());
    let (last, _) = saved(project).last().ok_or_else(none)?;
    let own = project.settings.budget.map(|amount| project.settings.measure.of(amount));
    Ok(match &flags.budget {
        Some(budgets) => budgets.amounts.iter().map(|&amount| budgets.measure.of(amount)).collect(),
        None => {
            vec![own.filter(|&own| saved(project).any(|(budget, _)| budget == own)).unwrap_or(last)]
        }
    })
}

/// A tour that is no longer valid is taken only for lack of any other, for the export to refuse.
fn best_plan(project: &Project, budget: Budget) -> Result<&Plan, Failure> {
    let rating = |plan: &Plan| {
        let is_valid = check::plan_violations(project, plan, budget).is_empty();
        (is_valid, plan.profit(), -plan.cost(budget.measure))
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
