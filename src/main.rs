#![cfg_attr(feature = "gui", windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    #[cfg(all(windows, feature = "gui"))]
    attach_to_console();
    tourwright::run()
}

/// A Windows program without a console of its own can still print to the one that started it.
#[cfg(all(windows, feature = "gui"))]
fn attach_to_console() {
    const PARENT_PROCESS: u32 = u32::MAX;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        // It takes no pointer, and only fails where there is no such console.
        safe fn AttachConsole(process: u32) -> i32;
    }
    AttachConsole(PARENT_PROCESS);
}
