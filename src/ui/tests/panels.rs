use std::sync::Arc;
use std::time::Duration;

use eframe::egui::accesskit::Role;
use eframe::egui::{self, Key, Modifiers, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::window::{FLAT, LIT, Window};
use crate::project::state::Home;
use crate::project::{FILE_NAME, Project};
use crate::scene::Numbers;
use crate::scene::conventions::Pointing;
use crate::source::Files;
use crate::ui::model::action::Action;
use crate::ui::model::dock::Pane;
use crate::ui::model::layout::Layout;
use crate::ui::model::settings::Settings;
use crate::ui::panels::theme;

#[test]
fn controls_change_the_picture_without_compiling_and_are_saved_undone_and_reset() {
    let mut window = Window::open(Some(FLAT));
    window.see_colour([51, 0, 0]);
    let program = window.session().results.display.as_ref().unwrap().shown.frame.wiring.program.clone();
    window.fill("red value", "0.8");
    window.click("green");
    window.see_colour([204, 255, 0]);
    assert!(Arc::ptr_eq(&program, &window.session().results.display.as_ref().unwrap().shown.frame.wiring.program));
    let stored = |window: &mut Window| {
        Project::read_all(&Files::on_disk(), &window.folder.path().join(FILE_NAME))
            .map(|mut all| all.remove(0).scene.values)
            .unwrap_or_default()
    };
    window.wait("the project file", |window| stored(window).len() == 2 && stored(window)["red"] == Numbers(vec![0.8]));
    window.press(Modifiers::COMMAND, Key::Z);
    window.see_colour([204, 0, 0]);
    window.click("Reset red");
    window.see_colour([51, 0, 0]);
    assert_eq!(window.on_disk(), FLAT);
}

#[test]
fn a_value_outlives_its_uniform_being_commented_out_and_the_program_being_closed() {
    let mut window = Window::open(Some(FLAT));
    window.fill("red value", "0.8");
    window.save(&FLAT.replace("uniform float red;", "const float red = 0.4; //"));
    window.see_colour([102, 0, 0]);
    window.save(FLAT);
    window.see_colour([204, 0, 0]);
    window.restart();
    window.see_colour([204, 0, 0]);
}

#[test]
fn an_error_keeps_the_picture_as_stale_and_its_entry_leads_to_the_line() {
    let mut window = Window::open(Some(FLAT));
    window.save(&FLAT.replace("(red,", "(rde,"));
    window.see("Stale picture");
    window.see_colour([51, 0, 0]);
    window.see("Did you mean 'red'?");
    window.click("1 error");
    window.click("a.frag:6:18: 'rde' : undeclared identifier");
    let document = window.session().editor.active().unwrap();
    assert!(document.text()[document.selection.cursor..].starts_with("rde"));
}

#[test]
fn an_endless_loop_is_an_error_at_its_line_and_the_picture_stays() {
    let mut window = Window::open(Some(FLAT));
    window.save(&FLAT.replace("1.0);", "1.0);\n    for (int i = 0; i < 9; i += 0) color.b += 0.1;"));
    window.see("a.frag:7: this loop did not end");
    window.see("Stale picture");
    window.see_colour([51, 0, 0]);
    window.save(&FLAT.replace("1.0);", "1.0);\n    for (int i = 0; i < 1000 + int(red); i++) color.b += 0.001;"));
    window.see_colour([51, 0, 255]);
}

#[test]
fn a_value_that_makes_a_loop_endless_can_be_changed_though_it_never_drew() {
    let mut window = Window::open(Some(FLAT));
    let stepping = FLAT.replace("uniform float red;", "uniform float red; uniform int stride = 0;");
    window.save(&stepping.replace("1.0);", "1.0);\n    for (int i = 0; i < 8; i += stride) color.b += 0.2;"));
    window.see("this loop did not end");
    window.fill("stride value", "4");
    window.see_colour([51, 0, 102]);

    window.fill("stride value", "-1");
    let stored = window.folder.path().join(FILE_NAME);
    window
        .wait("the project file", |_| std::fs::read_to_string(&stored).is_ok_and(|text| text.contains("stride = -1")));
    window.restart();
    window.see("this loop did not end");
    assert!(window.session().results.display.is_none());
    window.fill("stride value", "2");
    window.see_colour([51, 0, 204]);
}

#[test]
fn a_shader_that_killed_the_last_run_waits_for_f3() {
    let mut window = Window::open(Some(FLAT));
    *window.harness.state_mut() = None;
    let marker =
        Home(window.folder.path().join("home")).drawing_marker(crate::project::state::fingerprint([FLAT.as_bytes()]));
    std::thread::sleep(Duration::from_millis(500));
    std::fs::write(marker, "").unwrap();
    window.restart();
    window.see("not run automatically");
    window.fill("red value", "0.8");
    assert!(window.session().results.display.is_none());
    window.press(Modifiers::NONE, Key::F3);
    window.see_colour([204, 0, 0]);
}

#[test]
fn the_preview_follows_typing_unless_that_is_turned_off() {
    let mut window = Window::open(Some(FLAT));
    window.jump(6, 30);
    window.type_text("1.0 + ");
    window.see_colour([51, 0, 255]);
    assert_eq!(window.on_disk(), FLAT);
    window.click("Edit");
    window.click("Preview while typing");
    window.see_colour([51, 0, 0]);
    window.press(Modifiers::COMMAND, Key::S);
    window.see_colour([51, 0, 255]);
}

#[test]
fn a_change_from_outside_waits_for_a_choice_and_the_loser_is_kept() {
    let mut window = Window::open(Some(FLAT));
    let theirs = FLAT.replace("0.2", "0.4");
    window.jump(8, 1);
    window.type_text("// mine");
    window.save(&theirs);
    window.see("Another program changed this file");
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(window.on_disk(), theirs);
    window.click("Load the file");
    window.see_colour([102, 0, 0]);
    assert_eq!(
        std::fs::read_to_string(window.folder.path().join("a.frag.backup-1")).unwrap(),
        format!("{FLAT}// mine")
    );
}

#[test]
fn find_and_replace_changes_every_match() {
    let mut window = Window::open(Some(FLAT));
    window.press(Modifiers::COMMAND, Key::F);
    window.type_text("GREEN");
    window.see("1 of 2");
    window.fill("Replace with", "lime");
    window.click("Replace all");
    assert_eq!(window.session().editor.active().unwrap().text(), FLAT.replace("green", "lime"));
}

#[test]
fn lights_handles_and_objects_can_be_dragged_and_keyframed() {
    let mut window = Window::open(Some(LIT));
    window.resize(vec2(2000.0, 1000.0));
    let value = |window: &mut Window, path: &str| {
        let frame = &window.session().results.display.as_ref().unwrap().shown.frame;
        Numbers(
            frame.surfaces().draws[0].values
                [frame.wiring.program.interface.uniforms.iter().position(|uniform| uniform.path == path).unwrap()]
            .clone(),
        )
        .vec3()
    };
    let position = value(&mut window, "lightPosition");
    let toward_sun = value(&mut window, "sunDirection");
    window.drag("Point light 2", vec2(0.0, 150.0));
    window.wait("the lamp to sink", |window| value(window, "lightPosition").y < position.y - 0.1);
    window.drag("Directional light 1", vec2(250.0, 0.0));
    window.wait("the sun to move right", |window| value(window, "sunDirection").x > toward_sun.x + 0.2);

    window.click("Binding of wind");
    window.click("Drag it in the preview as a point");
    window.click("Scene");
    window.drag("wind", vec2(-40.0, 0.0));
    window.wait("the point to move left", |window| value(window, "wind").x < 0.95);

    window.click("Direction: from the light");
    assert_eq!(window.scene().conventions.direction, Some(Pointing::FromLight));
    window.wait("the direction to turn round", |window| value(window, "sunDirection").y < 0.0);

    window.click("Keyframe light.0.direction");
    window.fill("Time in seconds", "4");
    window.drag("Directional light 1", vec2(-100.0, 0.0));
    assert_eq!(window.scene().timeline.tracks[0].keys.iter().map(|key| key.time).collect::<Vec<_>>(), [0.0, 4.0]);

    window.click("Lights");
    window.click("Objects");
    window.click("Add an object");
    window.click("Sphere");
    window.harness.get_by_role_and_label(Role::Button, "Scale").click();
    window.drag("Scale Y", vec2(0.0, -50.0));
    let scale = window.scene().objects[1].scale;
    assert!(scale.y > 0.33 && scale.x == 0.3, "{scale}");
}

#[test]
fn clicking_a_pixel_lists_its_values_turn_by_turn() {
    let mut window = Window::open(Some(LIT));
    window.click("Picture");
    window.see("3 turns, last 0.75");
    window.click("Brightness against view angle");
    window.wait("the plot", |window| {
        window.session().results.analysis.as_ref().is_some_and(|analysis| analysis.responses.len() == 1)
    });
    window.click("Freeze");
    window.see("Wipe between the frozen and the live picture");
}

#[test]
fn a_broken_mesh_is_explained_and_the_current_one_stays_until_it_is_mended() {
    let mut window = Window::open(Some(LIT));
    let triangles = |window: &mut Window| {
        window.session().results.display.as_ref().unwrap().shown.frame.surfaces().draws[0].indices.len() / 3
    };
    let mesh = window.folder.path().join("a.obj");
    let before = triangles(&mut window);
    std::fs::write(&mesh, "v 0 0 0\nv 1 0 0\nf 1 2 3\n").unwrap();
    window.act(Action::Open(vec![mesh.clone()]));
    window.act(Action::Show(Pane::Problems));
    window.see("a.obj:3:1: this face names a vertex that does not exist");
    assert_eq!(triangles(&mut window), before);
    std::fs::write(&mesh, "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").unwrap();
    window.wait("the mended mesh", |window| triangles(window) == 1);
}

#[test]
fn a_lesson_starts_in_one_click_checks_itself_and_exports() {
    let mut window = Window::open(None);
    window.click("Start Phong lighting");
    window.see("The check that fails");
    let lesson = window.session().lesson.as_ref().unwrap().lesson.clone();
    let solved = lesson.solution().unwrap().read_text("phongPS.glsl".as_ref(), u64::MAX).unwrap();
    let path = window.folder.path().join("lessons/phong/phongPS.glsl");
    std::fs::write(&path, &solved).unwrap();
    window.see("5 of 5 points");
    window.click("Export the hand-in…");
    window.click("Export");
    window.see("phong.zip");
    window.click("OK");
    assert!(path.with_file_name("phong.zip").is_file());
    window.see("The lesson is complete");
    window.click("Reset this file…");
    window.click("Reset");
    window.see("0 of 5 points");
    assert_eq!(std::fs::read_to_string(path.with_added_extension("backup-1")).unwrap(), solved);
}

#[test]
fn every_control_has_a_name_and_the_layout_is_remembered() {
    let mut window = Window::open(Some(LIT));
    window.session().selection.light = Some(0);
    for (pane, headers) in [
        (Pane::Uniforms, &["Attributes"][..]),
        (Pane::Scene, &["Drawing", "Environment", "Objects"]),
        (Pane::Inspect, &["Brightness against view angle"]),
        (Pane::Timeline, &[]),
    ] {
        window.act(Action::Show(pane));
        headers.iter().for_each(|header| window.click(header));
        let roles = [
            Role::Button,
            Role::Slider,
            Role::SpinButton,
            Role::CheckBox,
            Role::ComboBox,
            Role::ColorWell,
            Role::TextInput,
        ];
        let controls: Vec<_> = window.harness.query_all_by(|node| roles.contains(&node.role())).collect();
        assert!(controls.len() > 15);
        controls.iter().for_each(|control| {
            assert!(control.accesskit_node().label().is_some_and(|label| !label.is_empty()), "{control:?}")
        });
    }
    window.restart();
    assert!(window.state().layout.is_showing(Pane::Timeline));
}

#[test]
fn the_fonts_hold_every_character_of_the_lessons() {
    let mut harness = Harness::new_ui(|ui| theme::install(ui.ctx()));
    harness.run_steps(2);
    for lesson in crate::lesson::built_in() {
        let text: String = format!("{:?}●◆◇↺⋯✔", lesson.manifest).chars().filter(|c| !c.is_ascii()).collect();
        let missing: String = text
            .chars()
            .filter(|c| !harness.ctx.fonts_mut(|fonts| fonts.has_glyph(&egui::FontId::default(), *c)))
            .collect();
        assert_eq!(missing, "", "{}", lesson.manifest.id);
    }
}

#[test]
fn settings_and_drafts_of_the_first_format_still_open() {
    let folder = tempfile::tempdir().unwrap();
    let home = Home(folder.path().to_path_buf());
    std::fs::write(home.0.join("settings.json"), include_str!("../../../tests/samples/v1/settings.json")).unwrap();
    let settings: Settings = home.settings().unwrap();
    assert_eq!(
        (settings.code_size, settings.theme, settings.recent[0].label().as_str()),
        (15.0, egui::ThemePreference::Light, "a.vert + a.frag in course")
    );
    assert_eq!(Layout::new(settings.layout.as_ref()).stored(), Layout::new(None).stored(), "it was never rearranged");
    let rearranged = serde_json::to_string(&settings.layout).unwrap().replace("3.3", "2.5");
    let migrated = Layout::new(Some(&serde_json::from_str(&rearranged).unwrap())).stored();
    let migrated = serde_json::to_string(&migrated).unwrap();
    let without_passes = migrated
        .replace(r#",{"pane":{"pane":"passes","open":true}}"#, "")
        .replace(r#",{"pane":{"pane":"programs","open":false}}"#, "");
    assert!(migrated != without_passes && without_passes == rearranged);
    std::fs::create_dir(home.0.join("drafts")).unwrap();
    std::fs::write(home.0.join("drafts/fdf2e039daa807fd.json"), include_str!("../../../tests/samples/v1/draft.json"))
        .unwrap();
    assert!(cfg!(windows) || home.draft("/course/a.frag".as_ref()).unwrap().text == "// typed\n");
}

#[test]
fn the_language_can_be_overruled_in_the_window_or_the_project_file() {
    let grey = "#version 450\nlayout(location = 0) out vec4 color;\nvoid main() { color = vec4(0.2); }\n";
    let mut window = Window::open(Some(grey));
    let encoded = [124; 3];
    let plain = [51; 3];
    window.see_colour(encoded);
    window.click("Vulkan GLSL");
    window.click("Read as OpenGL GLSL");
    window.see_colour(plain);
    let file = window.folder.path().join(FILE_NAME);
    window.wait("the project file", |_| file.exists());
    let text = std::fs::read_to_string(&file).unwrap();
    assert!(text.contains("dialect = \"opengl\""), "{text}");
    std::fs::write(&file, text.replace("opengl", "vulkan")).unwrap();
    window.see_colour(encoded);
}

#[test]
fn a_missing_macro_is_defined_with_a_click_and_changed_in_a_dialog() {
    let mut window = Window::open(Some(FLAT));
    let text =
        "#version 330\nout vec4 color;\nvoid main() { float all[STEPS]; color = vec4(0.1 * all.length(), 0, 0, 1); }";
    std::fs::write(window.folder.path().join("a.frag"), text).unwrap();
    window.act(Action::Show(Pane::Problems));
    window.click("Define STEPS=4");
    window.see_colour([102, 0, 0]);

    window.act(Action::EditSupplied);
    window.click("Macros");
    window.press(Modifiers::COMMAND, Key::A);
    window.type_text("STEPS=2");
    window.click("Apply");
    window.see_colour([51, 0, 0]);
    let file = window.folder.path().join(FILE_NAME);
    window.wait("the saved macro", |_| std::fs::read_to_string(&file).is_ok_and(|text| text.contains("STEPS=2")));
}

#[test]
fn a_guess_is_marked_and_its_note_leads_to_its_control() {
    let shader = "#version 330\nin vec3 normal, world; out vec4 color; uniform vec3 lightPosition;\n\
        struct Options { int a[20]; bool wlacz; }; uniform Options options;\n\
        void main() { color = vec4(options.wlacz ? dot(normal, normalize(lightPosition - world)) : 0.0); }\n";
    let mut window = Window::open(Some(shader));
    window.act(Action::Show(Pane::Problems));
    window.see("so Surfel set 'options.wlacz' to 1");
    assert!(window.harness.query_all_by_label_contains("options.wlacz is a guess").next().is_none());
    window.click("Go to options.wlacz");
    window.see("options.wlacz is a guess");

    // The panel has scrolled past it.
    window.harness.get_by_label("Work out what names do not say").click_accesskit();
    window.see("every pixel is black");
    assert_eq!(window.scene().bind_by, crate::scene::settings::BindBy::Names);
}

#[test]
fn settings_of_the_second_format_still_open() {
    let folder = tempfile::tempdir().unwrap();
    let home = Home(folder.path().to_path_buf());
    std::fs::write(home.0.join("settings.json"), include_str!("../../../tests/samples/v2/settings.json")).unwrap();
    let settings: Settings = home.settings().unwrap();
    assert_eq!(settings.recent[0].label(), "a.vert + a.frag in course");
    assert_eq!((settings.own_editor.as_str(), settings.lesson_points["phong"]), ("code", 3));
    assert_eq!(Layout::new(settings.layout.as_ref()).stored(), settings.layout);
}

#[test]
fn a_pass_is_added_wired_shown_reloaded_and_undone() {
    let shader =
        |colour: &str| format!("#version 330\nuniform sampler2D tex;\nout vec4 c;\nvoid main() {{ c = {colour}; }}");
    let mut window = Window::open(Some(&shader("0.5 * texture(tex, vec2(0.5))")));
    let other = window.folder.path().join("b.frag");
    std::fs::write(&other, shader("vec4(0.8, 0.4, 0, 1)")).unwrap();
    for label in ["Passes", "Add a pass", "b.frag", "What tex reads in the picture", "pass:b"] {
        window.click(label);
    }
    window.see_colour([102, 51, 0]);
    let program =
        |window: &mut Window| window.session().results.display.as_ref().unwrap().shown.frame.whole.program.clone();
    let before = program(&mut window);

    std::fs::write(&other, shader("vec4(0, 0.4, 0.8, 1)")).unwrap();
    window.see_colour([0, 51, 102]);
    assert!(Arc::ptr_eq(&before, &program(&mut window)), "only the saved pass is compiled");
    std::fs::write(&other, shader("mistake")).unwrap();
    window.wait("the error", |window| window.session().problems().iter().any(|problem| problem.is_error()));
    window.see_colour([0, 51, 102]);
    std::fs::write(&other, shader("vec4(0, 0.4, 0.8, 1)")).unwrap();

    window.click("Show b");
    window.see_colour([0, 102, 204]);
    window.click("The picture");
    window.see_colour([0, 51, 102]);
    while window.session().history.next_undo() == Some("the change from outside in b.frag") {
        window.press(Modifiers::COMMAND, Key::Z);
    }
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.scene().textures.is_empty() && window.scene().passes.len() == 1);
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.scene().passes.is_empty());
}

#[test]
fn a_subroutine_is_chosen_from_a_list_without_compiling() {
    let shader = "#version 400\nout vec4 c; subroutine float Shade(); subroutine uniform Shade shade;\n\
        subroutine(Shade) float dark() { return 0.2; } subroutine(Shade) float light() { return 0.8; }\n\
        void main() { c = vec4(shade()); }";
    let mut window = Window::open(Some(shader));
    let before = window.session().results.program().unwrap().clone();
    window.harness.get_by_role_and_label(Role::ComboBox, "shade").click();
    window.click("light");
    window.see_colour([204; 3]);
    assert!(Arc::ptr_eq(&before, window.session().results.program().unwrap()));
}

#[test]
fn a_buffer_is_read_as_a_table_and_reset() {
    let mut window = Window::open(Some(FLAT));
    let compute = window.folder.path().join("count.comp");
    let text = "#version 430\nlayout(local_size_x = 4) in; buffer Counts { int frames[12]; };\n\
        void main() { frames[gl_GlobalInvocationID.x] += 1000 + int(gl_GlobalInvocationID.x); }";
    std::fs::write(&compute, text).unwrap();
    window.act(Action::Open(vec![compute]));
    window.act(Action::Show(Pane::Passes));
    window.wait("a few frames", |window| window.session().results.frame().is_some_and(|frame| frame.number > 2));
    window.act(Action::Pause);
    window.click("Reset Counts");
    window.see("1007");
    window.click("Next in Counts");
    window.see("1011");
}
