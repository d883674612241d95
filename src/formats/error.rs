//! What went wrong with a file, and where.

use std::fmt;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The message names the cause and then, after a semicolon, the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub struct Error {
    file: Option<String>,
    /// Such as "line 7" or "row 12".
    spot: Option<String>,
    message: String,
}

impl Error {
    pub fn new(message: impl fmt::Display) -> Self {
        Self { file: None, spot: None, message: message.to_string() }
    }

    pub fn at(spot: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { spot: Some(spot.to_string()), ..Self::new(message) }
    }

    pub fn on_line(line: usize, message: impl fmt::Display) -> Self {
        Self::at(format!("line {line}"), message)
    }

    /// Names the file, unless one is named already.
    pub fn in_file(self, file: impl fmt::Display) -> Self {
        Self { file: self.file.or_else(|| Some(file.to_string())), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place: Vec<&str> =
            [&self.file, &self.spot].into_iter().flatten().map(String::as_str).collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(&self.message)
    }
}

impl From<crate::signal::Cancelled> for Error {
    fn from(_: crate::signal::Cancelled) -> Self {
        Self::new("cancelled")
    }
}
