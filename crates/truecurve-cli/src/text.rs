//! `truecurve text`: a string, as a picture that fits it.

use crate::console::{self, Failure};
use crate::fonts::FontArgs;
use crate::limits::refusal;
use crate::output::{Output, PictureArgs};
use crate::values::{one_of, parse_color, parse_count, parse_positive};
use clap::{Args, ValueHint};
use std::path::{Path, PathBuf};
use truecurve::{Affine, Color, Limits, Rect, Renderer, Scene};
use truecurve_text::{Align, Error, Font, FontQuery, Fonts, GlyphRun, Slant, Text, TextStyle};

const ALIGNMENTS: &[(&str, Align)] =
    &[("start", Align::Start), ("left", Align::Left), ("center", Align::Center), ("right", Align::Right)];

const EXAMPLES: &str = "\
Examples:
  truecurve text \"Hello, world\" --font Inter --size 48 -o hello.png
  truecurve text Wide --font RobotoFlex.ttf --axis wght=650 --axis wdth=140 -o wide.png
  truecurve text - --width 400 --color white --background navy --padding 20 -o note.png < note.txt";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, args_override_self = true)]
pub struct TextArgs {
    /// The text, or - to read it from standard input
    #[arg(required_unless_present = "list_fonts")]
    text: Option<String>,
    /// Write this file, or - for standard output
    #[arg(short, long, value_name = "FILE", required_unless_present_any = ["stdout", "list_fonts"])]
    output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, conflicts_with = "output")]
    stdout: bool,
    /// A font file, or the name of a family
    #[arg(long, value_name = "FILE OR FAMILY", default_value = "sans-serif", value_hint = ValueHint::FilePath)]
    font: PathBuf,
    /// The size of the em, in pixels
    #[arg(long, value_name = "PIXELS", default_value = "48", value_parser = parse_positive)]
    size: f64,
    /// The colour of the text
    #[arg(long, visible_alias = "colour", default_value = "black", value_parser = parse_color)]
    color: Color,
    /// The weight: 400 is regular and 700 is bold
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    weight: Option<u16>,
    /// Use the family's italic
    #[arg(long)]
    italic: bool,
    /// Set axes of a variable font, such as wght=650,wdth=80; can be repeated
    #[arg(long, visible_alias = "variation", value_name = "TAG=N", value_delimiter = ',', value_parser = parse_axis)]
    axis: Vec<([u8; 4], f32)>,
    /// Set OpenType features, such as smcp or liga=0; can be repeated
    #[arg(long, value_name = "TAG[=N]", value_delimiter = ',', value_parser = parse_feature)]
    feature: Vec<([u8; 4], u32)>,
    /// The language of the text, such as sr or tr, for local letterforms
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    /// The palette of a colour font
    #[arg(long, value_name = "N", default_value_t = 0)]
    palette: u32,
    /// The face of a font file that is a collection
    #[arg(long, value_name = "N", default_value_t = 0)]
    face: u32,
    /// Wrap lines to this width
    #[arg(short, long, value_name = "PIXELS", value_parser = parse_positive)]
    width: Option<f64>,
    /// Where lines go between the sides
    #[arg(long, default_value = "start", value_parser = one_of(ALIGNMENTS))]
    align: Align,
    /// The distance between lines, as a multiple of the size [default: the font's]
    #[arg(long, value_name = "N", value_parser = parse_positive)]
    line_height: Option<f64>,
    /// Space after each letter
    #[arg(long, value_name = "PIXELS", default_value_t = 0., allow_negative_numbers = true)]
    letter_spacing: f64,
    /// More width for each space
    #[arg(long, value_name = "PIXELS", default_value_t = 0., allow_negative_numbers = true)]
    word_spacing: f64,
    /// Space on every side
    #[arg(long, value_name = "PIXELS", default_value_t = 0)]
    padding: u32,
    /// Fail, and write nothing, if there is any warning
    #[arg(long)]
    strict: bool,
    /// Print no warnings
    #[arg(long)]
    quiet: bool,
    #[command(flatten, next_help_heading = "Picture")]
    picture: PictureArgs,
    #[command(flatten, next_help_heading = "Fonts")]
    fonts: FontArgs,
    /// Pixels in the picture
    #[arg(long, help_heading = "Limits", value_name = "N", value_parser = parse_count)]
    #[arg(default_value_t = Limits::default().output_pixels)]
    max_output_pixels: u64,
    /// Steps in painting one colour glyph
    #[arg(long, help_heading = "Limits", value_name = "N", value_parser = parse_count)]
    #[arg(default_value_t = GlyphRun::DEFAULT_COLOR_GLYPH_STEPS)]
    max_color_glyph_steps: u64,
}

