//! The `solve` command.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::Solve;
use super::budgets::Budgets;
use super::{
    Failure, check_project_path, diagnostics, json, print, progress, save, tell, text, warn,
};
use crate::formats::Warnings;
use crate::formats::import::Imported;
use crate::model::{Budget, IgaSettings, Measure, Project, Search, Series, Space, units};
use crate::planner::days::profit_by_days;
use crate::planner::{self, Event, Request, Sweep};
use crate::routing::Problem;
use crate::signal::Signal;

pub fn run(flags: &Solve) -> Result<(), Failure> {
    let search = search(flags);
    search.validate().map_err(Failure::Usage)?;
    flags.output.as_deref().map(check_project_path).transpose()?;
    if let Some(threads) = flags.search.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .map_err(Failure::input)?;
    }
    let loaded =
        if flags.output.is_some() { flags.input.load_to_keep() } else { flags.input.load() };
    let Imported { mut project, mut warnings, .. } = loaded?;
    if flags.unlock && project.lock_count() > 0 {
        project.release_locks();
        project.outdate_series();
    }
    let budgets = budgets(flags, &project)?;
    let signal = progress::stopped_by_ctrl_c()?;
    let started = Instant::now();
    let problem = Problem::new(&project, budgets.measure, None, &signal).map_err(Failure::input)?;
    let time_limit = flags.search.time_limit.map(Duration::from_secs_f64);
    let by_hand = project
        .series
        .iter()
        .flat_map(|series| &series.batches)
        .filter(|batch| batch.plan.is_by_hand());
    let request = Request {
        budgets: budgets.amounts.clone(),
        search,
        time_limit,
        time_used: started.elapsed(),
        prove: flags.prove,
        is_timed: flags.timed,
        seeds: by_hand.map(|batch| batch.plan.clone()).collect(),
        ..Request::default()
    };
    let sweep = sweep_with_progress(&problem, &request, &signal)?;

    let unreachable = problem.cut_off();
    let mut remarks = Warnings::default();
    remarks.extend(budgets.doubt.clone());
    remarks.extend(project.doubts().iter().map(|doubt| diagnostics::of_the_clock(doubt, &project)));
    remarks.extend(sweep.notes.clone());
    if let Some(depot) = project.rules.depot
        && Problem::is_depot_cut_off(&project, &unreachable)
    {
        let name = project.network.name(depot);
        warnings.push(format!(
            "the depot, {name}, is cut off from the roads; choose another with --depot"
        ));
    } else if !unreachable.is_empty() {
        remarks
            .push(format!("no tour can reach and leave {}", project.network.names(&unreachable)));
    }
    if signal.is_cancelled() {
        remarks.push("stopped early; these are the best tours so far");
    }
    let mut unsolved: Vec<String> =
        sweep.unsolved.iter().map(|one| one.explain(&project, budgets.measure)).collect();
    let failure = if sweep.batches.is_empty() { unsolved.pop() } else { None };
    remarks.extend(unsolved);
    warn(&remarks);
    if let Some(cause) = failure {
        return Err(Failure::Input(cause));
    }
    warnings.extend(remarks.iter().cloned());

    let mut by_days = Vec::new();
    if let Some(batch) = sweep.batches.last().filter(|_| flags.compare_days) {
        by_days = profit_by_days(&problem, &batch.plan, batch.budget, &signal).unwrap_or_default();
    }
    // Printed first, so that a failed save loses nothing.
    print(&if flags.json {
        json::solved(&project, search, &budgets, &sweep, &by_days, &unreachable, &warnings)
    } else {
        text::solved(&project, budgets.measure, &sweep) + &text::by_days(&by_days)
    })?;
    let Some(path) = &flags.output else { return Ok(()) };
    keep(&mut project, &budgets, search, sweep);
    save(&project, path)
}

fn search(flags: &Solve) -> Search {
    let (search, iga) = (&flags.search, &flags.iga);
    let iga = IgaSettings {
        population: iga.population,
        generations: iga.generations,
        tournament: iga.tournament,
        deletion: iga.deletion,
        elitism: iga.elitism,
        niching: iga.niching,
        penalty: iga.penalty,
    };
    Search {
        solver: search.solver,
        runs: search.runs,
        seed: search.seed,
        reuse: !search.no_reuse,
        effort: search.effort,
        iga,
    }
}

fn budgets(flags: &Solve, project: &Project) -> Result<Budgets, Failure> {
    let only = |Budget { measure, amount }, is_whole_day| Budgets {
        measure,
        amounts: vec![amount],
        range: None,
        doubt: None,
        is_whole_day,
    };
    let budgets = match (&flags.budget, project.settings.budget, project.whole_day()) {
(Some(budgets), ..) => budgets.clone(),
(_, Some(own), _) => only(project.settings.measure.of(own), false),
(.., Some(day)) => return Ok(only(day, true)),
_ => return Err(Failure::Usage("the input has no budget of its own; give one, such as --budget 900 or --budget 8h, or --departure and --until".into())),
};
    if budgets.measure == Measure::Time && project.network.space == Space::Planar {
        tell(
            "warning",
            &format!(
                "the file's unit is taken as a km, driven at {} km/h",
                units::short(project.rules.speed_kmh)
            ),
        );
    }
    Ok(budgets)
}

/// The bar hides itself where standard error is not a terminal.
fn sweep_with_progress(
    problem: &Problem,
    request: &Request,
    signal: &Signal,
) -> Result<Sweep, Failure> {
    const STEPS: f64 = 1000.0;
    let bar = ProgressBar::new(STEPS as u64).with_style(
        ProgressStyle::with_template("{bar:40} {percent}%, {eta} left").map_err(Failure::input)?,
    );
    let sweep = planner::sweep(problem, request, signal, &|event| {
        if let Event::Progress(share) = event {
            bar.set_position((share * STEPS) as u64);
        }
    });
    bar.finish_and_clear();
    sweep.map_err(Failure::input)
}

fn keep(project: &mut Project, budgets: &Budgets, search: Search, sweep: Sweep) {
    let settings = &mut project.settings;
    let solved = |budget: &f64| {
        settings.measure == budgets.measure
            && sweep.batches.iter().any(|batch| batch.budget == *budget)
    };
    if !budgets.is_whole_day {
        settings.budget =
            settings.budget.filter(solved).or(sweep.batches.last().map(|batch| batch.budget));
    }
    settings.sweep =
        budgets.range.or(settings.sweep.filter(|_| settings.measure == budgets.measure));
    (settings.measure, settings.search) = (budgets.measure, search);
    // It has been improved upon, and would otherwise go on being the one that is exported.
    project.series.retain(|series| {
        !(series.latest && series.batches.iter().any(|batch| batch.plan.is_by_hand()))
    });
    let series =
        Series::new(project.next_series_id(), budgets.measure, budgets.amounts.clone(), search);
    project.put_series(Series { batches: sweep.batches, ..series });
}
