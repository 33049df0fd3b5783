//! Opens the window, or says why it cannot be opened.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use eframe::egui;
use eframe::egui_wgpu::WgpuSetupCreateNew;

use super::lean_painter::LeanPainter;
use super::window::App;
use crate::problem::{Problem, Result};
use crate::project::state::Home;
use crate::project::{FILE_NAME, folders, open};
use crate::render::adapters;
use crate::source::{Files, Supplied};
use crate::threads;
use crate::ui::model::opening::Named;
use crate::ui::model::settings::Settings;

const ICON: &[u8] = include_bytes!("../../../assets/icon/surfel.png");
const NO_DISPLAY: &str = "Run it from a desktop, or over 'ssh -X'. Without a display, 'surfel render FILE -o picture.png' still draws a picture.";
const X_LIBRARIES: &str = "On Debian or Ubuntu the window needs: sudo apt install libx11-xcb1 libxcursor1 libxi6 libxrandr2 libxkbcommon-x11-0";

fn named(paths: &[PathBuf], supplied: &Supplied) -> Result<Named> {
    match paths {
        [] if *supplied != Supplied::default() => {
            Err(Problem::general("--define and --include-dir need a PATH to apply to"))
        }
        [] => Ok(Named::Projects(Vec::new())),
        [folder] if folder.is_dir() => {
            // Its programs are found while the window is open. What keeps it from opening is said here.
            if folder.join(FILE_NAME).exists() || !folders::has_shaders(folder) {
                open::projects(&Files::on_disk(), paths)?;
            }
            Ok(Named::Folder(folder.clone(), supplied.clone()))
        }
        _ => {
            let mut projects = open::projects(&Files::on_disk(), paths)?;
            for project in &mut projects {
                project.supplied.overlay(supplied);
            }
            Ok(Named::Projects(projects))
        }
    }
}

/// The first that can show the window. eframe would give up if its one choice gave no device.
fn adapter_for(all: &[wgpu::Adapter], surface: Option<&wgpu::Surface>) -> Result<wgpu::Adapter, String> {
    let mut able = adapters::ranked(all.to_vec());
    able.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
    let last = able.pop().ok_or("no driver can show a window")?;
    let starts = |adapter: &wgpu::Adapter| pollster::block_on(adapter.request_device(&Default::default())).is_ok();
    Ok(able.into_iter().find(starts).unwrap_or(last))
}

/// For a start by a double click, when nothing that is printed is seen.
pub fn say_without_window(problem: &Problem) {
    let text = format!("{}\n\n{}", problem.brief(), problem.hint.as_deref().unwrap_or(""));
    rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Surfel").set_description(text).show();
}

pub fn open_window(paths: &[PathBuf], supplied: &Supplied) -> Result<()> {
    let named = named(paths, supplied)?;
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
        .iter()
        .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    if cfg!(target_os = "linux") && !has_display {
        return Err(Problem::general("there is no display to open a window on").with_hint(NO_DISPLAY));
    }
    let home = Home::find();
    let _ = std::fs::create_dir_all(&home.0);
    let settings: Settings = home.settings().unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("surfel")
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default())
        .with_inner_size(settings.window_size.map(|side| side.clamp(480.0, 8192.0)))
        .with_min_inner_size([360.0, 260.0]);
    // The project opens first, so that it compiles on another core while the window does.
    let context = egui::Context::default();
    let app = App::new(&context, home, settings, named);
    let lost = Arc::new(AtomicBool::new(false));
    let flag = lost.clone();
    let create = move |creation: &eframe::CreationContext| -> std::result::Result<Box<dyn eframe::App>, _> {
        if let Some(state) = &creation.wgpu_render_state {
            state.device.set_device_lost_callback(move |reason, _| {
                flag.store(reason == wgpu::DeviceLostReason::Unknown, Ordering::Relaxed)
            });
            if let Some(painter) = LeanPainter::for_software(state) {
                creation.egui_ctx.add_plugin(painter);
            }
        }
        Ok(Box::new(app))
    };
    let mut options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
    let setup = WgpuSetupCreateNew {
        instance_descriptor: adapters::drivers(),
        native_adapter_selector: Some(Arc::new(adapter_for)),
        ..WgpuSetupCreateNew::without_display_handle()
    };
    options.wgpu_options.wgpu_setup = setup.into();
    let ended = threads::catching(|| eframe::run_native_ext("Surfel", options, Some(context), Box::new(create)));
    match ended {
        Ok(Ok(())) => Ok(()),
        _ if lost.load(Ordering::Relaxed) => restart(),
        Ok(Err(eframe::Error::Wgpu(error))) => Err(adapters::none_usable(error)),
        Ok(Err(error)) => Err(Problem::general(format!("the window could not be opened: {error}"))
            .with_hint(format!("{NO_DISPLAY} {X_LIBRARIES}"))),
        Err(panic) if panic.contains("libx") || panic.contains("libX") => {
            Err(Problem::general(panic).with_hint(X_LIBRARIES))
        }
        Err(panic) => Err(Problem::general(format!("the window failed: {panic}"))
            .with_hint("Unsaved text is kept, and comes back when you start Surfel again.")),
    }
}

/// A driver reset takes the window's own device too, and eframe cannot replace that. A new process reopens
/// the last project, with its drafts.
fn restart() -> Result<()> {
    let started = std::env::current_exe().and_then(|program| std::process::Command::new(program).spawn());
    started
        .map(drop)
        .map_err(|error| Problem::general(format!("the GPU was reset, and Surfel could not start again: {error}")))
}
