//! What a project remembers of a list that was imported, for when its next version comes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ListId, is_default};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    pub id: ListId,
    pub headings: Vec<String>,
    /// The heading that each role was read from, by the role's key.
    pub roles: BTreeMap<String, String>,
    /// What words in its column of profits are worth.
    #[serde(default, skip_serializing_if = "is_default")]
    pub grades: BTreeMap<String, f64>,
    /// The system of its x and y, unless that is degrees.
    #[serde(default, skip_serializing_if = "is_default")]
    pub crs: Option<String>,
    /// Whether a comma is its decimal mark, where the user had to say so.
    #[serde(default, skip_serializing_if = "is_default")]
    pub decimal_comma: Option<bool>,
    /// Whether it is written with semicolons and decimal commas, if it came as text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub semicolons: Option<bool>,
}
