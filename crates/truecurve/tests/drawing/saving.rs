//! What is at a path after a picture is saved there.

use std::fs;
use truecurve::{Error, Pixmap};

#[test]
fn saving_makes_or_replaces_one_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    for side in [300, 2] {
        let pixmap = Pixmap::new(side, side).unwrap();
        pixmap.save_png(&path).unwrap();
        assert_eq!(fs::read(&path).unwrap(), pixmap.encode_png().unwrap());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
    let missing = Pixmap::new(1, 1).unwrap().save_png(folder.path().join("no/a.png"));
    assert!(matches!(missing, Err(Error::Io(error)) if error.kind() == std::io::ErrorKind::NotFound));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (link, real) = (folder.path().join("link.png"), folder.path().join("real.png"));
    symlink("real.png", &link).unwrap();
    Pixmap::new(1, 1).unwrap().save_png(&link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o600)).unwrap();
    Pixmap::new(2, 2).unwrap().save_png(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&real).unwrap(), Pixmap::new(2, 2).unwrap().encode_png().unwrap());
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_written_to_and_not_replaced() {
    use std::os::unix::fs::FileTypeExt;
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    rustix::fs::mkfifoat(rustix::fs::CWD, &pipe, rustix::fs::Mode::RWXU).unwrap();
    let pixmap = Pixmap::new(3, 3).unwrap();
    let read = std::thread::scope(|scope| {
        scope.spawn(|| pixmap.save_png(&pipe).unwrap());
        fs::read(&pipe).unwrap()
    });
    assert_eq!(read, pixmap.encode_png().unwrap());
    assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
}
