//! The day sheet: one HTML file for a phone and for the printer, which loads nothing from
//! elsewhere.

use super::Entry;
use super::contact::{self, dialled, is_of_phones};
use super::navigation::{self, Stretch};
use super::sketch::{self, escaped};
use crate::formats::{Error, Result};
use crate::model::{Place, Project, Space, Stop, units};

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="referrer" content="no-referrer">
"#;

struct Sheet<'a> {
    project: &'a Project,
    /// Those of the user's columns that are shown, by their index.
    columns: Vec<usize>,
    html: String,
}

pub(super) fn write(
    project: &Project,
    entries: &[Entry],
    wanted: Option<&[String]>,
) -> Result<Vec<u8>> {
    let mut sheet = Sheet { project, columns: shown_columns(project, wanted)?, html: HEAD.into() };
    let name = escaped(&project.name);
    sheet.html += &format!(
        "<title>{name}</title>\n<style>\n{}</style>\n<h1>{name}</h1>\n",
        include_str!("day_sheet.css")
    );

    let mut days: Vec<&Entry> =
        entries.iter().filter(|entry| entry.itinerary.stops.len() > 1).collect();
    if days.is_empty() {
        days.extend(entries.first());
    }
    if days.len() > 1 {
        sheet.html += "<nav>";
        for (index, day) in days.iter().enumerate() {
            let name = escaped(&day.itinerary.shift.name);
            sheet.html += &format!("<a href=\"#day{index}\">{name}</a>");
        }
        sheet.html += "</nav>\n";
    }
    for (index, day) in days.into_iter().enumerate() {
        sheet.day(index, day);
    }
    sheet.html += "</html>\n";
    Ok(sheet.html.into_bytes())
}

/// Those with the wanted headings, or else all but the address, which has a line of its own.
fn shown_columns(project: &Project, wanted: Option<&[String]>) -> Result<Vec<usize>> {
    let headings = &project.network.columns;
    let columns = 0..headings.len();
    let Some(wanted) = wanted else {
        return Ok(columns
            .filter(|&column| !contact::is_of_the_address(project, column))
            .collect());
    };
    if let Some(unknown) = wanted.iter().find(|heading| !headings.contains(heading)) {
        let known = units::list(headings.iter());
        return Err(Error::new(format!("there is no column \"{unknown}\"; there are {known}")));
    }
    Ok(columns.filter(|&column| wanted.contains(&headings[column])).collect())
}

