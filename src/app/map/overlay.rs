//! What floats over the map: tools, zoom, the scale, credits, and the box that names a new place.

use egui::{
    Align, Align2, Area, FontId, Frame, Id, Key, Layout, Order, Pos2, Rect, RichText, TextEdit, Ui,
    UiBuilder, vec2,
};

use super::canvas::Canvas;
use super::tiles::TileNews;
use crate::app::kit::field::{refuse, select_all};
use crate::app::kit::widgets::{note, title};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::Tool;
use crate::formats::number;
use crate::model::{Edit, Item, Length, Place, PlaceChange, Point, Space, units};

const INSET: f32 = 10.0;

/// A card at one of the map's edges.
fn card(
    ui: &Ui,
    canvas: &Canvas,
    name: &str,
    corner: Align2,
    margin: i8,
    contents: impl FnOnce(&mut Ui),
) {
    let at = corner.pos_in_rect(&canvas.camera.rect.shrink(INSET));
    Area::new(Id::unique(name))
        .pivot(corner)
        .fixed_pos(at)
        .constrain_to(canvas.camera.rect)
        .order(Order::Background)
        .fade_in(false)
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).inner_margin(margin).show(ui, contents);
        });
}

/// What the tools, the scale and the credits cover, and where a name would be cut.
pub(super) fn covered(map: Rect) -> [Rect; 3] {
    let tools = vec2(INSET + 36.0, INSET + 120.0);
    [
        Align2::LEFT_TOP.align_size_within_rect(tools, map),
        Align2::RIGHT_TOP.align_size_within_rect(tools, map),
        map.with_min_y(map.bottom() - 14.0),
    ]
}

pub(super) fn controls(ui: &Ui, canvas: &Canvas, news: Option<&TileNews>, out: &mut Outbox) {
    let state = canvas.state;
    let bars: [(&str, Align2, &[Command]); 2] = [
        (
            "tools",
            Align2::LEFT_TOP,
            &[
                Command::Use(Tool::Select),
                Command::Use(Tool::Place),
                Command::Use(Tool::Road),
                Command::Connect,
            ],
        ),
        (
            "zoom",
            Align2::RIGHT_TOP,
            &[Command::ZoomIn, Command::ZoomOut, Command::ShowNetwork, Command::ShowTour],
        ),
    ];
    for (name, corner, commands) in bars {
        card(ui, canvas, name, corner, 3, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().button_padding.y = 4.0;
            for command in commands {
                command.icon_button(ui, state, out);
            }
        });
    }
    if let Some(row) = state.view.putting {
        card(ui, canvas, "putting", Align2::CENTER_TOP, 10, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.horizontal(|ui| {
                title(ui, &format!("Click where {} is", state.project().network.name(row)));
                out.send_if(ui.button("Done").clicked(), Command::PutOnMap);
            });
        });
    } else if let Some(map) =
        state.project().network.street_map.as_ref().filter(|map| map.open.is_none())
    {
        card(ui, canvas, "missing map", Align2::CENTER_TOP, 12, |ui| {
            title(ui, &format!("The street map of {} is missing", map.name));
            note(ui, "Saved tours can be shown and exported. Planning needs the map.");
            ui.horizontal(|ui| {
                Command::Import.button(ui, "Find it…", state, out);
                Command::GetStreets.button(ui, "Get streets…", state, out);
            });
        });
    } else if state.project().network.all_places().next().is_none()
        && state.view.tool == Tool::Select
    {
        card(ui, canvas, "first step", Align2::CENTER_TOP, 14, |ui| {
            title(ui, "Start with some places");
            note(
                ui,
                "Click them onto the map, search for a town on the left,\nor bring a spreadsheet.",
            );
            ui.horizontal(|ui| {
                Command::Use(Tool::Place).button(ui, "Add places", state, out);
                Command::Import.button(ui, "Import…", state, out);
            });
        });
    } else if news.is_some_and(|news| news.has_failed) {
        card(ui, canvas, "tile failure", Align2::CENTER_TOP, 6, |ui| {
            ui.horizontal(|ui| {
                ui.label("Map tiles did not load");
                Command::ReloadTiles.button(ui, "Reload", state, out);
            });
        });
    }
    if let Some(place) =
        state.view.naming.and_then(|place| state.project().network.places.get(&place))
    {
        name_new_place(ui, canvas, place, out);
    } else {
        ui.data_mut(|data| data.remove::<(Point, String)>(Id::unique("new place")));
    }
}

