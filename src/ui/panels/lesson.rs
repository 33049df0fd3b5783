//! A lesson's steps, each with its verdict, its text and its hints.

use std::sync::Arc;

use eframe::egui::{
    self, Align2, Button, CollapsingHeader, Color32, ProgressBar, RichText, TextureHandle, Ui, Vec2, vec2,
};

use crate::compile::Program;
use crate::lesson::Lesson;
use crate::lesson::checker::{Finding, Verdict, points};
use crate::problem::Problem;
use crate::ui::actions::Action;
use crate::ui::layout::Pane;
use crate::ui::markup;
use crate::ui::theme::Palette;
use crate::ui::widgets::{self, banner, caption, paint_picture};

#[derive(Clone, Copy, PartialEq)]
enum Comparison {
    SideBySide,
    Wipe,
    Difference,
}

pub struct LessonView {
    pub lesson: Arc<Lesson>,
    /// The program that the verdicts are of.
    checked: Option<Arc<Program>>,
    verdicts: Vec<Verdict>,
    /// For each failed step: the student's picture, the target, and their difference.
    pictures: Vec<Option<[TextureHandle; 3]>>,
    open_step: Option<usize>,
    /// Whether the open step has yet to be scrolled to.
    just_opened: bool,
    hints_shown: Vec<usize>,
    comparison: Comparison,
    wipe: f32,
}

impl LessonView {
    pub fn new(lesson: Arc<Lesson>) -> Self {
        let hints_shown = vec![0; lesson.manifest.steps.len()];
        Self {
            lesson,
            checked: None,
            verdicts: Vec::new(),
            pictures: Vec::new(),
            open_step: Some(0),
            just_opened: false,
            hints_shown,
            comparison: Comparison::SideBySide,
            wipe: 0.5,
        }
    }

    pub fn take(&mut self, context: &egui::Context, program: Arc<Program>, verdicts: &[Verdict]) {
        if self.checked.replace(program).is_none() && self.open_step == Some(0) {
            self.open_step = verdicts.iter().position(|verdict| !verdict.passed());
        }
        let pictures = |verdict: &Verdict| {
            verdict.evidence.as_ref().map(|shown| {
                [&shown.found, &shown.wanted, &shown.difference].map(|picture| widgets::texture(context, picture))
            })
        };
        (self.pictures, self.verdicts) = (verdicts.iter().map(pictures).collect(), verdicts.to_vec());
    }

    fn passed(&self, step: usize) -> bool {
        self.verdicts.get(step).is_some_and(Verdict::passed)
    }

    pub fn unfinished(&self) -> Option<String> {
        let steps = self.lesson.manifest.steps.iter().enumerate().filter(|(index, _)| !self.passed(*index));
        let titles: Vec<String> =
            steps.map(|(_, step)| format!("{}{}", step.title, if step.bonus { " (bonus)" } else { "" })).collect();
        (!titles.is_empty()).then(|| format!("Not finished yet: {}.", titles.join("; ")))
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        program: Option<&Arc<Program>>,
        stale: Option<&Problem>,
        actions: &mut Vec<Action>,
    ) {
        let (lesson, palette) = (self.lesson.clone(), Palette::of_ui(ui));
        let (earned, most) = (points(&lesson, &self.verdicts), lesson.max_points());
        let checking =
            program.is_some_and(|program| !self.checked.as_ref().is_some_and(|checked| Arc::ptr_eq(checked, program)));
        ui.heading(&lesson.manifest.title);
        let state = if stale.is_some() {
            ", until the error is fixed"
        } else if checking {
            ", checking…"
        } else {
            ""
        };
        let score = if stale.is_some() { 0 } else { earned };
        ui.add(
            ProgressBar::new(score as f32 / most.max(1) as f32)
                .fill(palette.success.gamma_multiply(if score == 0 { 0.0 } else { 0.45 }))
                .text(format!("{score} of {most} points{state}")),
        );
        if score == most {
            let next = banner(
                ui,
                palette.success,
                "Every step has passed. The lesson is complete.",
                &["Export…", "Choose another lesson"],
            );
            actions.extend(next.map(|button| if button == 0 { Action::Export } else { Action::Show(Pane::Gallery) }));
        }
        CollapsingHeader::new("About this lesson")
            .id_salt(&lesson.manifest.id)
            .default_open(true)
            .show_unindented(ui, |ui| markup::show(ui, &lesson.manifest.introduction));
        for (index, step) in lesson.manifest.steps.iter().enumerate() {
            let (mark, colour) = if self.passed(index) && stale.is_some() {
                ("on hold", palette.warning)
            } else if self.passed(index) {
                ("passed", palette.success)
            } else {
                ("not yet", ui.visuals().weak_text_color())
            };
            let title = format!("{}. {}{}", index + 1, step.title, if step.bonus { " (bonus)" } else { "" });
            let button = Button::new(title)
                .right_text(RichText::new(mark).color(colour))
                .truncate()
                .min_size(vec2(ui.available_width(), 24.0));
            let header = ui.add(button).accessible_name(format!("Step {}, {}: {mark}", index + 1, step.title));
            if self.open_step == Some(index) && std::mem::take(&mut self.just_opened) {
                header.scroll_to_me(Some(egui::Align::TOP));
            }
            if header.clicked() {
                self.open(Some(index).filter(|_| self.open_step != Some(index)), actions);
            }
            if self.open_step == Some(index) {
                self.step(ui, index, stale, actions);
            }
        }
        ui.add_space(6.0);
        ui.horizontal_wrapped(|ui| {
            actions.extend(ui.button("Export the hand-in…").clicked().then_some(Action::Export));
            let reset = ui
                .button("Reset this file…")
                .on_hover_text("Puts the editor's file back to the template, and keeps your version as a backup");
            actions.extend(reset.clicked().then_some(Action::AskToResetFile));
        });
    }

