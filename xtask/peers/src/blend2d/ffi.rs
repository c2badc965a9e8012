//! The part of Blend2D's C API that is used here. Every function returns 0 for success.

use std::ffi::c_void;

/// Any of Blend2D's objects. They can be moved.
#[repr(C, align(8))]
#[derive(Default)]
pub struct Object([u8; 16]);

#[repr(C)]
#[derive(Default)]
pub struct ContextCreateInfo {
    pub flags: u32,
    pub thread_count: u32,
    pub cpu_features: u32,
    pub defaults: [u32; 5],
}

#[repr(C)]
pub struct GlyphRun {
    pub glyphs: *const u32,
    pub placements: *const [f64; 2],
    pub size: usize,
    pub reserved: u8,
    pub placement_type: u8,
    pub glyph_stride: i8,
    pub placement_stride: i8,
    pub flags: u32,
}

pub const FORMAT_PRGB32: u32 = 1;
pub const ACCESS_READ_WRITE: u32 = 3;
pub const ISOLATED_JIT_RUNTIME: u32 = 0x0200_0000;
pub const OVERRIDE_CPU_FEATURES: u32 = 0x0800_0000;
pub const FEATURES_UP_TO_AVX2: u32 = 0x7f;
pub const FLUSH_SYNC: u32 = 0x8000_0000;
pub const GRADIENT_LINEAR: u32 = 0;
pub const GRADIENT_RADIAL: u32 = 1;
pub const EXTEND_PAD: u32 = 0;
pub const EXTEND_REPEAT: u32 = 1;
pub const EXTEND_REFLECT: u32 = 2;
pub const JOIN_MITER_BEVEL: u32 = 1;
pub const JOIN_BEVEL: u32 = 3;
pub const JOIN_ROUND: u32 = 4;
pub const CAP_BUTT: u32 = 0;
pub const CAP_SQUARE: u32 = 1;
pub const CAP_ROUND: u32 = 2;
pub const PLACEMENT_USER_UNITS: u8 = 3;

/// An optional argument that is always left out.
type Unused = Option<&'static c_void>;

unsafe extern "C" {
    pub fn blImageInitAsFromData(
        image: &mut Object,
        width: i32,
        height: i32,
        format: u32,
        pixels: *mut u8,
        stride: isize,
        access: u32,
        on_destroy: Unused,
        user_data: Unused,
    ) -> u32;
    pub fn blObjectReset(object: &mut Object) -> u32;

    pub fn blContextInitAs(context: &mut Object, image: &mut Object, info: &ContextCreateInfo) -> u32;
    pub fn blContextClearAll(context: &mut Object) -> u32;
    pub fn blContextFlush(context: &mut Object, flags: u32) -> u32;
    pub fn blContextSetFillRule(context: &mut Object, even_odd: u32) -> u32;
    pub fn blContextSetStrokeWidth(context: &mut Object, width: f64) -> u32;
    pub fn blContextSetStrokeMiterLimit(context: &mut Object, limit: f64) -> u32;
    pub fn blContextSetStrokeJoin(context: &mut Object, join: u32) -> u32;
    pub fn blContextSetStrokeCaps(context: &mut Object, cap: u32) -> u32;
    pub fn blContextFillPathDRgba32(context: &mut Object, at: &[f64; 2], path: &Object, argb: u32) -> u32;
    pub fn blContextFillPathDExt(context: &mut Object, at: &[f64; 2], path: &Object, style: &Object) -> u32;
    pub fn blContextStrokePathDRgba32(context: &mut Object, at: &[f64; 2], path: &Object, argb: u32) -> u32;
    pub fn blContextStrokePathDExt(context: &mut Object, at: &[f64; 2], path: &Object, style: &Object)
    -> u32;
    pub fn blContextFillGlyphRunDRgba32(
        context: &mut Object,
        at: &[f64; 2],
        font: &Object,
        run: &GlyphRun,
        argb: u32,
    ) -> u32;

    pub fn blGradientInitAs(
        gradient: &mut Object,
        kind: u32,
        values: &[f64; 6],
        extend: u32,
        stops: Unused,
        stop_count: usize,
        transform: Unused,
    ) -> u32;
    pub fn blGradientAddStopRgba32(gradient: &mut Object, offset: f64, argb: u32) -> u32;

    pub fn blPathInit(path: &mut Object) -> u32;
    pub fn blPathMoveTo(path: &mut Object, x: f64, y: f64) -> u32;
    pub fn blPathLineTo(path: &mut Object, x: f64, y: f64) -> u32;
    pub fn blPathQuadTo(path: &mut Object, ax: f64, ay: f64, x: f64, y: f64) -> u32;
    pub fn blPathCubicTo(path: &mut Object, ax: f64, ay: f64, bx: f64, by: f64, x: f64, y: f64) -> u32;
    pub fn blPathClose(path: &mut Object) -> u32;

    pub fn blFontDataInit(data: &mut Object) -> u32;
    pub fn blFontDataCreateFromData(
        data: &mut Object,
        bytes: *const u8,
        length: usize,
        on_destroy: Unused,
        user_data: Unused,
    ) -> u32;
    pub fn blFontFaceInit(face: &mut Object) -> u32;
    pub fn blFontFaceCreateFromData(face: &mut Object, data: &Object, index: u32) -> u32;
    pub fn blFontInit(font: &mut Object) -> u32;
    pub fn blFontCreateFromFace(font: &mut Object, face: &Object, size: f32) -> u32;
}

impl Drop for Object {
    fn drop(&mut self) {
        // SAFETY: every object is initialised by the statement after the one that makes it.
        unsafe { blObjectReset(self) };
    }
}
