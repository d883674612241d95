//! The solver and its parameters.

use egui::Ui;

use crate::app::kit::field::Field;
use crate::app::kit::widgets::{from_the_right, row, tabs};
use crate::app::state::State;
use crate::app::state::command::{Command, Setting};
use crate::app::state::message::Outbox;
use crate::model::{Deletion, Edit, Effort, IgaSettings, Search, Settings, Solver};

fn edit(ui: &mut Ui, state: &State, out: &mut Outbox, change: impl FnOnce(&mut Ui, &mut Search)) {
    let settings = state.project().settings;
    let mut search = settings.search;
    change(ui, &mut search);
    search.iga.elitism = search.iga.elitism.min(search.iga.population);
    out.send_if(search != settings.search, Edit::Settings(Settings { search, ..settings }));
}

pub fn summary(state: &State) -> String {
    format!("Solver: {}", state.project().settings.search.solver.name())
}

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    basics(ui, state, out);
    advanced(ui, state, out);
}

fn basics(ui: &mut Ui, state: &State, out: &mut Outbox) {
    edit(ui, state, out, |ui, search| {
        ui.horizontal(|ui| solver_and_runs(ui, search));
        if search.solver == Solver::Anneal {
            ui.horizontal(|ui| {
                ui.weak("Effort ");
                tabs(
                    ui,
                    &mut search.effort,
                    &[
                        (Effort::Quick, "Quick"),
                        (Effort::Normal, "Normal"),
                        (Effort::Thorough, "Thorough"),
                    ],
                );
            });
        }
    });
}

fn solver_and_runs(ui: &mut Ui, search: &mut Search) {
    let hint = "Anneal finds the best tours. The IGA is Piwońska's, for comparison.";
    ui.weak("Solver").on_hover_text(hint);
    let solvers = [Solver::Anneal, Solver::Iga].map(|solver| (solver, solver.name()));
    if tabs(ui, &mut search.solver, &solvers) {
        search.runs = None;
    }
    from_the_right(ui, |ui| {
        let field = Field::new("Runs", search.solver.name()).of(Setting::Runs).width(42.0);
        search.runs = field.whole(ui, search.run_count() as u32, Search::RUNS).or(search.runs);
        let hint = "Separate searches at each budget. The best one's tour is kept.";
        ui.weak("Runs").on_hover_text(hint);
    });
}

fn advanced(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let mut compares = false;
    edit(ui, state, out, |ui, search| {
        search.seed =
            row(ui, "Seed", |ui| Field::new("Seed", ()).whole(ui, search.seed, 0..=u64::MAX))
                .unwrap_or(search.seed);
        ui.horizontal(|ui| {
            let hint = "A sweep seeds each budget with the best tours of the smaller ones.";
            ui.checkbox(&mut search.reuse, "Reuse earlier tours").on_hover_text(hint);
            let hint = "Sweep twice: with reuse, and without";
            compares = from_the_right(ui, |ui| ui.button("Compare").on_hover_text(hint)).clicked();
        });
        if search.solver == Solver::Iga {
            iga(ui, &mut search.iga);
        }
    });
    out.send_if(compares, Command::CompareReuse);
}

fn iga(ui: &mut Ui, iga: &mut IgaSettings) {
    let most_elite = iga.population;
    let counts = [
        ("Population", &mut iga.population, Search::POPULATION),
        ("Generations", &mut iga.generations, Search::GENERATIONS),
        ("Tournament", &mut iga.tournament, Search::TOURNAMENT),
        ("Elitism", &mut iga.elitism, 0..=most_elite),
    ];
    for (name, count, range) in counts {
        *count =
            row(ui, name, |ui| Field::new(name, ()).whole(ui, *count, range)).unwrap_or(*count);
    }
    row(ui, "Deletion", |ui| {
        tabs(
            ui,
            &mut iga.deletion,
            &[(Deletion::None, "None"), (Deletion::Repeats, "I"), (Deletion::Both, "I and II")],
        )
    });
    ui.checkbox(&mut iga.niching, "Niching").on_hover_text(
        "Copies of one tour share their fitness, which keeps the population varied.",
    );
    ui.checkbox(&mut iga.penalty, "Penalty function")
        .on_hover_text("Individuals may pass the budget at a price. The result never does.");
}
