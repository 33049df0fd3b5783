//! Keys and text for the active document, and the completion list that they drive.

use eframe::egui::{self, Area, Event, Frame, ImeEvent, Key, Order, Rect, RichText, Ui};

use super::Editor;
use super::assist::Offer;
use crate::source::lexer::is_word_character;

#[derive(Default)]
pub struct Completion {
    offers: Vec<Offer>,
    /// Enter takes an offer only once the arrows have picked one, so that it never steals a new line.
    picked: Option<usize>,
}

impl Editor {
    pub(super) fn take_keys(&mut self, ui: &Ui) {
        for event in ui.input(|input| input.events.clone()) {
            let document = &mut self.documents[self.active];
            match event {
                Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
                    document.insert(&text);
                    let word = document.word_at(document.selection.cursor);
                    let after_dot = document.text()[..word.start].ends_with('.');
                    let goes_on =
                        text == "." || (text.chars().all(is_word_character) && (after_dot || word.len() >= 2));
                    self.column = None;
                    self.offer(goes_on);
                }
                Event::Paste(text) => document.insert(&text),
                Event::Copy | Event::Cut => {
                    ui.ctx().copy_text(document.text()[document.clipboard_range()].to_owned());
                    if event == Event::Cut {
                        document.replace(document.clipboard_range(), "");
                    }
                }
                Event::Key { key, pressed: true, modifiers, .. } if !self.steer_completion(key) => {
                    let handled = self.documents[self.active].press(key, modifiers, &mut self.column);
                    if handled {
                        self.offer(false);
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn offer(&mut self, wanted: bool) {
        self.completion =
            Completion { offers: if wanted { self.assistant().offers() } else { Vec::new() }, picked: None };
    }

    /// Returns whether the list used the key.
    fn steer_completion(&mut self, key: Key) -> bool {
        let Completion { offers, picked } = &mut self.completion;
        match (key, *picked) {
            _ if offers.is_empty() => return false,
            (Key::ArrowDown, _) => *picked = Some((picked.unwrap_or(0) + 1) % offers.len()),
            (Key::ArrowUp, _) => *picked = Some((picked.unwrap_or(0) + offers.len() - 1) % offers.len()),
            (Key::Tab, picked) | (Key::Enter, picked @ Some(_)) => self.accept(picked.unwrap_or(0)),
            (Key::Escape, _) => self.offer(false),
            _ => return false,
        }
        true
    }

    fn accept(&mut self, index: usize) {
        let (offers, document) = (std::mem::take(&mut self.completion).offers, &mut self.documents[self.active]);
        let cursor = document.selection.cursor;
        document.replace(document.word_at(cursor).start..cursor, &offers[index].word);
    }

    pub(super) fn show_completion(&mut self, ui: &Ui, cursor: Rect) {
        if self.completion.offers.is_empty() {
            return;
        }
        let mut clicked = None;
        let area = Area::new(egui::Id::unique("completion"))
            .order(Order::Foreground)
            .fixed_pos(cursor.left_bottom())
            .fade_in(false);
        area.show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                for (index, offer) in self.completion.offers.iter().enumerate() {
                    ui.horizontal(|ui| {
                        let row = ui.selectable_label(
                            self.completion.picked.unwrap_or(0) == index,
                            RichText::new(&offer.word).monospace(),
                        );
                        clicked = clicked.or(row.clicked().then_some(index));
                        ui.weak(&offer.detail);
                    });
                }
                ui.weak("Tab completes");
            })
        });
        if let Some(index) = clicked {
            self.accept(index);
            self.wants_focus = true;
        }
    }
}

impl Completion {
    pub fn offers_nothing(&self) -> bool {
        self.offers.is_empty()
    }
}