/// Each keystroke joins the step that added the place, so clicking on loses nothing.
fn name_new_place(ui: &Ui, canvas: &Canvas, place: &Place, out: &mut Outbox) {
    let (id, at) = (Id::unique("new place"), canvas.camera.show(place.at) + vec2(0.0, -16.0));
    let area = Area::new(id)
        .order(Order::Foreground)
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(at)
        .constrain_to(canvas.camera.rect);
    area.fade_in(false).show(ui.ctx(), |ui| {
        let draft =
            ui.data(|data| data.get_temp::<(Point, String)>(id)).filter(|(at, _)| *at == place.at);
        let (mut name, mut profit) = (
            place.name.clone(),
            draft.clone().map_or(place.profit.to_string(), |(_, profit)| profit),
        );
        let parse =
            |text: &str| number::parse_typed(text).and_then(|value| units::amount("profit", value));
        Frame::popup(ui.style()).inner_margin(6).show(ui, |ui| {
            ui.horizontal(|ui| {
                if draft.is_none() {
                    ui.memory_mut(|memory| memory.request_focus(id.with("name")));
                    select_all(ui, id.with("name"), &name);
                }
                let name_box = ui
                    .add(TextEdit::singleline(&mut name).id(id.with("name")).desired_width(130.0))
                    .accessible_name("Name of the new place");
                ui.weak("Profit");
                let colour = parse(&profit).is_err().then_some(canvas.colours.bad);
                let profit_box = TextEdit::singleline(&mut profit)
                    .id(id.with("profit"))
                    .desired_width(44.0)
                    .text_color_opt(colour);
                let profit_box = ui.add(profit_box).accessible_name("Profit of the new place");
                if !profit_box.has_focus() || profit_box.gained_focus() {
                    select_all(ui, profit_box.id, &profit);
                }
                let change = |change| Message::Extend(Edit::Places(vec![place.id], change));
                out.send_if(name_box.changed(), change(PlaceChange::Name(name)));
                match parse(&profit) {
                    Ok(profit) => {
                        out.send_if(profit_box.changed(), change(PlaceChange::Profit(profit)))
                    }
                    Err(_) if profit.trim().is_empty() && profit_box.has_focus() => (),
                    Err(reason) => refuse(ui.ctx(), profit_box.rect, &reason),
                }
                if ui.input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Escape))
                {
                    out.send(Message::EndNaming);
                }
            });
        });
        // An area's first frame only measures it, and cannot take the focus.
        if !ui.is_sizing_pass() {
            ui.data_mut(|data| data.insert_temp(id, (place.at, profit)));
        }
    });
}

/// Follows the pointer at once, which egui's tooltips do not.
pub fn tip(ui: &Ui, pointer: Pos2, lines: &[String]) {
    let area = Area::new(Id::unique("map tip"))
        .order(Order::Tooltip)
        .interactable(false)
        .fade_in(false)
        .fixed_pos(pointer + vec2(14.0, 14.0));
    area.show(ui.ctx(), |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().item_spacing.y = 1.0;
        Frame::popup(ui.style()).show(ui, |ui| {
            title(ui, &lines[0]);
            for line in &lines[1..] {
                ui.weak(line);
            }
        });
    });
}

/// Its name, and then its figures.
pub fn describe(state: &State, item: Item) -> Vec<String> {
    let project = state.project();
    let network = &project.network.holding([item]);
    match item {
        Item::Node(node) if network.is_of_map(node) => vec!["Junction".into()],
        Item::Node(node) => {
            let shown = state.tours.on_map();
            let mut stop = String::new();
            if let Some(order) = shown.and_then(|shown| shown.orders.get(&node)) {
                stop = format!(" · stop {}", order.number);
                if let Some(shown) = shown.filter(|shown| shown.itineraries.len() > 1) {
                    stop += &format!(" of {}", shown.itineraries[order.tour].shift.name);
                }
            }
            let hours = network
                .places
                .get(&node)
                .and_then(|place| Some(place.hours.as_ref()?.text().to_owned()));
            let figures = network
                .places
                .get(&node)
                .map(|place| format!("Profit {}{stop}", units::short(place.profit)));
            [network.name(node)].into_iter().chain(figures).chain(hours).collect()
        }
        Item::Road(road) => network.roads.get(&road).map_or(Vec::new(), |road| {
            let marks = [
                (matches!(road.length, Length::Estimated(_)), " · estimate"),
                (road.one_way, " · one-way"),
                (road.closed, " · closed"),
            ];
            let marks: String =
                marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect();
            let (length, time) =
                (units::short(network.length(road)), units::duration(project.minutes(road)));
            vec![
                network.road_name(road),
                format!("{length} {} · {time}{marks}", network.space.length_unit()),
            ]
        }),
    }
}

pub(super) fn footer(ui: &mut Ui, canvas: &Canvas, news: Option<&TileNews>) {
    let (project, rect) = (canvas.state.project(), canvas.camera.rect);
    let background = news.map_or("Map: Natural Earth, GeoNames", |news| &news.credit);
    let background = Some(background)
        .filter(|credit| project.network.space == Space::Geographic && !credit.is_empty());
    let credits: Vec<&str> = project.credits.iter().map(String::as_str).chain(background).collect();
    if !credits.is_empty() {
        let room = rect.with_min_x(rect.left() + 150.0).shrink2(vec2(3.0, 0.0));
        let ui = &mut ui
            .new_child(UiBuilder::new().max_rect(room).layout(Layout::bottom_up(Align::Max)));
        ui.label(
            RichText::new(format!(" {} ", credits.join(" · ")))
                .size(10.0)
                .weak()
                .background_color(canvas.colours.panel.gamma_multiply(0.8)),
        );
    }
    if project.network.space != Space::Schematic {
        scale_bar(canvas);
    }
}

fn scale_bar(canvas: &Canvas) {
    let (camera, colour) = (&canvas.camera, canvas.colours.place);
    let middle = camera.rect.center();
    let per_point =
        camera.space.distance(camera.position(middle), camera.position(middle + vec2(50.0, 0.0)))
            / 50.0;
    let length = units::nice(per_point * 70.0);
    let text = match camera.space {
        Space::Geographic if length < 1.0 => format!("{} m", units::tidy(length * 1000.0)),
        space => format!("{length} {}", space.length_unit()),
    };
    let start = camera.rect.left_bottom() + vec2(INSET, -INSET);
    let (end, tick) = (start + vec2((length / per_point).min(140.0) as f32, 0.0), vec2(0.0, -5.0));
    canvas.painter.line(vec![start + tick, start, end, end + tick], (1.5, colour));
    canvas.painter.text(
        start + vec2(5.0, -3.0),
        Align2::LEFT_BOTTOM,
        text,
        FontId::proportional(11.0),
        colour,
    );
}
