//! What each command does.

use super::{addresses, by_hand, editing, opening, picking, planning, saving, streets, weeks};
use crate::app::state::command::Command;

use crate::app::state::document::Document;
use crate::app::state::files::requests::{Export, Exportable, Next, Purpose, Reading};
use crate::app::state::message::{Effect, Prompt};
use crate::app::state::preferences::Background;
use crate::app::state::root::State;
use crate::app::state::view::Target;
use crate::formats::export::{Dialect, Format, Options, results};
use crate::model::{Edit, Item, Project, RoadChange, Space};

pub fn run(state: &mut State, command: Command) {
    if let Some(obstacle) = command.obstacle(state) {
        return state.notify(obstacle);
    }
    if command != Command::Escape {
        state.view.naming = None;
    }
    match command {
        Command::New => opening::leave(state, Document::new(Project::default(), None).into()),
        Command::Open => picking::pick(state, Purpose::Open),
        Command::Example(name) => opening::open_example(state, name),
        Command::Import => {
            picking::pick(state, Purpose::Import(Reading::adding(Vec::new()).into()))
        }
        Command::GetStreets => streets::ask(state),
        Command::Save => saving::save(state, None, false),
        Command::SaveAs => picking::pick(state, Purpose::Save(None)),
        Command::ExportTour => export(state, Exportable::Tours(Vec::from_iter(state.tours.chosen))),
        Command::ExportTourAs(format) => {
            export_as(state, Exportable::Tours(Vec::from_iter(state.tours.chosen)), format)
        }
        Command::ExportNetwork(part) => export(state, Exportable::Network(part)),
        Command::ExportMatrix(measure) => export(state, Exportable::Matrix(measure)),
        Command::ExportTable(rows) => {
            let table = results::table(&state.comparison().of_sweeps(), rows);
            export(state, Exportable::Table(table));
        }
        Command::SavePicture(subject) => picking::pick(state, Purpose::Picture(subject)),
        Command::Quit => opening::leave(state, Next::Quit),
        Command::Undo => {
            state.document.undo();
            planning::trust_restored_tour(state);
        }
        Command::Redo => {
            state.document.redo();
            planning::trust_restored_tour(state);
        }
        Command::Use(tool) => state.view.take_up(tool),
        Command::Escape => state.view.escape(),
        Command::SelectAll => {
            let places = state.project().network.places.keys();
            state.view.selection = places.copied().map(Item::Node).collect();
        }
        Command::Delete => {
            editing::edit(state, Edit::Delete(state.view.selection.iter().copied().collect()));
        }
        Command::Find if state.review.is_open => {
            state.review.is_open = false;
            run(state, command);
        }
        Command::Find => state.effects.push(Effect::FocusSearch),
        Command::Connect => state.ask(Prompt::Connect),
        Command::PutOnMap => editing::start_putting(state),
        Command::ReviewAddresses if state.review.is_open => addresses::close_review(state),
        Command::AcceptAddresses => addresses::accept_all(state),
        Command::ReviewAddresses => addresses::open_review(state),
        Command::MakeDepot => editing::make_depot(state),
        Command::EndHere => editing::end_here(state),
        Command::SolveFromHere => {
            editing::make_depot(state);
            planning::solve(state);
        }
        Command::Mark(rule) => editing::mark(state, rule),
        Command::OneWay => {
            let change = RoadChange::OneWay(!command.is_on(state));
            editing::edit(state, Edit::Roads(state.view.roads().collect(), change));
        }
        Command::FillIn(setting) => {
            state.review.is_open = false;
            state.view.asked_for_the_clock |= setting.is_of_the_clock();
            state.effects.push(Effect::FocusField(setting));
        }
        Command::ZoomIn => state.effects.push(Effect::Aim(Target::Zoom(2.0))),
        Command::ZoomOut => state.effects.push(Effect::Aim(Target::Zoom(0.5))),
        Command::ShowNetwork => state.effects.push(Effect::Aim(Target::Network)),
        Command::ShowSelection => state.effects.push(Effect::Aim(Target::Selection)),
        Command::ShowTour => state.effects.push(Effect::Aim(Target::Tour)),
        Command::DrawOn(Background::OwnTiles) => state.ask(Prompt::Tiles),
        Command::DrawOn(background) => state.preferences.background = background,
        Command::ReloadTiles => state.effects.push(Effect::ReloadTiles),
        Command::ToggleCompare => state.show_compare(!command.is_on(state)),
        Command::SetTheme(theme) => state.preferences.theme = theme,
        Command::Solve => planning::solve(state),
        Command::Sweep => planning::sweep(state),
        Command::PlanAWeek => weeks::plan_a_week(state),
        Command::MoveOn => weeks::move_on(state),
        Command::EditShifts => state.ask(Prompt::Shifts),
        Command::ByHand(grip) => {
            if let Ok(gesture) = state.situation().gesture(grip) {
                by_hand::make(state, gesture);
            }
        }
        Command::ReleaseLocks => editing::edit(state, Edit::ReleaseLocks),
        Command::Print => saving::print(state),
        Command::SendToPhone => state.ask(Prompt::Codes(state.situation().tour().unwrap_or(0))),
        Command::Stop => state.jobs.stop(),
        Command::ToggleLive => state.jobs.live.switch = Some(!command.is_on(state)),
        Command::Pin => state.tours.toggle_pin(&state.document),
        Command::Prove => planning::prove_chosen(state),
        Command::CompareDeletions => planning::compare_deletions(state),
        Command::CompareReuse => planning::compare_reuse(state),
        Command::Palette => state.ask(Prompt::Palette),
        Command::Guide => state.ask(Prompt::Guide),
        Command::Help => state.ask(Prompt::Help),
        Command::About => state.ask(Prompt::About),
    }
}

fn export(state: &mut State, content: Exportable) {
    let is_on_the_globe = state.project().network.space == Space::Geographic;
    let format = match content {
        Exportable::Tours(_) if state.project().shifts().len() > 1 => Format::DaySheet,
        Exportable::Tours(_) if is_on_the_globe => Format::Gpx,
        _ => Format::Csv,
    };
    export_as(state, content, format);
}

fn export_as(state: &mut State, content: Exportable, format: Format) {
    let options = Options {
        columns: state.view.sheet_columns(state.project()),
        dialect: Dialect::of(state.project()),
        ..Options::default()
    };
    state.ask(Prompt::Export(Export { content, format, options }));
}
