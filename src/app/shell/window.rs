//! Opens the native window, and connects the app to eframe.

use std::io::Write;
use std::path::PathBuf;
use std::time::{Instant, UNIX_EPOCH};

use eframe::{NativeOptions, Renderer};
use egui::ViewportBuilder;

use super::app::App;
use super::system_dialog;
use crate::app::state::preferences::Surroundings;
use crate::formats::regions::{INDEX_URL, INDEX_VARIABLE, Library};

const APP_ID: &str = "tourwright";
const PREFERENCES_KEY: &str = "preferences";

/// wgpu fails in some virtual machines and OpenGL over remote desktops, so both are tried.
#[cfg(any(windows, target_os = "macos"))]
const RENDERERS: &[Renderer] = &[Renderer::Wgpu, Renderer::Glow];
#[cfg(not(any(windows, target_os = "macos")))]
const RENDERERS: &[Renderer] = &[Renderer::Glow];

pub fn run(files: Vec<PathBuf>, offline: bool) -> Result<(), String> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(
            "there is no display to open a window on; the commands that --help lists need none"
                .into(),
        );
    }
    let folders = directories::ProjectDirs::from("", "", APP_ID);
    let surroundings = Surroundings {
        offline,
        system_dialogs: true,
        recovery_folder: folders.as_ref().map(|folders| folders.data_local_dir().join("recovery")),
        tile_folder: folders.as_ref().map(|folders| folders.cache_dir().join("tiles")),
        library: folders.as_ref().map(|folders| Library(folders.data_local_dir().join("streets"))),
        index_url: std::env::var(INDEX_VARIABLE).unwrap_or(INDEX_URL.into()),
    };
    system_dialog::tell_of_a_crash();
    let mut causes = Vec::new();
    for &renderer in RENDERERS {
        match open(renderer, surroundings.clone(), files.clone()) {
            Ok(()) => return Ok(()),
            Err(cause) => causes.push(format!("with {renderer}, {cause}")),
        }
    }
    let failure = format!("the window could not be opened: {}", causes.join("; "));
    system_dialog::tell_of_a_failure(&failure);
    Err(failure)
}

fn open(renderer: Renderer, surroundings: Surroundings, files: Vec<PathBuf>) -> eframe::Result {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png"))
        .unwrap_or_default();
    let viewport = ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon)
        .with_inner_size([1360.0, 860.0])
        .with_min_inner_size([1024.0, 640.0]);
    let create = move |context: &eframe::CreationContext| {
        let preferences =
            context.storage.and_then(|storage| eframe::get_value(storage, PREFERENCES_KEY));
        let preferences = preferences.unwrap_or_default();
        let mut app = App::new(&context.egui_ctx, surroundings, preferences, files);
        // Without a parent, Windows lets the dialog fall behind the window.
        app.file_dialog = rfd::FileDialog::new().set_parent(context);
        Ok(Box::new(app) as _)
    };
    eframe::run_native(
        "Tourwright",
        NativeOptions { viewport, renderer, ..NativeOptions::default() },
        Box::new(create),
    )
}

impl App {
    /// For the benchmarks of the window: how long a part of a frame took, and when it ended.
    fn log_time(&self, part: &str, started: Instant) {
        if std::env::var_os("TOURWRIGHT_FRAME_TIMES").is_some() {
            let took = started.elapsed().as_secs_f64() * 1e3;
            let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
            let jobs = match self.state.jobs.preview() {
                Some(_) => "previewing",
                None if self.state.jobs.is_searching() => "searching",
                None => "idle",
            };
            writeln!(std::io::stderr(), "{part} {took:.2} {now} {jobs}").ok();
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, _ctx: &egui::Context, _frame: &mut eframe::Frame) {
        let started = Instant::now();
        Self::logic(self);
        self.log_time("logic", started);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        let started = Instant::now();
        Self::ui(self, ui);
        self.log_time("ui", started);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, PREFERENCES_KEY, &self.state.preferences);
    }

    /// Cmd+Q on macOS gives no chance to ask about unsaved work, so that work is kept for recovery.
    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        let state = &mut self.state;
        state.recovery.close(if state.is_quitting { None } else { Some(&state.document) });
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
