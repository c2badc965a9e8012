//! Writes PNG. Each strip of rows is filtered and deflated on its own, by the thread that drew it, and ends
//! on a byte boundary, so the strips laid end to end are one zlib stream.

mod chunks;
mod deflate;
mod filter;
mod lines;
mod strip;
#[cfg(test)]
mod tests;

use super::options::FileOptions;
use super::source::Source;
use crate::Error;
use chunks::PngWriter;
use std::io::Write;
use strip::Layout;

pub(super) fn write(source: Source<'_>, file: &FileOptions<'_>, writer: &mut dyn Write) -> Result<(), Error> {
    let layout = Layout::new(source.width(), source.height(), file, source.level())?;
    let mut writer = PngWriter::new(writer, layout, file.dpi);
    source.for_each_strip(
        file.depth,
        file,
        |pixels| layout.encode(pixels),
        |strip| Ok(writer.write(&strip)?),
    )?;
    Ok(writer.finish()?)
}
