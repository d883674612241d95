//! An Excel workbook: a summary, the visits, and the places left out. Text is written as text, so
//! none becomes a formula or a link.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, XlsxError};

use super::own::OwnColumns;
use super::{Cell, Entry};
use crate::formats::{Error, Result};
use crate::model::{NodeId, Project, Space, units};

const MINUTES_A_DAY: f64 = 24.0 * 60.0;
/// Excel's limit for a cell.
const MAX_LETTERS: usize = 32_767;

enum Value {
    Plain(Cell),
    /// After midnight, or as a duration.
    Minutes(f64),
    Date(Option<NaiveDate>),
}

struct Sheet {
    name: &'static str,
    headings: Vec<String>,
    rows: Vec<Vec<Value>>,
}

fn plain(cell: impl Into<Cell>) -> Value {
    Value::Plain(cell.into())
}

pub(super) fn write(
    project: &Project,
    entries: &[Entry],
    reasons: &BTreeMap<NodeId, String>,
) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    for sheet in [summary(project, entries), visits(project, entries), left_out(project, reasons)] {
        sheet.add_to(&mut workbook).map_err(Error::new)?;
    }
    workbook.save_to_buffer().map_err(Error::new)
}

fn headings(project: &Project, ours: &[&str]) -> Vec<String> {
    ours.iter().map(|heading| heading.replace("km", project.network.space.length_unit())).collect()
}

fn summary(project: &Project, entries: &[Entry]) -> Sheet {
    let ours = ["Tour", "Date", "Departure", "Finish", "Visits", "Profit", "km", "Time", "Warning"];
    let mut rows = Vec::new();
    for entry @ Entry { tour, itinerary, .. } in entries {
        let shift = &itinerary.shift;
        rows.push(vec![
            plain(shift.name.as_str()),
            Value::Date(shift.date),
            Value::Minutes(shift.origin()),
            Value::Minutes(shift.origin() + tour.minutes),
            plain(tour.visits.len() as f64),
            plain(tour.profit),
            plain(units::round(tour.length, 1)),
            Value::Minutes(tour.minutes),
            plain(entry.all_overruns(project).join("; ").as_str()),
        ]);
    }
    let sum = |figure: fn(&Entry) -> f64| units::tidy(entries.iter().map(figure).sum());
    rows.push(vec![
        plain("Total"),
        plain(Cell::Empty),
        plain(Cell::Empty),
        plain(Cell::Empty),
        plain(sum(|entry| entry.tour.visits.len() as f64)),
        plain(sum(|entry| entry.tour.profit)),
        plain(units::round(sum(|entry| entry.tour.length), 1)),
        Value::Minutes(sum(|entry| entry.tour.minutes)),
    ]);
    Sheet { name: "Summary", headings: headings(project, &ours), rows }
}

fn visits(project: &Project, entries: &[Entry]) -> Sheet {
    let ours = [
        "Tour",
        "Date",
        "Stop",
        "Name",
        "Arrival",
        "Start",
        "Leave",
        "Profit",
        "Leg km",
        "Total km",
        "Break before",
        "Warning",
        "Latitude",
        "Longitude",
    ];
    let own = OwnColumns::new(&project.network, &ours);
    let mut rows = Vec::new();
    for entry in entries {
        let shift = &entry.itinerary.shift;
        let time_of_day = |minutes: f64| Value::Minutes(shift.origin() + minutes);
        for (index, stop) in entry.visits() {
            let degrees = (project.network.space == Space::Geographic).then_some(stop.at);
            let mut row = vec![
                plain(shift.name.as_str()),
                Value::Date(shift.date),
                plain((index + 1) as f64),
                plain(stop.name.as_str()),
                time_of_day(stop.arrival),
                time_of_day(stop.start),
                time_of_day(stop.start + stop.stop_minutes),
                plain(stop.profit),
                plain(units::round(stop.leg, 2)),
                plain(units::round(stop.total_length, 2)),
                plain(entry.break_before(index).as_deref()),
                plain(entry.warning(index).as_deref()),
                plain(degrees.map(|at| at.y)),
                plain(degrees.map(|at| at.x)),
            ];
            row.extend(own.cells(&project.network.places[&stop.place]).into_iter().map(plain));
            rows.push(row);
        }
    }
    Sheet { name: "Visits", headings: [headings(project, &ours), own.headings].concat(), rows }
}

fn left_out(project: &Project, reasons: &BTreeMap<NodeId, String>) -> Sheet {
    let ours = ["Name", "Profit", "Reason"];
    let own = OwnColumns::new(&project.network, &ours);
    let mut places: Vec<_> = reasons
        .iter()
        .filter_map(|(&id, reason)| Some((project.network.any_place(id)?, reason)))
        .collect();
    places.sort_by(|(a, _), (b, _)| b.profit.total_cmp(&a.profit));
    let mut rows = Vec::new();
    for (place, reason) in places {
        let ours = [plain(place.name.as_str()), plain(place.profit), plain(reason.as_str())];
        rows.push(ours.into_iter().chain(own.cells(place).into_iter().map(plain)).collect());
    }
    Sheet { name: "Left out", headings: [headings(project, &ours), own.headings].concat(), rows }
}

impl Sheet {
    fn add_to(&self, workbook: &mut Workbook) -> Result<(), XlsxError> {
        let sheet = workbook.add_worksheet().set_name(self.name)?;
        let [time, day] = ["[hh]:mm", "yyyy-mm-dd"].map(|form| Format::new().set_num_format(form));
        sheet.write_row_with_format(0, 0, &self.headings, &Format::new().set_bold())?;
        for (row, values) in (1..).zip(&self.rows) {
            for (column, value) in (0..=u16::MAX).zip(values) {
                match value {
                    Value::Plain(Cell::Text(text)) => sheet.write_string(
                        row,
                        column,
                        text.chars().take(MAX_LETTERS).collect::<String>(),
                    )?,
                    Value::Plain(Cell::Number(number)) => {
                        sheet.write_number(row, column, *number)?
                    }
                    Value::Minutes(minutes) => sheet.write_number_with_format(
                        row,
                        column,
                        minutes.round() / MINUTES_A_DAY,
                        &time,
                    )?,
                    Value::Date(Some(date)) => {
                        let date = ExcelDateTime::from_ymd(
                            date.year() as u16,
                            date.month() as u8,
                            date.day() as u8,
                        )?;
                        sheet.write_datetime_with_format(row, column, date, &day)?
                    }
                    Value::Plain(Cell::Empty) | Value::Date(None) => continue,
                };
            }
        }
        sheet.set_freeze_panes(1, 0)?.set_autofit_max_width(420).autofit();
        Ok(())
    }
}
