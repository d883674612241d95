//! Reading and writing files, all off the window's thread.

mod jobs;
pub mod recovery;
pub mod requests;

pub use self::jobs::FileJobs;
pub use self::recovery::Recovery;
pub use self::requests::FileWork;
