//! Rows that deserve a word, gathered under what there is to say of them.

use std::collections::BTreeMap;

use crate::formats::Diagnostic;
use crate::formats::table::{Record, Role, Table};

#[derive(Default)]
pub struct Remarks(BTreeMap<String, Vec<String>>);

impl Remarks {
    pub fn add(&mut self, remark: &str, record: &Record) {
        let names = [Role::Name, Role::Town, Role::Id].map(|role| record.text(role));
        let row = match names.into_iter().find(|text| !text.is_empty()) {
            Some(name) => format!("{name} ({})", record.spot()),
            None => record.spot(),
        };
        self.0.entry(remark.into()).or_default().push(row);
    }

    pub fn warnings(self, table: &Table) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|(remark, rows)| {
            Diagnostic::new(format!("{remark}: {}", rows.join(", "))).in_file(&table.name)
        })
    }
}
