//! The system's own dialogs: for files, and for failures that leave no window to tell of them.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use crate::app::kit::widgets::sentence;
use crate::app::state::files::requests::{FileQuestion, READABLE};
use crate::app::state::message::{Message, Prompt};

/// rfd answers "no file" both for Cancel and for having no dialog. No one cancels this fast.
const TOO_QUICK_FOR_A_PERSON: Duration = Duration::from_millis(600);

/// Blocks its thread. On macOS, rfd itself moves the dialog to the main one.
pub fn ask(
    dialog: rfd::FileDialog,
    FileQuestion { purpose, folder, name }: FileQuestion,
) -> Message {
    let dialog = dialog.set_title(purpose.verb()).set_directory(&folder);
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

/// After a double click, no one sees standard error.
pub fn tell_of_a_failure(failure: &str) {
    if cfg!(any(windows, target_os = "macos")) && !std::io::stderr().is_terminal() {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Tourwright")
            .set_description(sentence(failure))
            .show();
    }
}

/// Only of one on this thread. The window itself tells of those in the background.
pub fn tell_of_a_crash() {
    let own = std::thread::current().id();
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        usual(panic);
        if std::thread::current().id() == own {
            let advice = "Unsaved work is offered again at the next start";
            tell_of_a_failure(&format!("Tourwright has broken down: {panic}. {advice}"));
        }
    }));
}