    fn open(&mut self, step: Option<usize>, actions: &mut Vec<Action>) {
        (self.open_step, self.just_opened) = (step, true);
        actions.extend(step.map(Action::JumpToStep));
    }

    fn step(&mut self, ui: &mut Ui, index: usize, stale: Option<&Problem>, actions: &mut Vec<Action>) {
        let (lesson, palette) = (self.lesson.clone(), Palette::of_ui(ui));
        let (step, next) =
            (&lesson.manifest.steps[index], Some(index + 1).filter(|next| *next < lesson.manifest.steps.len()));
        match self.verdicts.get(index).filter(|_| stale.is_none()) {
            Some(verdict) if verdict.passed() => {
                let earned = format!("Passed: {} point{}.", step.points, if step.points == 1 { "" } else { "s" });
                if banner(ui, palette.success, &earned, if next.is_some() { &["Next step"] } else { &[] }).is_some() {
                    self.open(next, actions);
                }
            }
            Some(Verdict { finding: Finding::NotStarted(_), .. }) | None => {}
            Some(verdict) => _ = banner(ui, palette.warning, &verdict.message, &[]),
        }
        markup::show(ui, &step.text);
        for (number, hint) in step.hints.iter().enumerate().take(self.hints_shown[index]) {
            markup::show(ui, &format!("**Hint {}.** {hint}", number + 1));
        }
        ui.horizontal_wrapped(|ui| {
            actions.extend(ui.button("Go to the code").clicked().then_some(Action::JumpToStep(index)));
            let shown = &mut self.hints_shown[index];
            if *shown < step.hints.len()
                && ui.button(format!("Show hint {} of {}", *shown + 1, step.hints.len())).clicked()
            {
                *shown += 1;
            }
        });
        if let Some((evidence, pictures)) = self
            .verdicts
            .get(index)
            .and_then(|verdict| verdict.evidence.clone())
            .zip(self.pictures.get(index).cloned().flatten())
        {
            ui.weak(format!("The check that fails: {}.", evidence.scene));
            // Said again, because a long step's top is out of view from here.
            if let Verdict { finding: Finding::Mistake(_) | Finding::Differs(_), message, .. } = &self.verdicts[index] {
                ui.colored_label(palette.warning, format!("Here: {}", message.replace('`', "")));
            }
            self.compare(ui, &pictures);
        }
        ui.add_space(6.0);
    }

    fn compare(&mut self, ui: &mut Ui, [found, wanted, difference]: &[TextureHandle; 3]) {
        ui.horizontal(|ui| {
            for (comparison, label) in [
                (Comparison::SideBySide, "Side by side"),
                (Comparison::Wipe, "Wipe"),
                (Comparison::Difference, "Difference"),
            ] {
                ui.selectable_value(&mut self.comparison, comparison, label);
            }
        });
        let side = ((ui.available_width() - 4.0) / 2.0).min(200.0);
        let (_, whole) = ui.allocate_space(if self.comparison == Comparison::SideBySide {
            vec2(2.0 * side + 4.0, side)
        } else {
            Vec2::splat(1.5 * side)
        });
        match self.comparison {
            Comparison::SideBySide => {
                paint_picture(ui, found, whole.with_max_x(whole.left() + side), 0.0, 1.0);
                paint_picture(ui, wanted, whole.with_min_x(whole.right() - side), 0.0, 1.0);
            }
            Comparison::Wipe => {
                paint_picture(ui, found, whole, 0.0, self.wipe);
                paint_picture(ui, wanted, whole, self.wipe, 1.0);
                widgets::wipe(ui, "Wipe between your picture and the target", whole, &mut self.wipe);
            }
            Comparison::Difference => {
                paint_picture(ui, difference, whole, 0.0, 1.0);
                ui.weak(
                    "Grey is right, red too bright, and blue too dark. Yellow is a wrong outline, and magenta NaN.",
                );
                return;
            }
        }
        caption(ui, whole.left_top(), Align2::LEFT_TOP, "Yours", Color32::WHITE);
        caption(ui, whole.right_top(), Align2::RIGHT_TOP, "Target", Color32::WHITE);
    }
}
