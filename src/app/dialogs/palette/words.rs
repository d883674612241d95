//! What people call a command when they do not know its name.

use crate::app::kit::commands::{Entry, entries};
use crate::app::state::command::{Command, Handgrip, Setting, Subject};
use crate::formats::export::Format;
use crate::model::{VisitRule, units};

/// Those with the words in their names come first.
pub fn matching(query: &str) -> Vec<Command> {
    let query = plain(query);
    let has_all = |text: &str| query.split_whitespace().all(|word| text.contains(word));
    let all_words =
        |entry: &Entry| plain(&format!("{} {}", entry.name, other_words(entry.command)));
    let mut found: Vec<&Entry> = entries()
        .filter(|entry| entry.command != Command::Palette && has_all(&all_words(entry)))
        .collect();
    found.sort_by_key(|entry| {
        let name = plain(entry.name);
        (!name.starts_with(&query), !has_all(&name))
    });
    found.into_iter().map(|entry| entry.command).collect()
}

/// "One-way" is also typed "one way" and "oneway".
fn plain(text: &str) -> String {
    units::folded(text).replace('-', "")
}

fn other_words(command: Command) -> &'static str {
    match command {
        Command::Import => "list customers addresses spreadsheet excel xlsx csv gpx kml geojson",
        Command::GetStreets => "download map region roads osm openstreetmap",
        Command::ExportTourAs(Format::Gpx) => "gps garmin track route",
        Command::ExportTourAs(Format::Excel) => "xlsx spreadsheet",
        Command::ExportTourAs(Format::Calendar) => "ics ical outlook",
        Command::ExportTourAs(Format::DaySheet) => "html driver phone",
        Command::Print => "pdf paper",
        Command::SendToPhone => "qr code navigate mobile google",
        Command::ExportTable(_) => "csv statistics deviation seeds",
        Command::SavePicture(Subject::Map) => "picture image screenshot",
        Command::SavePicture(_) => "figure chart graph picture",
        Command::Find => "search address hotel",
        Command::MakeDepot => "start home hotel",
        Command::Mark(VisitRule::Avoid) => "block skip",
        Command::FillIn(Setting::Budget) => "c_max cmax km limit hours",
        Command::FillIn(Setting::Departure) => "leave start time working hours",
        Command::FillIn(Setting::Finish) => "back by until end time working hours",
        Command::FillIn(Setting::StopTime) => "duration visit service",
        Command::FillIn(Setting::FirstDay) => "date today tomorrow",
        Command::FillIn(Setting::Vehicles) => "lunch drivers colleagues",
        Command::FillIn(Setting::Speed) => "traffic",
        Command::FillIn(Setting::Runs) => "iga genetic anneal seed effort population batch",
        Command::FillIn(Setting::Appointment) => "booked meeting",
        Command::PlanAWeek => "days hours lunch break",
        Command::Solve => "plan optimise optimize calculate",
        Command::Sweep => "compare budgets c_max",
        Command::ByHand(Handgrip::Done | Handgrip::DayDone) => "visited finished",
        Command::Guide => "help manual tutorial how",
        Command::Help => "help shortcuts keyboard",
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_people_type_leads_to_what_they_mean() {
        let cases = [
            ("gpx", Command::ExportTourAs(Format::Gpx)),
            ("Excel", Command::ExportTourAs(Format::Excel)),
            ("import excel", Command::Import),
            ("one-way", Command::OneWay),
            ("oneway", Command::OneWay),
            ("departure", Command::FillIn(Setting::Departure)),
            ("hours", Command::FillIn(Setting::Hours)),
            ("qr", Command::SendToPhone),
        ];
        for (typed, meant) in cases {
            assert_eq!(matching(typed).first(), Some(&meant), "{typed}");
        }
    }
}
