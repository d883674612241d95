//! Where along one street an address is.

use super::finding::{Finder, Found, Grade, SAME_HOUSE_KM};
use super::locality::Locality;
use super::{Doors, Entry, House, numbers};
use crate::streets::{Damaged, Foot, Line, Ruler, Spot};

/// A house further from its street is reached by whatever road is nearest.
const DRIVEWAY_KM: f64 = 0.15;

/// A street, with those of its houses that an address may mean.
pub struct Frontage<'a> {
    finder: &'a Finder<'a>,
    street: &'a Entry,
    locality: &'a Locality<'a>,
    /// Of the places that have the address's postcode, the nearest.
    postcode: Option<&'a Entry>,
    houses: Vec<House>,
    lines: Vec<Line>,
}

impl<'a> Frontage<'a> {
    pub fn new(
        finder: &'a Finder<'a>,
        street: &'a Entry,
        locality: &'a Locality<'a>,
    ) -> Result<Self, Damaged> {
        let Doors { mut houses, lines } = finder.doors(street)?;
        let ruler = Ruler::new(street.at);
        let postcode =
            locality.postcodes.iter().copied().min_by_key(|postcode| ruler.km(postcode.at) as u32);
        let has_the_town = |house: &House| locality.towns.contains(&house.town);
        // A long road may run through several towns, each of which counts from 1.
        if houses.iter().any(has_the_town) {
            houses.retain(|house| house.town == 0 || has_the_town(house) || is_in(postcode, house));
        }
        Ok(Self { finder, street, locality, postcode, houses, lines })
    }

    pub fn find(&self, number: Option<&str>) -> Found {
        if let Some(number) = number {
            if let Some(found) = self.house(number) {
                return found;
            }
            if let Some(at) = numbers::between_neighbours(&self.houses, number) {
                let text = format!("{}, about {number}", self.name());
                let text = self.finder.in_its_town(&text, self.street, 0);
                return self.at_door(at, Grade::BetweenNeighbours, text);
            }
        }
        self.without_a_house()
    }

    fn house(&self, number: &str) -> Option<Found> {
        // One with the postcode goes before one whose number fits better.
        let mut fitting = Vec::new();
        for house in &self.houses {
            if let Some(fit) = numbers::fit(&house.number, number) {
                let rank = (!is_in(self.postcode, house), fit);
                fitting.push((rank, house));
            }
        }
        fitting.sort_by_key(|(rank, _)| *rank);
        let &(best, house) = fitting.first()?;
        let has_a_twin = fitting.iter().any(|(rank, other)| {
            *rank == best && Ruler::new(house.at).km(other.at) > SAME_HOUSE_KM
        });
        let text = format!("{} {}", self.name(), house.number);
        let text = self.finder.in_its_town(&text, self.street, house.town);
        Some(Found { is_a_guess: has_a_twin, ..self.at_door(house.at, Grade::House, text) })
    }

    /// At its postcode, where that says more than the street does, and else on the street.
    fn without_a_house(&self) -> Found {
        let text = self.finder.in_its_town(self.name(), self.street, 0);
        let with_the_code = self.houses.iter().filter(|house| is_in(self.postcode, house));
        let amid_the_houses = Spot::mean(with_the_code.map(|house| house.at));
        if let Some(postcode) = self.postcode
            && self.is_finer(postcode)
        {
            let at = match amid_the_houses {
                Some(at) if !self.locality.is_fine_grained() => at,
                _ => postcode.at,
            };
            let text = format!("{}, {text}", self.finder.book.name(postcode.name));
            return self.at_door(at, Grade::Postcode, text);
        }
        let at = match amid_the_houses {
            Some(at) => self.foot(at).map_or(at, |foot| foot.at),
            None => self.by_the_next_postcodes(),
        };
        self.at_door(at, Grade::Street, text)
    }

    fn is_finer(&self, postcode: &Entry) -> bool {
        (self.locality.is_fine_grained() || postcode.metres < self.street.metres)
            && self.foot(postcode.at).is_none_or(|foot| foot.km < 1.0)
    }

    /// The street's middle, drawn toward the two postcodes on it that are most like the address's.
    fn by_the_next_postcodes(&self) -> Spot {
        let next = self.locality.next_postcodes(self.finder.book);
        let on_the_street = next.iter().filter_map(|postcode| self.entrance(postcode.at));
        let between = Spot::mean(on_the_street.take(2).chain([self.street.at]));
        between.and_then(|at| self.foot(at)).map_or(self.street.at, |foot| foot.at)
    }

    fn at_door(&self, at: Spot, grade: Grade, text: String) -> Found {
        Found { at, grade, text, entrance: self.entrance(at), is_a_guess: false }
    }

    fn entrance(&self, at: Spot) -> Option<Spot> {
        self.foot(at).filter(|foot| foot.km <= DRIVEWAY_KM).map(|foot| foot.at)
    }

    /// The nearest point of the street.
    fn foot(&self, at: Spot) -> Option<Foot> {
        let feet = self.lines.iter().filter_map(|line| Ruler::new(at).foot(&line.0));
        feet.min_by(|a, b| a.km.total_cmp(&b.km))
    }

    fn name(&self) -> &str {
        self.finder.book.name(self.street.name)
    }
}

fn is_in(postcode: Option<&Entry>, house: &House) -> bool {
    postcode.is_some_and(|postcode| postcode.name == house.postcode)
}
