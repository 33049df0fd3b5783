//! Lessons: packs, checking, diagnosis, export and grading. It knows no window.

pub mod checker;
pub mod compare;
pub mod edition;
pub mod export;
pub mod grade;
mod hand_in;
pub mod manifest;
pub mod report;
pub mod variant;
pub mod verify;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};

use self::manifest::Manifest;
use crate::limits;
use crate::problem::{Problem, Result, nearest};
use crate::project::{self, LessonLink, Project, document, save};
use crate::source::files::{file_name, tidy};
use crate::source::text::decode_with_form;
use crate::source::{Files, Stages};

static TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/templates");
/// In teaching order.
const BUILT_IN: [&str; 10] = [
    "first-steps",
    "phong",
    "light-types",
    "normals",
    "many-lights",
    "materials",
    "brdf",
    "indirect-light",
    "physically-based",
    "phong-wgsl",
];
/// Where a student's folder keeps its copy of a student edition.
const PACK_COPY: &str = ".lesson";

#[derive(Debug)]
pub struct Lesson {
    pub manifest: Manifest,
    /// The whole lesson, by paths within its folder.
    files: Files,
    /// Absent for a built-in lesson.
    folder: Option<PathBuf>,
}

pub fn embedded(folder: &Dir) -> Files {
    let (mut files, mut pending) = (Files::in_memory(), vec![folder]);
    while let Some(next) = pending.pop() {
        next.files().for_each(|file| {
            files.insert(file.path().strip_prefix(folder.path()).unwrap_or(file.path()), file.contents())
        });
        pending.extend(next.dirs());
    }
    files
}

pub fn built_in() -> &'static [Arc<Lesson>] {
    static ALL: LazyLock<Vec<Arc<Lesson>>> = LazyLock::new(|| {
        let load = |folder| {
            Arc::new(Lesson::new(embedded(folder), None).expect("the built-in lessons are verified by the tests"))
        };
        BUILT_IN.iter().filter_map(|id| TEMPLATES.get_dir(id)).map(load).collect()
    });
    &ALL
}

/// A pack is one lesson's folder, or a folder of them.
pub fn read_pack(folder: &Path) -> Result<Vec<Arc<Lesson>>> {
    let disk = Files::on_disk();
    let is_lesson = |folder: &PathBuf| disk.exists(&folder.join(manifest::FILE_NAME));
    let folder =
        if file_name(folder) == manifest::FILE_NAME { crate::source::files::folder_of(folder) } else { folder }
            .to_path_buf();
    let folders: Vec<PathBuf> = if is_lesson(&folder) {
        vec![folder.clone()]
    } else {
        disk.list(&folder).into_iter().filter(is_lesson).collect()
    };
    if folders.is_empty() {
        return Err(Problem::input(
            folder,
            format!("there is no {} in this folder, or in the folders just below it", manifest::FILE_NAME),
        ));
    }
    folders.into_iter().map(|folder| Ok(Arc::new(Lesson::new(hand_in::read_folder(&folder)?, Some(folder))?))).collect()
}

pub fn by_id(id: &str, lessons: &[Arc<Lesson>]) -> Result<Arc<Lesson>> {
    lessons.iter().find(|lesson| lesson.manifest.id == id).cloned().ok_or_else(|| {
        let guess = nearest(id, lessons.iter().map(|lesson| lesson.manifest.id.as_str()), 3)
            .first()
            .map(|guess| format!("Did you mean '{guess}'?"));
        let hint = guess.unwrap_or_else(|| {
            "'surfel lessons' lists them. For a teacher's own lesson, give its folder with --pack.".to_owned()
        });
        Problem::general(format!("there is no lesson called '{id}'")).with_hint(hint)
    })
}

/// The lesson that a student's own project is for.
pub fn of_project(project: &Project) -> Option<Result<Arc<Lesson>>> {
    let link = project.lesson.as_ref()?;
    Some(match &link.pack {
        Some(pack) => read_pack(&project.folder().join(pack)).and_then(|lessons| by_id(&link.id, &lessons)),
        None => by_id(&link.id, built_in()),
    })
}

