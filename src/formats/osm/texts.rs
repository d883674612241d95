//! Names by number, as the same few recur millions of times.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// The default is the empty text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Text(pub u32);

pub struct Texts {
    all: Vec<Arc<str>>,
    numbers: FxHashMap<Arc<str>, Text>,
}

impl Text {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl Default for Texts {
    fn default() -> Self {
        Self { all: vec!["".into()], numbers: FxHashMap::default() }
    }
}

impl Texts {
    pub fn number(&mut self, text: &str) -> Text {
        let text = text.trim();
        if text.is_empty() {
            return Text::default();
        }
        if let Some(&known) = self.numbers.get(text) {
            return known;
        }
        let number = Text(self.all.len() as u32);
        let text = Arc::<str>::from(text);
        self.all.push(text.clone());
        self.numbers.insert(text, number);
        number
    }

    pub fn get(&self, text: Text) -> &str {
        &self.all[text.0 as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|text| &**text)
    }

    /// Gives a function from the other's numbers to ours.
    pub fn take_over(&mut self, other: &Self) -> impl Fn(Text) -> Text + use<> {
        let numbers: Vec<Text> = other.iter().map(|text| self.number(text)).collect();
        move |text| numbers[text.0 as usize]
    }
}