pub fn run(args: &TextArgs) -> Result<(), Failure> {
    if args.fonts.list_fonts {
        return args.fonts.list();
    }
    let output = args.output()?;
    if !args.quiet {
        args.picture.warn_of_idle_flags(args.picture.format(Some(&output)));
    }
    let fonts = args.fonts.load()?;
    let mut warnings = Vec::new();
    let font = args.font(&fonts, &mut warnings)?;
    let text = args.style(&font).fallback(&fonts).shape(&args.text()?)?;
    warnings.extend(text.warnings().iter().map(ToString::to_string));
    warnings.iter().filter(|_| !args.quiet).for_each(console::warn);
    if args.strict && !warnings.is_empty() {
        return Err(Failure::Input("there are warnings, which --strict does not allow".into()));
    }
    let (scene, size) = args.scene(&text)?;
    let mut limits = Limits::default();
    limits.output_pixels = args.max_output_pixels;
    let options = args.picture.render_options().limits(limits);
    let file = args.picture.file_options(&output);
    let written = output.write(&mut Renderer::new(), &scene, size, &options, &file);
    written.map_err(|error| output.failure("the text", error))
}

impl TextArgs {
    fn text(&self) -> Result<String, Failure> {
        let mut text = self.text.clone().unwrap_or_default();
        if text == "-" {
            let read = std::io::read_to_string(std::io::stdin());
            text = read.map_err(|error| Failure::of("standard input", error))?;
            text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\r', '\n']).into();
        }
        if text.is_empty() { Err(Failure::Input("the text is empty".into())) } else { Ok(text) }
    }

    fn output(&self) -> Result<Output, Failure> {
        let Some(path) = &self.output else { return Ok(Output::Stdout) };
        let mut inputs = self.fonts.use_font_file.iter().chain([&self.font]);
        if inputs.any(|font| font.is_file() && same_file::is_same_file(font, path).unwrap_or(false)) {
            return Err(Failure::of(path.display(), "the output would replace a font that is an input"));
        }
        Ok(Output::new(path))
    }

    fn font(&self, fonts: &Fonts, warnings: &mut Vec<String>) -> Result<Font, Failure> {
        let font = if is_file_name(&self.font) {
            let data = std::fs::read(&self.font).map_err(|error| Failure::of(self.font.display(), error))?;
            Font::from_collection(data, self.face).map_err(|error| Failure::of(self.font.display(), error))?
        } else {
            let query =
                FontQuery::new([self.font.to_string_lossy()]).weight(self.weight.unwrap_or(400).into());
            let (font, warning) =
                fonts.select(&if self.italic { query.slant(Slant::Italic) } else { query })?;
            warnings.extend(warning.map(|warning| warning.to_string()));
            font
        };
        warnings.extend(self.axis.iter().filter_map(|&(tag, value)| axis_warning(&font, tag, value)));
        let weight = self.weight.or((!is_file_name(&self.font)).then_some(400));
        let implied = [
            Some((*b"opsz", self.size as f32)),
            weight.map(|weight| (*b"wght", weight.into())),
            self.italic.then_some((*b"ital", 1.)),
        ];
        let positions = implied.into_iter().flatten().chain(self.axis.iter().copied());
        Ok(font.with_variations(positions).with_palette(self.palette)?)
    }

