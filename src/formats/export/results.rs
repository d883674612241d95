//! The results of sweeps as tables: for a spreadsheet, and for a paper.

use super::comparison::Comparison;
use super::csv::Cell;
use crate::model::{Batch, Plan, Series, units};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Rows {
    /// One for each budget, with columns for each series.
    #[default]
    Budgets,
    Runs,
}

/// With a column for each figure, so that a spreadsheet can compute with them.
pub fn table(comparison: &Comparison, rows: Rows) -> Vec<Vec<Cell>> {
    match rows {
        Rows::Budgets => by_budget(comparison),
        Rows::Runs => by_run(comparison),
    }
}

fn by_budget(comparison: &Comparison) -> Vec<Vec<Cell>> {
    let mut header = vec![format!("budget ({})", comparison.unit())];
    for series in &comparison.series {
        for figure in ["mean", "best", "worst", "deviation", "runs", "seed", "seconds a run"] {
            header.push(format!("{}: {figure}", comparison.label(series)));
        }
    }
    let length_unit = comparison.project.network.space.length_unit();
    header.push("best profit".into());
    header.push(format!("best length ({length_unit})"));
    header.push("best tour".into());

    let mut rows = vec![header.into_iter().map(Cell::Text).collect()];
    for budget in comparison.budgets() {
        let mut row = vec![Cell::Number(comparison.x(budget))];
        for series in &comparison.series {
            match series.batch(budget) {
                Some(batch) => row.extend(figures(series, batch)),
                None => row.extend([const { Cell::Empty }; 7]),
            }
        }
        let best = comparison.best_plan(budget);
        row.push(best.map(Plan::profit).into());
        row.push(best.map(Plan::length).into());
        row.push(best.map(|plan| comparison.route(plan, usize::MAX)).as_deref().into());
        rows.push(row);
    }
    rows
}

fn figures(series: &Series, batch: &Batch) -> [Cell; 7] {
    let spread = batch.spread();
    [
        units::round(spread.mean, 2).into(),
        spread.best.into(),
        spread.worst.into(),
        spread.deviation.map(|deviation| units::round(deviation, 2)).into(),
        (batch.runs.len() as f64).into(),
        seed(series),
        batch.mean_seconds().map(|seconds| units::round(seconds, 4)).into(),
    ]
}

/// A spreadsheet would round a long one.
fn seed(series: &Series) -> Cell {
    match u32::try_from(series.search.seed) {
        Ok(seed) => Cell::Number(seed.into()),
        Err(_) => Cell::Text(series.search.seed.to_string()),
    }
}

fn by_run(comparison: &Comparison) -> Vec<Vec<Cell>> {
    let budget = format!("budget ({})", comparison.unit());
    let length = format!("length ({})", comparison.project.network.space.length_unit());
    let header =
        ["series", "search", "reuse", "seed", &budget, "run", "profit", &length, "seconds"];
    let mut rows = vec![header.map(Cell::from).to_vec()];
    for series in &comparison.series {
        let label = comparison.label(series);
        for batch in &series.batches {
            for (number, run) in (1..).zip(&batch.runs) {
                rows.push(vec![
                    label.as_str().into(),
                    Cell::Text(series.search.describe()),
                    Cell::from(if series.search.reuse { "yes" } else { "no" }),
                    seed(series),
                    comparison.x(batch.budget).into(),
                    Cell::Number(number.into()),
                    run.profit.into(),
                    run.length.into(),
                    run.seconds.into(),
                ]);
            }
        }
    }
    rows
}

/// A `tabular` that needs only the package booktabs.
pub fn latex(comparison: &Comparison) -> String {
    let mut names = vec![String::new()];
    let mut settings = vec![String::new()];
    let mut headings = vec![format!("$c_{{\\max}}$ ({})", comparison.unit())];
    for series in &comparison.series {
        let spanning = |text: &str| format!("\\multicolumn{{4}}{{c}}{{{}}}", in_latex(text));
        let runs = units::count(series.search.run_count(), "run");
        names.push(spanning(&comparison.label(series)));
        settings.push(spanning(&format!("{runs}, seed {}", series.search.seed)));
        headings.push("mean & sd & best & s/run".into());
    }
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";

    let columns = "rrrr".repeat(comparison.series.len());
    let mut text = format!("\\begin{{tabular}}{{r{columns}}}\n\\toprule\n");
    text += &line(names);
    text += &line(settings);
    for first in (2..).step_by(4).take(comparison.series.len()) {
        text += &format!("\\cmidrule(lr){{{first}-{}}}\n", first + 3);
    }
    text += &line(headings);
    text += "\\midrule\n";
    for budget in comparison.budgets() {
        let mut cells = vec![units::short(comparison.x(budget))];
        for series in &comparison.series {
            cells.push(
                series.batch(budget).map_or("-- & -- & -- & --".into(), |it| figures_in_latex(it)),
            );
        }
        text += &line(cells);
    }
    text + "\\bottomrule\n\\end{tabular}\n"
}

fn figures_in_latex(batch: &Batch) -> String {
    let spread = batch.spread();
    let deviation = spread.deviation.map_or("--".into(), |deviation| format!("{deviation:.1}"));
    let seconds = batch.mean_seconds().map_or("--".into(), |seconds| format!("{seconds:.3}"));
    format!("{:.1} & {deviation} & {} & {seconds}", spread.mean, units::short(spread.best))
}

fn in_latex(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', letter]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            _ if letter.is_control() => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}
