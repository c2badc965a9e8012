//! The command, run as a user runs it.

mod batch;
mod flags;
mod formats;
#[cfg(target_os = "linux")]
mod hostile;
mod outputs;
#[cfg(target_os = "linux")]
mod pressure;
#[cfg(target_os = "linux")]
mod system_fonts;
mod text;

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const TRUECURVE: &str = env!("CARGO_BIN_EXE_truecurve");
/// 20 by 10, with a red left half.
const FLAG: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"><rect width="10" height="10" fill="red"/></svg>"#;
const RED: [u8; 4] = [255, 0, 0, 255];

/// A folder to run in, holding `flag.svg`.
struct Folder(TempDir);

struct Outcome {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

#[derive(Debug, PartialEq)]
struct Picture {
    size: (u32, u32),
    pixels: Vec<[u8; 4]>,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("flag.svg", FLAG);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(TRUECURVE);
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    #[track_caller]
    fn draw(&self, arguments: &str) -> Picture {
        Picture::decode(&self.run(&format!("{arguments} -c")).succeeds())
    }

    #[track_caller]
    fn picture(&self, name: &str) -> Picture {
        Picture::decode(&fs::read(self.path(name)).unwrap())
    }
}

impl Outcome {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn succeeds(self) -> Vec<u8> {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    fn ends(&self, status: i32, saying: &str) {
        assert!(
            self.status == Some(status) && self.stderr.contains(saying),
            "{saying}: {:?} {}",
            self.status,
            self.stderr
        );
    }
}

impl Picture {
    fn decode(file: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
        let mut reader = decoder.read_info().unwrap();
        let mut data = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut data).unwrap();
        Self { size: (frame.width, frame.height), pixels: data.as_chunks().0.to_vec() }
    }

    fn at(&self, x: u32, y: u32) -> [u8; 4] {
        self.pixels[(y * self.size.0 + x) as usize]
    }
}