impl Sheet<'_> {
    fn day(&mut self, number: usize, entry: &Entry) {
        let Entry { tour, itinerary, .. } = entry;
        let project = self.project;
        let facts = format!(
            "{} to {} · {} · {} {}",
            itinerary.clock(0.0),
            itinerary.clock(tour.minutes),
            units::count(tour.visits.len(), "visit"),
            units::round(tour.length, 1),
            project.network.space.length_unit()
        );
        self.html += &format!(
            "<section id=\"day{number}\">\n<h2>{}</h2>\n",
            escaped(&itinerary.shift.title())
        );
        self.html += &format!(
            "<p class=\"facts\">{facts}<span class=\"paper\"> · {}</span></p>\n",
            escaped(&project.name)
        );
        for overrun in entry.all_overruns(project) {
            self.html += &format!("<p class=\"warning\">{}</p>\n", escaped(&overrun));
        }
        let codes: String = navigation::stretches(project, itinerary).iter().map(code).collect();
        let map = sketch::draw(project, itinerary);
        self.html += &format!(
            "<div class=\"top\">{}\n<div class=\"codes\">{codes}</div></div>\n<ol>\n",
            map.svg
        );
        for (index, stop) in itinerary.stops.iter().enumerate() {
            if let Some(times) = entry.break_before(index)
                && let Some((from, to)) = times.split_once('-')
            {
                let time = format!("<time>{from}<small> –{to}</small></time>");
                self.html += &format!("<li class=\"rest\">{time}<h3>Break</h3></li>\n");
            }
            self.stop(entry, index, stop);
        }
        let mut credits = project.credits.clone();
        if let Some(credit) = map.credit.map(String::from)
            && !credits.contains(&credit)
        {
            credits.push(credit);
        }
        self.html += &format!(
            "</ol>\n<footer>Planned with Tourwright. {}</footer>\n</section>\n",
            escaped(&credits.join(". "))
        );
    }

    fn stop(&mut self, entry: &Entry, index: usize, stop: &Stop) {
        let project = self.project;
        let itinerary = &entry.itinerary;
        let place = &project.network.places[&stop.place];
        let is_a_visit = (1..=entry.tour.visits.len()).contains(&index);
        let mut time = itinerary.clock(stop.start);
        if stop.stop_minutes > 0.0 {
            time +=
                &format!("<small> –{}</small>", itinerary.clock(stop.start + stop.stop_minutes));
        }
        let badge = match index {
            _ if is_a_visit => format!("<b>{}</b>", index + 1),
            0 => "Leave ".into(),
            _ => "Arrive at ".into(),
        };
        self.html +=
            &format!("<li><time>{time}</time><div><h3>{badge}{}</h3>", escaped(&stop.name));
        self.line("warning", &escaped(&entry.warning(index).unwrap_or_default()));
        let mut address = escaped(&contact::address(project, place));
        if place.address.is_some() && place.located.is_rough() {
            address +=
                &format!(" <span class=\"warning\">(placed {})</span>", place.located.words());
        }
        self.line("address", &address);
        if is_a_visit {
            // A telephone number should not break over two lines.
            let details: Vec<String> = self
                .details(entry, stop, place)
                .iter()
                .map(|it| format!("<span>{it}</span>"))
                .collect();
            self.line("detail", &details.join(" · "));
        }
        if index > 0 {
            self.html += &format!("<div class=\"actions\">{}</div>", self.actions(stop, place));
        }
        self.html += "</div>";
        if index > 0 {
            self.html += &format!(
                "<span class=\"drive paper\">{} {}</span>",
                units::round(stop.leg, 1),
                project.network.space.length_unit()
            );
        }
        self.html += "</li>\n";
    }

    /// `html` is already escaped.
    fn line(&mut self, class: &str, html: &str) {
        if !html.is_empty() {
            self.html += &format!("<p class=\"{class}\">{html}</p>");
        }
    }

    fn details(&self, entry: &Entry, stop: &Stop, place: &Place) -> Vec<String> {
        let mut details = Vec::new();
        if let Some(appointment) = place.next_appointment() {
            details.push(format!(
                "<b>Appointment at {}</b>",
                units::clock(appointment.minutes.into())
            ));
        } else if let Some(periods) =
            place.hours.as_ref().and_then(|hours| hours.on(entry.itinerary.shift.date))
        {
            let limited = periods.iter().filter(|period| period.to.is_finite());
            let periods: Vec<String> = limited
                .map(|it| format!("{}–{}", units::clock(it.from), units::clock(it.to)))
                .collect();
            if !periods.is_empty() {
                details.push(format!("Open {}", periods.join(", ")));
            }
        }
        if stop.start >= stop.arrival + 5.0 {
            details.push(format!("There by {}", entry.itinerary.clock(stop.arrival)));
        }
        details.extend(place.reference.as_deref().map(escaped));
        for &column in &self.columns {
            let text = place.cells.get(column);
            if !text.is_empty() {
                let heading = &self.project.network.columns[column];
                details.push(escaped(&format!("{heading}: {text}")));
            }
        }
        details
    }

    fn actions(&self, stop: &Stop, place: &Place) -> String {
        let mut links = String::new();
        if self.project.network.space == Space::Geographic {
            let door = navigation::door(self.project, stop);
            links += &format!(
                "<a href=\"{}\">Navigate</a>",
                escaped(&navigation::directions(self.project, &[door]))
            );
            links += &format!("<a href=\"geo:{}\">Other app</a>", navigation::degrees(door));
        }
        for &column in &self.columns {
            if !is_of_phones(&self.project.network.columns[column]) {
                continue;
            }
            for number in place.cells.get(column).split([',', ';', '\n']).filter_map(dialled) {
                links += &format!("<a href=\"tel:{number}\">Call</a>");
            }
        }
        links
    }
}

/// A button on a phone, and a code on paper.
fn code(stretch: &Stretch) -> String {
    let Some(code) = stretch.code() else { return String::new() };
    let modules: String = code.dark.iter().map(|[x, y]| format!("M{x} {y}h1v1h-1z")).collect();
    let url = escaped(&stretch.url);
    format!(
        "<a href=\"{url}\">\
         <svg viewBox=\"0 0 {side} {side}\" shape-rendering=\"crispEdges\" aria-hidden=\"true\">\
         <path d=\"{modules}\"/></svg>{title}</a>",
        side = code.side,
        title = stretch.title
    )
}
