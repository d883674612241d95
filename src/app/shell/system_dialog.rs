//! The system's own file dialog.

use std::time::{Duration, Instant};

use crate::app::state::files::requests::{FileQuestion, READABLE};
use crate::app::state::message::{Message, Prompt};

/// rfd answers "no file" both for Cancel and for having no dialog. No one cancels this fast.
const TOO_QUICK_FOR_A_PERSON: Duration = Duration::from_millis(600);

/// Blocks its thread. On macOS, rfd itself moves the dialog to the main one.
pub fn ask(FileQuestion { purpose, folder, name }: FileQuestion) -> Message {
    let dialog = rfd::FileDialog::new().set_title(purpose.verb()).set_directory(&folder);
    let asked = Instant::now();
    let paths = if let Some(extension) = purpose.extension() {
        Vec::from_iter(dialog.set_file_name(name).add_filter(extension, &[extension]).save_file())
    } else {
        let dialog =
            dialog.add_filter("Projects and data", &READABLE).add_filter("All files", &["*"]);
        dialog.pick_files().unwrap_or_default()
    };
    if let Some(typed) = paths.first() {
        // The system asked about overwriting the name as typed, not the one with our extension.
        let whole = purpose.complete(typed.clone());
        if whole != *typed && whole.exists() {
            let name = whole.display().to_string();
            return Message::Ask(Prompt::File(FileQuestion { purpose, folder, name }));
        }
    } else if asked.elapsed() < TOO_QUICK_FOR_A_PERSON {
        return Message::PickUnaided(purpose);
    }
    Message::Picked(purpose, paths)
}
