//! The `export` command.

use super::arguments::Export;
use super::{Failure, tell, warn};
use crate::check;
use crate::formats::export::figure::{self, Drawing, Plot};
use crate::formats::export::results::{self, Rows};
use crate::formats::export::{self, Comparison, Dialect, Format, LongTracks, Options, Part};
use crate::formats::{self, import};
use crate::model::{Budget, Plan, Project, units};
use crate::planner::why_not;
use crate::signal::Signal;

pub fn run(flags: &Export) -> Result<(), Failure> {
    let target = target(flags)?;
    let project = load(flags)?;
    if let Some(doubt) = flags.budget.as_ref().and_then(|budgets| budgets.doubt.as_ref()) {
        tell("warning", doubt);
    }
    let dialect = dialect(flags, &project);
    let bytes = match target {
        Target::Tours(format) => tours(flags, &project, format)?,
        Target::Network(part, format) => export::network(&project, part, format, dialect)?,
        Target::Table(rows) => {
            export::sheet(results::table(&comparison(&project)?, rows), dialect)?
        }
        Target::Latex => results::latex(&comparison(&project)?).into(),
        Target::Figure(plot) => drawing(flags, &project, plot)?.svg().into(),
    };
    Ok(formats::write_safely(&flags.output, &bytes)?)
}

enum Target {
    Tours(Format),
    Network(Part, Format),
    Table(Rows),
    Latex,
    Figure(Plot),
}

fn target(flags: &Export) -> Result<Target, Failure> {
    let extension = flags.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let refusal =
        |advice: &str| Err(Failure::Usage(format!("{} {advice}", flags.output.display())));
    let format = Format::of(&flags.output);
    if let Some(rows) = flags.results {
        return match (extension.as_str(), rows) {
            ("csv", _) => Ok(Target::Table(rows)),
            ("tex", Rows::Budgets) => Ok(Target::Latex),
            _ => refusal("cannot hold that table; end it in .csv"),
        };
    }
    match (extension.as_str(), format, flags.network) {
        ("svg", _, None) => Ok(Target::Figure(flags.plot.unwrap_or_default())),
        _ if flags.plot.is_some() => refusal("cannot hold a plot; end it in .svg"),
        ("tex", _, None) => Ok(Target::Latex),
        (_, Some(format), Some(part)) => Ok(Target::Network(part, format)),
        (_, Some(format), None) => Ok(Target::Tours(format)),
        (_, None, _) => {
            refusal("names no format; end it in .html, .xlsx, .ics, .gpx, .csv or .geojson")
        }
    }
}

fn load(flags: &Export) -> Result<Project, Failure> {
    if let Some(name) = &flags.example {
        return Ok(formats::example(name)?);
    }
    let loaded =
        import::load(flags.project.as_slice(), &import::Options::default(), &Signal::default())?;
    warn(&loaded.warnings);
    Ok(loaded.project)
}

fn dialect(flags: &Export, project: &Project) -> Dialect {
    if flags.like_list {
        Dialect::of(project)
    } else if flags.semicolons {
        Dialect::Semicolons
    } else {
        Dialect::Commas
    }
}

fn tours(flags: &Export, project: &Project, format: Format) -> Result<Vec<u8>, Failure> {
    let mut tours = Vec::new();
    for budget in budgets(flags, project)? {
        tours.push((budget, best_plan(project, budget)?));
    }
    let long_tracks = match flags.max_points {
        Some(most) if flags.split => LongTracks::Split(most as usize),
        Some(most) => LongTracks::Thin(most as usize),
        None => LongTracks::Keep,
    };
    let columns = (!flags.columns.is_empty()).then(|| flags.columns.clone());
    let dialect = dialect(flags, project);
    let mut options =
        Options { route: flags.route, dialect, long_tracks, columns, ..Options::default() };
    if let (Format::Excel, [(budget, plan)]) = (format, &tours[..]) {
        options.reasons = why_not::reasons(project, plan, *budget, &Signal::default());
    }
    let exported = export::tours(project, &tours, format, &options)?;
    for warning in &exported.warnings {
        tell("warning", warning);
    }
    Ok(exported.bytes)
}

fn comparison(project: &Project) -> Result<Comparison<'_>, Failure> {
    let comparison = Comparison::new(project, own_budget(project)?.measure).of_sweeps();
    if comparison.series.is_empty() {
        return Err(Failure::input(
            "its series are all hidden; show one in the window, or solve again",
        ));
    }
    Ok(comparison)
}

fn drawing(flags: &Export, project: &Project, plot: Plot) -> Result<Drawing, Failure> {
    let comparison = comparison(project)?;
    match plot {
        Plot::Convergence => (),
        _ if flags.budget.is_some() => {
            return Err(Failure::Usage("this plot shows every budget; leave --budget out".into()));
        }
        Plot::Profit => return Ok(figure::profit(&comparison)),
        Plot::Spread => return Ok(figure::spread(&comparison)),
    }
    let [budget] = budgets(flags, project)?[..] else {
        return Err(Failure::Usage("convergence is plotted for one budget; give one".into()));
    };
    for series in comparison.series.iter().rev().filter(|series| series.measure == budget.measure) {
        if let Some(batch) = series.batch(budget.amount) {
            return Ok(figure::convergence(&comparison, series, batch));
        }
    }
    let budgets =
        units::list(comparison.budgets().into_iter().map(|it| comparison.show_budget(it)));
    Err(Failure::Input(format!("no runs are saved for that budget; there are runs for {budgets}")))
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
