//! A new file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

/// Unlike `fs::canonicalize`, this also follows a link to a file that is yet to be made.
pub(super) fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file in the making, which is removed unless it is published. Where the system allows it has no name,
/// so that even a killed process leaves nothing behind.
pub(super) struct Draft {
    pub file: File,
    name: Option<PathBuf>,
}

impl Draft {
    pub fn beside(destination: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder_of(destination)) {
            return Ok(Self { file, name: None });
        }
        let (file, name) = with_spare_name(destination, |name| File::create_new(name))?;
        Ok(Self { file, name: Some(name) })
    }

    /// For a draft that will not be published, and may be in a folder that others can read.
    pub fn keep_private(&self) {
        // Some file systems have no permissions to set.
        #[cfg(unix)]
        let _ = self.file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600));
    }

    pub fn publish(mut self, destination: &Path) -> io::Result<()> {
        #[cfg(target_os = "linux")]
        if self.name.is_none() {
            match unnamed::link(&self.file, destination) {
                // A link cannot take the place of a file, but a rename can.
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    self.name = Some(with_spare_name(destination, |name| unnamed::link(&self.file, name))?.1);
                }
                linked => return linked,
            }
        }
        if let Some(name) = &self.name {
            fs::rename(name, destination)?;
        }
        self.name = None;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            _ = fs::remove_file(name);
        }
    }
}

/// Calls `create` with hidden names beside `destination` until one is not taken.
fn with_spare_name<T>(
    destination: &Path,
    create: impl Fn(&Path) -> io::Result<T>,
) -> io::Result<(T, PathBuf)> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    loop {
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = folder_of(destination).join(format!(".truecurve-{}-{count}.tmp", std::process::id()));
        match create(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((created?, name)),
        }
    }
}

#[cfg(target_os = "linux")]
pub(super) mod unnamed {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    /// `None` where the file system has no unnamed files, or there is no `/proc` to name one through.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> std::io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}
