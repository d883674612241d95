//! The day sheet: one HTML file for a phone and for the printer, which loads nothing from elsewhere.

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
    let headings = &project.network.columns;
    if let Some(unknown) =
        wanted.unwrap_or_default().iter().find(|heading| !headings.contains(heading))
    {
        return Err(Error::new(format!(
            "there is no column \"{unknown}\"; there are {}",
            units::list(headings.iter())
        )));
    }
    let is_shown = |&column: &usize| {
        wanted.map_or(!contact::is_of_the_address(project, column), |it| {
            it.contains(&headings[column])
        })
    };
    let mut sheet = Sheet {
        project,
        columns: (0..headings.len()).filter(is_shown).collect(),
        html: HEAD.into(),
    };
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
        let link = |(index, day): (usize, &&Entry)| {
            format!("<a href=\"#day{index}\">{}</a>", escaped(&day.itinerary.shift.name))
        };
        sheet.html +=
            &format!("<nav>{}</nav>\n", days.iter().enumerate().map(link).collect::<String>());
    }
    for (index, day) in days.into_iter().enumerate() {
        sheet.day(index, day);
    }
    sheet.html += "</html>\n";
    Ok(sheet.html.into_bytes())
}

impl Sheet<'_> {
    fn day(&mut self, number: usize, entry: &Entry) {
        let (Entry { tour, itinerary, .. }, project) = (entry, self.project);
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
            if let Some((from, to)) =
                entry.break_before(index).as_ref().and_then(|times| times.split_once('-'))
            {
                self.html += &format!(
                    "<li class=\"rest\"><time>{from}<small> –{to}</small></time><h3>Break</h3></li>\n"
                );
            }
            self.stop(entry, index, stop);
        }
        let mut credits = project.credits.clone();
        credits.extend(
            map.credit.map(String::from).filter(|credit| !project.credits.contains(credit)),
        );
        self.html += &format!(
            "</ol>\n<footer>Planned with Tourwright. {}</footer>\n</section>\n",
            escaped(&credits.join(". "))
        );
    }

    fn stop(&mut self, entry: &Entry, index: usize, stop: &Stop) {
        let (project, itinerary) = (self.project, &entry.itinerary);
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
            details.extend((!periods.is_empty()).then(|| format!("Open {}", periods.join(", "))));
        }
        if stop.start >= stop.arrival + 5.0 {
            details.push(format!("There by {}", entry.itinerary.clock(stop.arrival)));
        }
        details.extend(place.reference.as_deref().map(escaped));
        for &column in self.columns.iter().filter(|&&column| !place.cells.get(column).is_empty()) {
            details.push(escaped(&format!(
                "{}: {}",
                self.project.network.columns[column],
                place.cells.get(column)
            )));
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
        for &column in self
            .columns
            .iter()
            .filter(|&&column| is_of_phones(&self.project.network.columns[column]))
        {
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
    format!(
        "<a href=\"{}\"><svg viewBox=\"0 0 {1} {1}\" shape-rendering=\"crispEdges\" aria-hidden=\"true\"><path d=\"{modules}\"/></svg>{2}</a>",
        escaped(&stretch.url),
        code.side,
        stretch.title
    )
}
