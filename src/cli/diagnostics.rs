//! Errors and warnings as the command line words them: with the flag that their remedy refers to.

use crate::formats::{Diagnostic, Setting};
use crate::model::{Doubt, Lack, Project};

pub fn worded(diagnostic: &Diagnostic) -> String {
    match &diagnostic.setting {
        Some(setting) => format!("{diagnostic} ({})", flag(setting)),
        None => diagnostic.to_string(),
    }
}

fn flag(setting: &Setting) -> String {
    match setting {
        Setting::Columns(roles) => {
            let flags: Vec<String> =
                roles.iter().map(|role| format!("--column {role}=HEADING")).collect();
            flags.join(" ")
        }
        Setting::Crs => "--crs EPSG:CODE, or --crs plane".into(),
        Setting::GetStreets => "tourwright streets download REGION -o MAP.streets".into(),
        Setting::Grades => "--grade WORD=PROFIT".into(),
        Setting::DecimalMark => "--decimal".into(),
        Setting::Encoding => "--encoding".into(),
        Setting::PlaceKind => "--places sights".into(),
        Setting::Profile => "--profile".into(),
        Setting::LengthUnit => "--length-unit".into(),
        Setting::TimeUnit => "--time-unit".into(),
        Setting::RemoveGone => "--remove-gone".into(),
        Setting::StreetMap => "tourwright streets prepare EXTRACT -o MAP.streets".into(),
        Setting::FindStreetMap => "give MAP.streets after the project".into(),
        Setting::Sheet => "--sheet".into(),
        Setting::SkipBadRows => "--skip-bad-rows".into(),
        Setting::SnapDistance => "--snap-km".into(),
    }
}

pub fn of_the_clock(Doubt { lack, places }: &Doubt, project: &Project) -> String {
    let mut text = lack.words().to_owned();
    if !places.is_empty() {
        text += &format!(": {}", project.network.names(places));
    }
    text + match lack {
        Lack::DepartureForHours | Lack::DepartureForLimits => " (--departure)",
        Lack::DateForHours | Lack::DateForAppointment => " (--date)",
        Lack::ReadableHours | Lack::SuchAShift => "",
    }
}
