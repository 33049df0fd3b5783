//! Running the program as a user would, in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbImage;
use serde_json::Value;

pub struct Folder(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}\n{}", self.out, self.err))
    }
}

pub fn surfel(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_surfel"));
    command.current_dir(folder);
    command
}

pub fn run(command: &mut Command) -> Ran {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}; scripts/test installs what the tests need"));
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        status: output.status.code().expect("it was not killed"),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The arguments are split at white space.
    pub fn run(&self, arguments: &str) -> Ran {
        run(surfel(self.0.path()).args(arguments.split_whitespace()))
    }

    #[track_caller]
    pub fn render(&self, arguments: &str) -> RgbImage {
        self.run(&format!("render -o out.png {arguments}")).expect(0);
        image::open(self.path("out.png")).unwrap().to_rgb8()
    }
}

pub fn numbers(value: &Value) -> Vec<f32> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap() as f32).collect()
}

/// The ray through a pixel's centre, for the command line's camera: it looks at the origin over 45°.
pub fn ray(eye: glam::Vec3, pixel: (u32, u32), size: (u32, u32)) -> glam::Vec3 {
    let back = eye.normalize();
    let right = glam::Vec3::Y.cross(back).normalize();
    let offset =
        |at: u32, length: u32| (2.0 * at as f32 + 1.0 - length as f32) / size.1 as f32 * 22.5f32.to_radians().tan();
    right * offset(pixel.0, size.0) - back.cross(right) * offset(pixel.1, size.1) - back
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The share of pixels within 3/255 in every channel.
pub fn agreement(a: &RgbImage, b: &RgbImage) -> f32 {
    assert_eq!(a.dimensions(), b.dimensions());
    let alike = a.pixels().zip(b.pixels()).filter(|(a, b)| (0..3).all(|channel| a[channel].abs_diff(b[channel]) <= 3));
    alike.count() as f32 / a.pixels().len() as f32
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A fragment shader whose `main` holds `body`, which starts on line 5.
pub fn fragment(declarations: &str, body: &str) -> String {
    format!("#version 330 core\nout vec4 color;\n{declarations}\nvoid main() {{\n{body}\n}}\n")
}
