//! Reads a command's input, and applies its rules.

use super::arguments::{Input, ReadingFlags, RuleFlags, ShiftFlags};
use super::{Failure, progress, tell, warn};
use crate::formats;
use crate::formats::import::{self, Imported, Options};
use crate::model::{End, Field, NodeId, Project, Rules, VisitRule};
use crate::signal::Signal;

impl Input {
    /// Tells the warnings as well as giving them.
    pub fn load(&self) -> Result<Imported, Failure> {
        self.load_with(self.reading.options())
    }

    /// For a project that is going to be saved.
    pub fn load_to_keep(&self) -> Result<Imported, Failure> {
        self.load_with(Options { keeps_scenery: true, ..self.reading.options() })
    }

    fn load_with(&self, options: Options) -> Result<Imported, Failure> {
        let signal = Signal::default();
        let base = self.example.as_deref().map(formats::example).transpose()?;
        let mut loaded = progress::shown(&signal, || {
            import::assemble(
                base.as_ref(),
                &import::read(&self.paths, &options, &signal)?,
                &options,
                &signal,
            )
        })?;
        let summary = loaded.changes.summary(&loaded.project, self.reading.remove_gone);
        loaded.warnings.extend(summary.iter().cloned());
        if self.reading.remove_gone {
            loaded.changes.remove_gone(&mut loaded.project);
        }
        warn(&loaded.warnings);
        let before = loaded.project.clone();
        self.rules.apply(&mut loaded.project).map_err(Failure::Input)?;
        if before.plans_differently(&loaded.project) {
            loaded.project.outdate_series();
        }
        Ok(loaded)
    }
}

impl ReadingFlags {
    fn options(&self) -> Options {
        let usual = Options::default();
        Options {
            encoding: self.encoding,
            decimal_mark: self.decimal,
            crs: self.crs.clone(),
            sheet: self.sheet.clone(),
            columns: self.columns.clone(),
            grades: self.grades.iter().cloned().collect(),
            length_unit: self.length_unit,
            time_unit: self.time_unit,
            profile: self.profile,
            places: self.places,
            snap_km: self.snap_km.unwrap_or(usual.snap_km),
            update_profits: self.update_profits,
            skip_bad_rows: self.skip_bad_rows,
            ..usual
        }
    }
}

impl RuleFlags {
    fn apply(&self, project: &mut Project) -> Result<(), String> {
        if !project.own_shifts.is_empty() && self.shifts.days.or(self.shifts.vehicles).is_some() {
            return Err("the input has a table of shifts, so --days and --vehicles do not apply; leave them out".into());
        }
        if self.shifts.date.is_some()
            && !project.own_shifts.is_empty()
            && project.own_shifts.iter().all(|row| row.date.is_some())
        {
            tell("warning", "each shift has a date of its own, so --date changes nothing");
        }
        let Project { network, rules, .. } = project;
        let find = |flag: &str, text: &str| {
            network.find_place(text).map_err(|problem| format!("{flag}: {problem}"))
        };
        if let Some(depot) = &self.depot {
            rules.depot = Some(find("--depot", depot)?);
        }
        rules.end = match self.end.as_deref() {
            None => rules.end,
            Some(word) if word.eq_ignore_ascii_case("anywhere") => End::Anywhere,
            Some(word)
                if word.eq_ignore_ascii_case("depot") && network.find_place(word).is_err() =>
            {
                End::Depot
            }
            Some(place) => End::Place(find("--end", place)?),
        };
        rules.stop_minutes = self.stop_time.unwrap_or(rules.stop_minutes);
        rules.speed_kmh = self.speed.unwrap_or(rules.speed_kmh);
        rules.slack_percent = self.slack.unwrap_or(rules.slack_percent);
        self.shifts.apply(rules)?;
        // A name with a comma in it is tried whole before it is taken for a list.
        let find_all = |flag: &str, lists: &[String]| -> Result<Vec<NodeId>, String> {
            let names = lists.iter().flat_map(|list| {
                if network.find_place(list).is_ok() {
                    vec![list.as_str()]
                } else {
                    list.split(',').collect()
                }
            });
            names.map(|name| find(flag, name)).collect()
        };
        let (musts, avoided) =
            (find_all("--must-visit", &self.must_visit)?, find_all("--avoid", &self.avoid)?);
        if let Some(&both) = musts.iter().find(|place| avoided.contains(place)) {
            return Err(format!(
                "{} is both a must-visit and avoided; keep one",
                network.name(both)
            ));
        }
        for (places, rule) in [(musts, VisitRule::Must), (avoided, VisitRule::Avoid)] {
            for id in places {
                let place = &mut network.places[&id];
                place.visit = rule;
                place.note_set_by_hand(Field::Visit);
            }
        }

        Ok(())
    }
}

impl ShiftFlags {
    fn apply(&self, rules: &mut Rules) -> Result<(), String> {
        rules.departure = self.departure.or(rules.departure);
        rules.until = self.until.or(rules.until);
        rules.rest = self.rest.or(rules.rest);
        rules.max_km = self.max_km.or(rules.max_km);
        rules.days = self.days.unwrap_or(rules.days);
        rules.vehicles = self.vehicles.unwrap_or(rules.vehicles);
        rules.date = self.date.or(rules.date);
        rules.workdays = self.workdays.unwrap_or(rules.workdays);
        rules.check_shift_count()
    }
}
