//! GIF.

use super::{Decoded, Fault, PixelLimit, damaged};
use ::gif::{ColorOutput, DecodeOptions};

pub(super) fn decode(file: &[u8], limit: PixelLimit) -> Result<Decoded, Fault> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::RGBA);
    let mut decoder = options.read_info(file).map_err(damaged)?;
    let screen = [decoder.width(), decoder.height()].map(u32::from);
    let frame = decoder.next_frame_info().map_err(damaged)?.ok_or_else(|| damaged("it has no frames"))?;
    let [left, top, frame_width, frame_height] =
        [frame.left, frame.top, frame.width, frame.height].map(u32::from);
    // A browser makes room for a first frame that is larger than the file says.
    let width = screen[0].max(left + frame_width);
    let height = screen[1].max(top + frame_height);
    limit.check(width, height)?;
    let mut part = limit.allocate(frame_width, frame_height)?;
    decoder.read_into_buffer(&mut part.rgba).map_err(damaged)?;
    if [frame_width, frame_height] == [width, height] {
        return Ok(part);
    }
    Ok(part.placed_on(limit.allocate(width, height)?, [left, top]))
}
