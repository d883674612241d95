//! Asks which column is the profit, and what its grades are worth.

use egui::{Button, RichText, Ui};

use crate::app::kit::field::Field;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::row;
use crate::formats::table::{Role, Table};

/// More would not be told apart at a glance. Any other can be chosen above its column.
const MAX_OFFERS: usize = 12;

pub struct ProfitQuestion {
    /// The column that it last saw as the profit.
    column: Option<usize>,
    offers: Vec<usize>,
    grades: Vec<String>,
    /// The user has said that every place is worth the same.
    is_waived: bool,
}

impl ProfitQuestion {
    pub fn new(table: &mut Table, is_waived: bool) -> Self {
        let column = table.column(Role::Profit);
        let mut offers = table.numeric_columns();
        let unused =
            (0..table.header.len().min(200)).filter(|&column| table.roles[column].is_none());
        offers.extend(unused.filter(|&column| table.grades_in(column).is_some()));
        offers.truncate(MAX_OFFERS);
        offers.extend(column);
        offers.sort_unstable();
        let grades = column.and_then(|column| table.grades_in(column)).unwrap_or_default();
        if grades.is_empty() {
            table.grades.clear();
        }
        // A is the best, until the user says otherwise.
        if table.grades.is_empty() && grades.iter().all(|grade| grade.chars().count() == 1) {
            for (worth, grade) in (1..).zip(grades.iter().rev()) {
                table.grades.insert(grade.clone(), f64::from(worth));
            }
        }
        Self { column, offers, grades, is_waived }
    }

    pub fn obstacle(&self, table: &Table) -> Option<&'static str> {
        if self.column.is_none() && !self.offers.is_empty() && !self.is_waived {
            Some("Choose which column is the profit")
        } else if self.grades.iter().any(|grade| table.worth_of(grade).is_none()) {
            Some("Say what each grade is worth")
        } else {
            None
        }
    }

    pub fn show(&mut self, ui: &mut Ui, table: &mut Table) {
        row(ui, "Profit", |ui| ui.horizontal_wrapped(|ui| self.offers(ui, table)));
        if self.column != table.column(Role::Profit) {
            table.grades.clear();
            *self = Self::new(table, self.is_waived);
        }
        if !self.grades.is_empty() {
            row(ui, "Worth", |ui| ui.horizontal_wrapped(|ui| self.grades(ui, table)));
        }
    }

    fn offers(&mut self, ui: &mut Ui, table: &mut Table) {
        let is_open = self.column.is_none() && self.obstacle(table).is_some();
        let offer = |text: &str, is_chosen: bool| Button::new(text.to_owned()).selected(is_chosen);
        for &column in &self.offers {
            let heading = table.header[column].clone();
            let button = ui.add(offer(&heading, self.column == Some(column)));
            if button.accessible_name(format!("Profit is {heading}")).clicked() {
                table.assign(column, Some(Role::Profit));
            }
        }
        if ui.add(offer("1 for every place", self.column.is_none() && !is_open)).clicked() {
            self.is_waived = true;
            if let Some(column) = self.column {
                table.assign(column, None);
            }
        }
        if is_open {
            ui.label(RichText::new("Which says what a visit is worth?").color(colours(ui).second));
        }
    }

    fn grades(&self, ui: &mut Ui, table: &mut Table) {
        for grade in &self.grades {
            ui.label(grade);
            let name = format!("Worth of {grade}");
            if let Some(worth) = Field::new(&name, ui.scope_id())
                .width(52.0)
                .amount_or_blank(ui, table.worth_of(grade))
            {
                table.grades.retain(|other, _| other.to_lowercase() != grade.to_lowercase());
                table.grades.insert(grade.clone(), worth);
            }
            ui.add_space(6.0);
        }
    }
}
