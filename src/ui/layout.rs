//! The docked panels, and their stored form.

use eframe::egui::{self, Ui};
use egui_tiles::{Container, Linear, LinearDir, Tabs, Tile, TileId, Tiles, Tree};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pane {
    Preview,
    Editor,
    Problems,
    Uniforms,
    Scene,
    Inspect,
    Timeline,
    Lesson,
    Gallery,
}

impl Pane {
    pub const ALL: [Self; 9] = [
        Self::Preview,
        Self::Editor,
        Self::Problems,
        Self::Uniforms,
        Self::Scene,
        Self::Inspect,
        Self::Timeline,
        Self::Lesson,
        Self::Gallery,
    ];

    pub fn title(self) -> String {
        if self == Self::Gallery { "All lessons".to_owned() } else { format!("{self:?}") }
    }
}

/// Our own form of the layout, so that stored settings do not depend on the docking library's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Dock {
    Pane {
        pane: Pane,
        open: bool,
    },
    Tabs {
        tabs: Vec<Dock>,
        active: usize,
    },
    /// Each with its share of the space.
    Row(Vec<(f32, Dock)>),
    Column(Vec<(f32, Dock)>),
}

impl Default for Dock {
    fn default() -> Self {
        let tabs = |panes: &[Pane]| Self::Tabs {
            tabs: panes.iter().map(|pane| Self::Pane { pane: *pane, open: *pane != Pane::Lesson }).collect(),
            active: 0,
        };
        Self::Row(vec![
            (0.95, tabs(&[Pane::Lesson, Pane::Gallery])),
            (1.55, Self::Column(vec![(3.3, tabs(&[Pane::Editor])), (1.0, tabs(&[Pane::Problems]))])),
            (
                1.55,
                Self::Column(vec![
                    (1.45, tabs(&[Pane::Preview])),
                    (1.0, tabs(&[Pane::Uniforms, Pane::Scene, Pane::Inspect, Pane::Timeline])),
                ]),
            ),
        ])
    }
}

pub struct Layout(Tree<Pane>);

fn build(dock: &Dock, tiles: &mut Tiles<Pane>) -> TileId {
    match dock {
        Dock::Pane { pane, open } => {
            let id = tiles.insert_pane(*pane);
            tiles.set_visible(id, *open);
            id
        }
        Dock::Tabs { tabs, active } => {
            let mut tabs = Tabs::new(tabs.iter().map(|tab| build(tab, tiles)).collect());
            tabs.active = tabs.children.get(*active).copied();
            tiles.insert_container(tabs)
        }
        Dock::Row(parts) | Dock::Column(parts) => {
            let direction = if matches!(dock, Dock::Row(_)) { LinearDir::Horizontal } else { LinearDir::Vertical };
            let mut linear = Linear::new(direction, parts.iter().map(|(_, part)| build(part, tiles)).collect());
            linear
                .children
                .iter()
                .zip(parts)
                .for_each(|(child, (share, _))| linear.shares.set_share(*child, share.max(0.01)));
            tiles.insert_container(linear)
        }
    }
}

impl Layout {
    /// A stored layout that lacks a panel is replaced by the first one.
    pub fn new(dock: Option<&Dock>) -> Self {
        let mut tiles = Tiles::default();
        let root = build(dock.unwrap_or(&Dock::default()), &mut tiles);
        if Pane::ALL.iter().all(|pane| tiles.find_pane(pane).is_some()) {
            Self(Tree::new(egui::Id::unique("panels"), root, tiles))
        } else {
            Self::new(None)
        }
    }

    pub fn stored(&self) -> Option<Dock> {
        self.0.root().and_then(|root| self.dock(root))
    }

    fn dock(&self, id: TileId) -> Option<Dock> {
        Some(match self.0.tiles.get(id)? {
            Tile::Pane(pane) => Dock::Pane { pane: *pane, open: self.0.is_visible(id) },
            Tile::Container(Container::Linear(linear)) => {
                let parts = linear
                    .children
                    .iter()
                    .filter_map(|child| Some((linear.shares[*child], self.dock(*child)?)))
                    .collect();
                if linear.dir == LinearDir::Horizontal { Dock::Row(parts) } else { Dock::Column(parts) }
            }
            Tile::Container(container) => Dock::Tabs {
                tabs: container.children().filter_map(|child| self.dock(*child)).collect(),
                active: container
                    .children()
                    .position(|child| matches!(container, Container::Tabs(tabs) if tabs.is_active(*child)))
                    .unwrap_or(0),
            },
        })
    }

    pub fn set_open(&mut self, pane: Pane, open: bool) {
        self.0.tiles.find_pane(&pane).into_iter().for_each(|id| self.0.set_visible(id, open));
        if open {
            self.0.make_active(|_, tile| matches!(tile, Tile::Pane(found) if *found == pane));
        }
    }

    pub fn is_showing(&self, pane: Pane) -> bool {
        self.0.tiles.find_pane(&pane).is_some_and(|id| self.0.active_tiles().contains(&id))
    }

    /// A container whose panels are all closed gives up its space.
    fn hide_empty(&mut self, id: TileId) -> bool {
        let Some(children) = self.0.tiles.get_container(id).map(Container::children_vec) else {
            return self.0.is_visible(id);
        };
        let open = children.into_iter().filter(|child| self.hide_empty(*child)).count() > 0;
        self.0.set_visible(id, open);
        open
    }

    pub fn show(&mut self, ui: &mut Ui, title: &dyn Fn(Pane) -> String, contents: &mut dyn FnMut(&mut Ui, Pane)) {
        self.0.root().into_iter().for_each(|root| _ = self.hide_empty(root));
        self.0.ui(&mut Behaviour { title, contents }, ui);
    }
}

struct Behaviour<'a> {
    title: &'a dyn Fn(Pane) -> String,
    contents: &'a mut dyn FnMut(&mut Ui, Pane),
}

impl egui_tiles::Behavior<Pane> for Behaviour<'_> {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, pane: &mut Pane) -> egui_tiles::UiResponse {
        ui.shrink_clip_rect(ui.max_rect());
        if matches!(pane, Pane::Preview | Pane::Editor) {
            (self.contents)(ui, *pane);
        } else {
            let area = egui::ScrollArea::vertical().id_salt(*pane).auto_shrink(false);
            area.show(ui, |ui| egui::Frame::new().inner_margin(8.0).show(ui, |ui| (self.contents)(ui, *pane)));
        }
        egui_tiles::UiResponse::None
    }

    fn tab_title_for_pane(&mut self, pane: &Pane) -> egui::WidgetText {
        (self.title)(*pane).into()
    }

    fn is_tab_closable(&self, tiles: &Tiles<Pane>, id: TileId) -> bool {
        matches!(tiles.get_pane(&id), Some(Pane::Editor | Pane::Lesson | Pane::Gallery))
    }

    /// A closed panel is only hidden, so that it comes back where it was.
    fn on_tab_close(&mut self, tiles: &mut Tiles<Pane>, id: TileId) -> bool {
        tiles.set_visible(id, false);
        false
    }

    fn gap_width(&self, _: &egui::Style) -> f32 {
        2.0
    }

    fn simplification_options(&self) -> egui_tiles::SimplificationOptions {
        egui_tiles::SimplificationOptions { all_panes_must_have_tabs: true, ..Default::default() }
    }
}