impl Lesson {
    fn new(files: Files, folder: Option<PathBuf>) -> Result<Self> {
        let path = folder.clone().unwrap_or_default().join(manifest::FILE_NAME);
        let (text, form) = decode_with_form(&files.read(manifest::FILE_NAME.as_ref(), limits::PROJECT_BYTES)?);
        let is_garbled = |line: &&str| form.is_legacy() && !line.is_ascii() && !line.trim_start().starts_with('#');
        if let Some(line) = text.lines().find(is_garbled) {
            let message =
                "this text is in an unknown code page, so students may see wrong letters; save the file as UTF-8";
            return Err(Problem::input(path, message).at_offset(&text, text.find(line).unwrap_or(0)));
        }
        let manifest: Manifest = document::parse(&path, &text, manifest::VERSION)?;
        manifest.scene.check().map_err(|(key, reason)| document::at_key(&path, &text, key, reason))?;
        let lesson = Self { manifest, files, folder };
        if let Some(name) = [&lesson.manifest.vertex, &lesson.manifest.fragment]
            .into_iter()
            .find(|name| !lesson.part("template").exists(name.as_ref()))
        {
            return Err(lesson.fault("", name, format!("the file 'template/{name}' is missing")));
        }
        for step in &lesson.manifest.steps {
            if step.checks.is_empty() {
                return Err(lesson.fault(&step.id, "", format!("the step '{}' has no checks", step.id)));
            }
            for check in &step.checks {
                check.scene(&lesson.manifest.scene).map_err(|reason| {
                    lesson.fault(&step.id, &check.name, format!("in the check '{}': {reason}", check.name))
                })?;
            }
        }
        Ok(lesson)
    }

    /// A problem in the manifest, where `near` stands in quotes within a step. Either may be empty.
    fn fault(&self, step: &str, near: &str, message: String) -> Problem {
        let text = self.files.read_text(manifest::FILE_NAME.as_ref(), limits::PROJECT_BYTES).unwrap_or_default();
        let path = self.folder.clone().unwrap_or_else(|| PathBuf::from(&self.manifest.id)).join(manifest::FILE_NAME);
        let start = text.find(&format!("id = \"{step}\"")).unwrap_or(0);
        Problem::input(path, message).at_offset(
            &text,
            start + text[start..].find(&format!("\"{near}\"")).filter(|_| !near.is_empty()).unwrap_or(0),
        )
    }

    /// The files of one of its folders.
    fn part(&self, folder: &str) -> Files {
        let mut files = Files::in_memory();
        self.files
            .held()
            .filter_map(|(path, bytes)| Some((path.strip_prefix(folder).ok()?, bytes)))
            .for_each(|(path, bytes)| files.insert(path, bytes));
        files
    }

    pub fn template(&self) -> Files {
        self.part("template")
    }

    pub fn is_student_edition(&self) -> bool {
        self.files.exists(edition::EXPECTED.as_ref())
    }

    pub fn max_points(&self) -> u32 {
        self.manifest.steps.iter().fold(0, |sum, step| step.points.saturating_add(sum))
    }

    pub fn stages(&self, folder: &Path) -> Stages {
        let [vertex, fragment] =
            [&self.manifest.vertex, &self.manifest.fragment].map(|name| Some(tidy(&folder.join(name))));
        Stages { vertex, fragment }
    }

    pub fn project(&self, folder: &Path) -> Project {
        let pack = self
            .folder
            .as_ref()
            .map(|pack| if self.is_student_edition() { PACK_COPY.to_owned() } else { project::relative(pack, folder) });
        Project {
            file: folder.join(project::FILE_NAME),
            stages: self.stages(folder),
            dialect: self.manifest.dialect,
            lesson: Some(LessonLink { id: self.manifest.id.clone(), pack }),
            scene: self.manifest.scene.clone(),
            notes: Vec::new(),
        }
    }

    /// Copies the template or the solution into a student's folder. Nothing there is overwritten.
    pub fn start(&self, folder: &Path, solved: bool) -> Result<Project> {
        let mut files = if solved { self.solution()? } else { self.template() };
        let project = self.project(folder);
        files.insert(project::FILE_NAME, project.text().as_bytes());
        if self.is_student_edition() {
            self.files.held().for_each(|(path, bytes)| files.insert(Path::new(PACK_COPY).join(path), bytes));
        }
        save::new_files(folder, &files).map(|()| project)
    }

    /// Puts one file back to the template, and returns where its old bytes went.
    pub fn reset(&self, folder: &Path, name: &Path) -> Result<Option<PathBuf>> {
        let (fresh, path) = (self.template().read(name, limits::SOURCE_BYTES)?, folder.join(name));
        let backup = if path.exists() {
            Some(save::backup(&path, &Files::on_disk().read(&path, limits::HAND_IN_BYTES)?)?)
        } else {
            None
        };
        save::with_folders(&path, &fresh).map(|()| backup)
    }
}