    fn style<'a>(&self, font: &'a Font) -> TextStyle<'a> {
        let style = TextStyle::new(font, self.size).align(self.align);
        let style = style.letter_spacing(self.letter_spacing).word_spacing(self.word_spacing);
        let style = self.width.into_iter().fold(style, TextStyle::max_width);
        let style = self.line_height.into_iter().fold(style, TextStyle::line_height);
        let style = self.language.as_deref().into_iter().fold(style, TextStyle::language);
        self.feature.iter().fold(style, |style, &(tag, value)| style.feature(tag, value))
    }

    /// The picture holds the lines and any ink outside them. The first baseline is on a pixel's edge.
    fn scene(&self, text: &Text) -> Result<(Scene, (u32, u32)), Failure> {
        let run = text.run().clone().color_glyph_steps(self.max_color_glyph_steps);
        let lines = Rect::new(0., 0., self.width.unwrap_or(text.width()).max(1.), text.height().max(1.));
        let from_baseline = Affine::translate((0., -text.baselines()[0]));
        let bounds = from_baseline.transform_rect_bbox(lines.union(run.ink_bounds()?.unwrap_or(lines)));
        let page = bounds.expand().inflate(self.padding.into(), self.padding.into());
        if !(page.area() <= self.max_output_pixels as f64 && page.size().max_side() <= u32::MAX.into()) {
            return Err(Failure::Input(refusal("output_pixels", self.max_output_pixels)));
        }
        let mut scene = Scene::new();
        scene.set_transform(from_baseline.then_translate(-page.origin().to_vec2()));
        run.fill(&mut scene, self.color)?;
        Ok((scene, (page.width() as u32, page.height() as u32)))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(match error {
            Error::Limit { max, .. } => refusal("color_glyph_steps", max),
            error => error.to_string(),
        })
    }
}

/// A mistyped file must be an error, and not a family that is missing.
fn is_file_name(font: &Path) -> bool {
    let extension = font.extension().unwrap_or_default().to_ascii_lowercase();
    let is_font = ["ttf", "otf", "ttc", "otc", "woff", "woff2"].iter().any(|known| extension == *known);
    is_font || font.components().count() > 1 || font.is_file()
}

fn axis_warning(font: &Font, tag: [u8; 4], value: f32) -> Option<String> {
    let family = font.family();
    let name = tag.escape_ascii();
    let Some(axis) = font.axes().find(|axis| axis.tag == tag) else {
        let axes: Vec<_> = font.axes().map(|axis| axis.tag.escape_ascii().to_string()).collect();
        let axes = if axes.is_empty() { "none".into() } else { axes.join(", ") };
        return Some(format!("the font {family:?} has no axis {name}; it has {axes}"));
    };
    let min = axis.min;
    let max = axis.max;
    (value < min || value > max)
        .then(|| format!("the axis {name} of {family:?} goes from {min} to {max}; used the nearer end"))
}

fn parse_axis(text: &str) -> Result<([u8; 4], f32), String> {
    let setting = parse_setting::<f32>(text).filter(|(_, value)| value.is_finite());
    setting.ok_or_else(|| "expected four letters and a number, such as wght=650".into())
}

fn parse_feature(text: &str) -> Result<([u8; 4], u32), String> {
    let setting = parse_setting(text).or_else(|| parse_setting(&format!("{text}=1")));
    setting.ok_or_else(|| "expected four letters, such as smcp or liga=0".into())
}

fn parse_setting<T: std::str::FromStr>(text: &str) -> Option<([u8; 4], T)> {
    let (tag, value) = text.split_once('=')?;
    Some((tag.trim().as_bytes().try_into().ok()?, value.trim().parse().ok()?))
}
