//! Format 1, which is released. Its types and its fingerprint are frozen; only its upgrade follows
//! the model.

mod fingerprint;
mod types;
mod upgrade;

pub use self::fingerprint::fingerprint;
pub use self::types::{File, Series};
pub use self::upgrade::{upgrade, upgrade_series};
