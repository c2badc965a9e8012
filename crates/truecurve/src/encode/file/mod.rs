//! Puts a picture at a path, and leaves what was there if the picture cannot be made.
//!
//! A file that is there is overwritten, and not replaced by another of the same name. Only then do those who
//! hold it open, and its other names, get the picture; and it needs no right to change the folder.

mod draft;
#[cfg(test)]
mod tests;

use crate::Error;
use draft::{Draft, follow_links};
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

/// A picture that waits to overwrite a file moves from memory to disk once it has this many bytes.
const MOST_IN_MEMORY: usize = 1 << 24;

/// Puts what `write` writes at `path`.
pub(super) fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    // Opening the old file for writing changes nothing, and is refused wherever overwriting it would be.
    match File::options().write(true).open(path) {
        Ok(mut device) if !device.metadata()?.is_file() => write(&mut device),
        Ok(mut old) => {
            let mut spool = Spool { destination: path, memory: Vec::new(), disk: None };
            write(&mut spool)?;
            Ok(match &mut spool.disk {
                Some(draft) => overwrite(&mut old, &mut draft.file),
                None => overwrite(&mut old, &mut Cursor::new(&spool.memory)),
            }?)
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let destination = follow_links(path);
            let mut draft = Draft::beside(&destination)?;
            write(&mut draft.file)?;
            Ok(draft.publish(&destination)?)
        }
        Err(error) => Err(error.into()),
    }
}

/// Holds a picture until it is whole.
struct Spool<'a> {
    destination: &'a Path,
    memory: Vec<u8>,
    disk: Option<Draft>,
}

impl Spool<'_> {
    /// If no folder can be written to, the picture stays in memory.
    fn move_to_disk(&mut self) -> io::Result<()> {
        let beside = Draft::beside(&follow_links(self.destination));
        if let Ok(mut draft) = beside.or_else(|_| Draft::beside(&std::env::temp_dir().join("picture"))) {
            draft.keep_private();
            draft.file.write_all(&std::mem::take(&mut self.memory))?;
            self.disk = Some(draft);
        }
        Ok(())
    }
}

impl Write for Spool<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let held = self.memory.len();
        if self.disk.is_none() && held <= MOST_IN_MEMORY && held + bytes.len() > MOST_IN_MEMORY {
            self.move_to_disk()?;
        }
        match &mut self.disk {
            Some(draft) => draft.file.write(bytes),
            None => {
                self.memory.try_reserve(bytes.len())?;
                self.memory.write(bytes)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What could fail for lack of room is done before any old byte changes.
fn overwrite(old: &mut File, new: &mut (impl Read + Seek)) -> io::Result<()> {
    let old_length = old.metadata()?.len();
    let new_length = new.seek(SeekFrom::End(0))?;
    let mut copy = |old: &mut File, bytes: std::ops::Range<u64>| {
        new.seek(SeekFrom::Start(bytes.start))?;
        old.seek(SeekFrom::Start(bytes.start))?;
        io::copy(&mut new.by_ref().take(bytes.end.saturating_sub(bytes.start)), old).map(drop)
    };
    // The last byte meets any limit on the size of files, and the part past the old end meets a full disk.
    let last_byte = new_length.saturating_sub(1)..new_length;
    if let Err(error) = copy(old, last_byte).and_then(|()| copy(old, old_length..new_length)) {
        _ = old.set_len(old_length);
        return Err(error);
    }
    copy(old, 0..old_length.min(new_length))?;
    old.set_len(new_length)
}
