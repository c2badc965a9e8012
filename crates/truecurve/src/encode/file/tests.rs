//! What is at a path after saving there, and after failing to.

use super::*;
use std::fs;

fn names(folder: &Path) -> Vec<String> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_failure_leaves_the_folder_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.png"), "old").unwrap();
    for name in ["old.png", "new.png"] {
        let failed = replace(&folder.path().join(name), |file| {
            file.write_all(b"half")?;
            Err(Error::Cancelled)
        });
        assert!(matches!(failed, Err(Error::Cancelled)));
    }
    assert_eq!(names(folder.path()), ["old.png"]);
    assert_eq!(fs::read(folder.path().join("old.png")).unwrap(), b"old");
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_has_a_name_until_it_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    let unnamed_files_work = draft::unnamed::create(folder.path()).is_some();
    let look = |_: &mut dyn Write| {
        assert_eq!(names(folder.path()).is_empty(), unnamed_files_work);
        assert!(!folder.path().join("a.png").exists());
        Ok(())
    };
    replace(&folder.path().join("a.png"), look).unwrap();
}

#[test]
fn those_who_hold_the_file_open_and_its_other_names_get_the_new_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    let other_name = folder.path().join("b.png");
    fs::write(&path, "").unwrap();
    fs::hard_link(&path, &other_name).unwrap();
    let mut held = File::open(&path).unwrap();
    let mut random = fastrand::Rng::with_seed(0);
    for length in [1000, 3000, 3000, 10, MOST_IN_MEMORY + 5000, MOST_IN_MEMORY + 1, 1] {
        let mut bytes = vec![0; length];
        random.fill(&mut bytes);
        replace(&path, |file| Ok(bytes.chunks(4000).try_for_each(|piece| file.write_all(piece))?)).unwrap();
        let mut seen = Vec::new();
        held.rewind().and_then(|()| held.read_to_end(&mut seen)).unwrap();
        assert!(seen == bytes && fs::read(&other_name).unwrap() == bytes, "{length} bytes");
        assert_eq!(names(folder.path()).len(), 2);
    }
}
