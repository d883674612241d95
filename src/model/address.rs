//! The address that a place was listed with, and how well it was found.

use serde::{Deserialize, Serialize};

use super::{Place, Point, is_default};
use crate::streets::{Found, Grade};

/// Where a place's position comes from. The surest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default, Serialize, Deserialize)]
pub enum Located {
    /// Coordinates, or a click.
    #[default]
    Given,
    House,
    BetweenNeighbours,
    Postcode,
    Street,
    /// The middle of a town.
    Town,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Address {
    /// As the list has it.
    pub listed: String,
    /// What the position is that of.
    #[serde(skip_serializing_if = "is_default")]
    pub found: String,
    /// The point of the named street that a tour arrives by.
    #[serde(skip_serializing_if = "is_default")]
    pub entrance: Option<Point>,
    /// The user should look at it, and has not yet.
    #[serde(skip_serializing_if = "is_default")]
    pub is_doubtful: bool,
}

impl From<Grade> for Located {
    fn from(grade: Grade) -> Self {
        match grade {
            Grade::House => Self::House,
            Grade::BetweenNeighbours => Self::BetweenNeighbours,
            Grade::Postcode => Self::Postcode,
            Grade::Street => Self::Street,
            Grade::Town => Self::Town,
        }
    }
}

impl Located {
    pub fn is_rough(self) -> bool {
        self > Self::House
    }

    /// As it follows "placed".
    pub fn words(self) -> &'static str {
        match self {
            Self::Given => "as given",
            Self::House => "at its house",
            Self::BetweenNeighbours => "between its neighbours",
            Self::Postcode => "by its postcode",
            Self::Street => "by its street",
            Self::Town => "by its town",
        }
    }
}

impl Place {
    pub fn move_to_address(&mut self, found: &Found) {
        self.at = found.at.into();
        self.located = found.grade.into();
        let listed =
            self.address.take().map_or_else(|| found.text.clone(), |address| address.listed);
        self.address = Some(Box::new(Address {
            listed,
            found: found.text.clone(),
            entrance: found.entrance.map(Point::from),
            is_doubtful: found.is_a_guess || self.located.is_rough(),
        }));
    }

    /// After the user has said where it is.
    pub fn settle_address(&mut self) {
        if let Some(address) = &mut self.address {
            address.is_doubtful = false;
            if self.located == Located::Given {
                address.found.clear();
                address.entrance = None;
            }
        }
    }

    pub fn is_doubtful(&self) -> bool {
        self.address.as_ref().is_some_and(|address| address.is_doubtful)
    }

    /// The road that is nearest to this is the one that it joins.
    pub fn entrance(&self) -> Point {
        self.address.as_ref().and_then(|address| address.entrance).unwrap_or(self.at)
    }
}
