//! Addresses: what a map stores of them, and finding one as people write it. Only `stored` is part
//! of the map's format. The rules of spelling are applied when a map is opened.

mod book;
mod clues;
mod finding;
mod frontage;
mod locality;
mod numbers;
mod spots;
mod stored;
mod suggestions;
mod words;

pub use self::book::Book;
pub use self::clues::{Part, Query};
pub use self::finding::{Answer, Finder, Found, Grade};
pub use self::stored::{Belonging, Directory, Doors, Entry, EntryKind, House};
pub use self::words::{key_of, postcode_key};
