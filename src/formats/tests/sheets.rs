//! What a driver takes along: the day sheet, the workbook, the calendar and the track.

use super::*;
use crate::formats::export::{self, Format, LongTracks};
use crate::model::calendar::parse_date;
use crate::model::{Measure, NodeId, Plan, Rules};
use crate::testing::problem;

const NAME: &str = "=A1 <script>&\"x\"; END:VEVENT, a\\b";

/// The first place is visited on the day given, by hand. It is 11.1 km away, and closes at 08:20.
fn week(day: usize) -> (Project, Plan) {
    let list = format!(
        "name,lat,lon,profit,hours,Phone,Note\nHome,50,6,0,,,\n\"{}\",50.1,6,3,8:00-8:20,+49 (0)241 80-123,\"two\nlines\"\nB,51,6,9,,,",
        NAME.replace('"', "\"\"")
    );
    let mut project = load(&[csv(&list)]).project;
    project.rules = Rules {
        days: 2,
        date: parse_date("2027-01-11").ok(),
        departure: Some(480),
        stop_minutes: 15.0,
        ..project.rules
    };
    let problem = problem(&project, Measure::Time);
    let tour = |shift: &crate::model::Shift| {
        problem.tour_of(shift, if shift.index == day { &[1] } else { &[] }).unwrap()
    };
    let mut plan = Plan { tours: project.shifts().iter().map(tour).collect() };
    plan.tours[day].by_hand = true;
    (project, plan)
}

fn exported(day: usize, format: Format, options: &export::Options) -> Vec<u8> {
    let (project, plan) = week(day);
    let exported =
        export::tours(&project, &[(Measure::Time.of(60.0), &plan)], format, options).unwrap();
    assert_eq!(exported.warnings, [format!("{NAME}: 7 min late")]);
    exported.bytes
}

fn text(day: usize, format: Format) -> String {
    String::from_utf8(exported(day, format, &Default::default())).unwrap()
}

#[test]
fn every_export_of_a_late_plan_says_so() {
    for format in Format::ALL.into_iter().filter(|&format| format != Format::Excel) {
        assert!(text(0, format).replace("\r\n ", "").contains("7 min late"), "{format:?}");
    }
}

#[test]
fn the_day_sheet_keeps_text_as_text_and_shows_the_chosen_columns() {
    let html = text(0, Format::DaySheet);
    assert!(!html.contains("<script") && html.contains("=A1 &lt;script&gt;&amp;&quot;x&quot;"));
    assert!(
        html.contains("href=\"tel:+4924180123\"") && html.contains("destination=50.1%2C6&amp;")
    );
    let options = export::Options { columns: Some(vec!["Note".into()]), ..Default::default() };
    let html = String::from_utf8(exported(0, Format::DaySheet, &options)).unwrap();
    assert!(html.contains("Note: two lines") && !html.contains("tel:"));
}

#[test]
fn a_visit_keeps_its_id_in_the_calendar_when_it_moves_to_another_day() {
    let line = |day, key: &str| {
        text(day, Format::Calendar).lines().find(|line| line.starts_with(key)).unwrap().to_owned()
    };
    assert_eq!(line(0, "UID"), line(1, "UID"));
    assert_eq!(
        [line(0, "DTSTART"), line(1, "DTEND")],
        ["DTSTART:20270111T081100", "DTEND:20270112T082600"]
    );
    assert_eq!(line(0, "SUMMARY"), r#"SUMMARY:=A1 <script>&"x"\; END:VEVENT\, a\\b"#);
}

#[test]
fn the_workbook_has_real_times_and_the_reasons() {
    use calamine::{Data, Reader};
    let options =
        export::Options { reasons: [(NodeId(3), "Too far.".into())].into(), ..Default::default() };
    let mut book =
        calamine::Xlsx::new(std::io::Cursor::new(exported(0, Format::Excel, &options))).unwrap();
    let visits = book.worksheet_range("Visits").unwrap();
    assert_eq!(
        [&visits[(1, 3)], &visits[(1, 7)], &visits[(1, 11)]],
        [&Data::from(NAME), &Data::Float(3.0), &Data::from("7 min late")]
    );
    assert!(
        matches!(&visits[(1, 5)], Data::DateTime(time) if (time.as_f64() * 1440.0).round() == 491.0)
    );
    assert_eq!(book.worksheet_range("Left out").unwrap()[(1, 2)], Data::from("Too far."));
}

#[test]
fn a_long_track_is_thinned_or_split_to_fit() {
    let project = crate::formats::example("helsinki").unwrap();
    let batch = &project.series[0].batches[2];
    let lengths = |long_tracks| {
        let options = export::Options { long_tracks, ..Default::default() };
        let gpx = export::tours(
            &project,
            &[(Measure::Time.of(batch.budget), &batch.plan)],
            Format::Gpx,
            &options,
        );
        let gpx = String::from_utf8(gpx.unwrap().bytes).unwrap();
        gpx.split("<trk>").skip(1).map(|track| track.matches("<trkpt").count()).collect::<Vec<_>>()
    };
    let (whole, parts) = (lengths(LongTracks::Keep)[0], lengths(LongTracks::Split(40)));
    assert_eq!(lengths(LongTracks::Thin(40)), [40]);
    assert_eq!(
        (parts.iter().max(), parts.iter().sum::<usize>()),
        (Some(&40), whole + parts.len() - 1)
    );
}
