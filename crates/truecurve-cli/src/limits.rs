//! Flags for the limits. Each is `--max-` and the name of the limit in the library.

use crate::values::{parse_count, parse_positive};
use clap::Args;
use std::sync::LazyLock;
use std::time::Duration;
use truecurve_svg::Limits;

static DEFAULT: LazyLock<Limits> = LazyLock::new(Limits::default);

#[derive(Debug, Args)]
pub struct LimitArgs {
    /// Give up on a file after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// Bytes of input, after decompression or after expanding references
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.input_bytes)]
    max_input_bytes: u64,
    /// Bytes that XML entities or CSS variables expand to
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.entity_bytes)]
    max_entity_bytes: u64,
    /// Levels of nesting
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.nesting)]
    max_nesting: u64,
    /// Elements, after expanding use, markers and patterns
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.nodes)]
    max_nodes: u64,
    /// Segments in all paths
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.drawing.path_segments)]
    max_path_segments: u64,
    /// Dashes that show in one stroke
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.drawing.dashes)]
    max_dashes: u64,
    /// Work on outlines, dashes and overlaps
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.drawing.geometry_steps)]
    max_geometry_steps: u64,
    /// Work on pixels, at about a nanosecond a step
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.drawing.painting_steps)]
    max_painting_steps: u64,
    /// Pixels in all raster images
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.image_pixels)]
    max_image_pixels: u64,
    /// Pixels in the picture
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.drawing.output_pixels)]
    max_output_pixels: u64,
    /// Bytes held at once for layers, patterns and filters
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.drawing.layer_bytes)]
    max_layer_bytes: u64,
    /// Weights in the kernel of an feConvolveMatrix
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.kernel_weights)]
    max_kernel_weights: u64,
    /// Steps in painting one colour glyph
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = DEFAULT.color_glyph_steps)]
    max_color_glyph_steps: u64,
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.input_bytes = self.max_input_bytes;
        limits.entity_bytes = self.max_entity_bytes;
        limits.nesting = self.max_nesting;
        limits.nodes = self.max_nodes;
        limits.image_pixels = self.max_image_pixels;
        limits.kernel_weights = self.max_kernel_weights;
        limits.color_glyph_steps = self.max_color_glyph_steps;
        limits.drawing.path_segments = self.max_path_segments;
        limits.drawing.dashes = self.max_dashes;
        limits.drawing.geometry_steps = self.max_geometry_steps;
        limits.drawing.painting_steps = self.max_painting_steps;
        limits.drawing.output_pixels = self.max_output_pixels;
        limits.drawing.layer_bytes = self.max_layer_bytes;
        limits
    }
}

/// Words the passing of a limit.
pub fn refusal(name: &str, max: u64) -> String {
    format!(
        "the limit on {} ({max}) is exceeded; raise it with --max-{}",
        name.replace('_', " "),
        name.replace('_', "-")
    )
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    // A longer wait could not be added to the clock.
    const LONGEST: f64 = 1e9;
    parse_positive(text.strip_suffix('s').unwrap_or(text))
        .map(|seconds| Duration::from_secs_f64(seconds.min(LONGEST)))
}
