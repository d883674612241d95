//! What there is to say about a file, and where: an error, or a warning.

use std::fmt;

pub type Error = Diagnostic;
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The message names the cause and then, after a semicolon, the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub struct Diagnostic {
    file: Option<String>,
    /// Such as "line 7" or "row 12".
    spot: Option<String>,
    message: String,
    /// What the remedy refers to. Each front end has its own way to offer that.
    pub setting: Option<Setting>,
}

/// A choice that the user has about reading files.
#[derive(Debug, Clone, PartialEq)]
pub enum Setting {
    /// Which columns hold these roles, by the roles' keys.
    Columns(Vec<&'static str>),
    Crs,
    DecimalMark,
    Encoding,
    FindStreetMap,
    GetStreets,
    Grades,
    LengthUnit,
    PlaceKind,
    Profile,
    RemoveGone,
    Sheet,
    SkipBadRows,
    SnapDistance,
    StreetMap,
    TimeUnit,
}

impl Diagnostic {
    pub fn new(message: impl fmt::Display) -> Self {
        Self { file: None, spot: None, message: message.to_string(), setting: None }
    }

    pub fn at(spot: impl fmt::Display, message: impl Into<Self>) -> Self {
        Self { spot: Some(spot.to_string()), ..message.into() }
    }

    pub fn on_line(line: usize, message: impl Into<Self>) -> Self {
        Self::at(format!("line {line}"), message)
    }

    /// Names the file, unless one is named already.
    pub fn in_file(self, file: impl fmt::Display) -> Self {
        Self { file: self.file.or_else(|| Some(file.to_string())), ..self }
    }

    /// For where the user has just chosen the file.
    pub fn without_folder(self) -> Self {
        let name = |file: String| file.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        Self { file: self.file.map(name), ..self }
    }

    pub fn settled_by(self, setting: Setting) -> Self {
        Self { setting: Some(setting), ..self }
    }

    /// Puts words before the message.
    pub fn after(self, words: &str) -> Self {
        Self { message: format!("{words} {}", self.message), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, &self.spot) {
            (Some(file), Some(spot)) => write!(f, "{file}, {spot}: ")?,
            (Some(place), None) | (None, Some(place)) => write!(f, "{place}: ")?,
            (None, None) => (),
        }
        f.write_str(&self.message)
    }
}

impl From<String> for Diagnostic {
    fn from(message: String) -> Self {
        Self::new(message)
    }
}

impl From<&str> for Diagnostic {
    fn from(message: &str) -> Self {
        Self::new(message)
    }
}

impl From<crate::signal::Cancelled> for Diagnostic {
    fn from(_: crate::signal::Cancelled) -> Self {
        Self::new("cancelled")
    }
}

/// All that was guessed or left out, and why.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Warnings(Vec<Diagnostic>);

impl Warnings {
    pub fn push(&mut self, warning: impl Into<Diagnostic>) {
        self.0.push(warning.into());
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.0.iter()
    }

    pub fn texts(&self) -> Vec<String> {
        self.iter().map(ToString::to_string).collect()
    }
}

impl<W: Into<Diagnostic>> Extend<W> for Warnings {
    fn extend<I: IntoIterator<Item = W>>(&mut self, warnings: I) {
        self.0.extend(warnings.into_iter().map(Into::into));
    }
}
