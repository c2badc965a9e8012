//! Conical gradients for people who draw on a GPU, and questions about a gradient.

use super::conical::{Conical, ConicalCase, ConicalKind, Quadratic};
use super::field::Definition;
use crate::scene::gradient::Geometry;
use crate::{Error, Gradient};
use kurbo::Point;

/// A language that [`Gradient::shader`] writes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShaderLanguage {
    /// WGSL: `fn conical_t(p: vec2<f32>, m: mat3x2<f32>, k: vec4<f32>) -> vec2<f32>`.
    Wgsl,
    /// GLSL ES 3.00: `vec2 conical_t(vec2 p, mat3x2 m, vec4 k)`, in `highp`.
    GlslEs300,
}

/// The source of a function `conical_t(p, m, k)` and the values to call it with.
///
/// `p` is a point in the space of the painted shape. The result is `(t, 1)`, or `(0, 0)` where nothing is
/// painted. `t` is not yet padded, repeated or reflected.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Shader {
    /// The function alone, to paste into a shader. It depends on `case` and nothing else.
    pub source: String,
    /// The key to cache the source under.
    pub case: ConicalCase,
    /// `m`, column by column.
    pub matrix: [f32; 6],
    /// `k`. Algorithm 1 reads two of them, `1 / r1` and `f`; a nearly degenerate case reads all four.
    pub uniforms: [f32; 4],
}

impl Gradient {
    /// The gradient's parameter at a point of the painted shape's space, before it is padded, repeated or
    /// reflected. `None` where nothing is painted, or if the gradient is not valid.
    ///
    /// ```
    /// use truecurve::{Circle, ConicalKind, Gradient};
    ///
    /// let cone = Gradient::conical(Circle::new((0., 0.), 1.), Circle::new((10., 0.), 3.));
    /// assert_eq!(cone.conical_case().map(|case| case.kind), Some(ConicalKind::FocusOutside));
    /// assert!((cone.t_at((7., 0.)).unwrap() - 1.).abs() < 1e-12);
    /// assert_eq!(cone.t_at((0., 9.)), None);
    /// ```
    pub fn t_at(&self, point: impl Into<Point>) -> Option<f64> {
        self.check().ok()?;
        let point = self.style.transform.inverse() * point.into();
        let t = match self.style.geometry {
            Geometry::Conical { start, end } => Conical::new(start, end).t_at(point)?,
            geometry => {
                let Definition { exact, to_unit, .. } = Definition::new(geometry)?;
                let point = to_unit * point;
                exact.t(point.x, point.y)
            }
        };
        t.is_finite().then_some(t)
    }

    /// The case of a conical gradient. `None` for a linear or sweep gradient, or one that is not valid.
    pub fn conical_case(&self) -> Option<ConicalCase> {
        self.as_conical().ok().map(|conical| conical.case())
    }

    /// The `t` function of a conical gradient as shader source. Other gradients are an error.
    ///
    /// ```
    /// use truecurve::{Circle, Gradient, ShaderLanguage};
    ///
    /// let glow = Gradient::conical(Circle::new((90., 90.), 4.), Circle::new((128., 128.), 120.));
    /// let shader = glow.shader(ShaderLanguage::Wgsl)?;
    /// assert!(shader.source.starts_with("fn conical_t("));
    /// # Ok::<(), truecurve::Error>(())
    /// ```
    pub fn shader(&self, language: ShaderLanguage) -> Result<Shader, Error> {
        let conical = self.as_conical()?;
        let to_unit = conical.to_unit * self.style.transform.inverse();
        let mut case = conical.case();
        if !to_unit.is_finite() {
            case = ConicalCase { kind: ConicalKind::Empty, shrinking: false, nearly_degenerate: false };
        }
        let (matrix, uniforms) = if case.kind == ConicalKind::Empty {
            ([0.; 6], [0.; 4])
        } else if case.nearly_degenerate {
            let Quadratic { a, distance, radius, growth } = conical.quadratic;
            (to_unit.as_coeffs(), [a, distance, radius, growth])
        } else {
            let focal = conical.focal();
            ((focal.from_unit * to_unit).as_coeffs(), [focal.constant, focal.focus, 0., 0.])
        };
        Ok(Shader {
            source: source(case, language),
            case,
            matrix: matrix.map(|value| value as f32),
            uniforms: uniforms.map(|value| value as f32),
        })
    }

    fn as_conical(&self) -> Result<Conical, Error> {
        self.check()?;
        match self.style.geometry {
            Geometry::Conical { start, end } => Ok(Conical::new(start, end)),
            _ => Err(Error::Misuse("only a conical gradient has a shader")),
        }
    }
}

/// A line of a shader, in what the two languages have in common.
enum Line {
    /// A name and its value.
    Let(&'static str, &'static str),
    NothingIf(&'static str),
    Choose {
        name: &'static str,
        test: &'static str,
        yes: &'static str,
        no: &'static str,
    },
}

/// Algorithm 1: `t` from the point `q`, with `1 / r1` in `k.x` and `f` in `k.y`.
fn by_algorithm(case: ConicalCase) -> Vec<Line> {
    use Line::{Let, NothingIf};
    let mut lines = match case.kind {
        ConicalKind::Strip => {
            return vec![Let("d", "k.x - q.y * q.y"), NothingIf("d < 0.0"), Let("t", "q.x + sqrt(d)")];
        }
        ConicalKind::FocusOnRim => vec![NothingIf("q.x <= 0.0"), Let("u", "dot(q, q) / q.x")],
        ConicalKind::FocusOutside => vec![
            Let("d", "q.x * q.x - q.y * q.y"),
            NothingIf("d < 0.0 || q.x >= 0.0"),
            Let("u", if case.shrinking { "-sqrt(d) - q.x * k.x" } else { "sqrt(d) - q.x * k.x" }),
        ],
        ConicalKind::Concentric => vec![Let("u", "length(q)"), NothingIf("u <= 0.0")],
        _ => vec![Let("u", "length(q) - q.x * k.x"), NothingIf("u <= 0.0")],
    };
    lines.push(Let("t", if case.shrinking { "k.y - u" } else { "k.y + u" }));
    lines
}

/// [`Quadratic::solve`]: `t` from the point `q`, with the quadratic's fields in `k`.
fn by_quadratic(case: ConicalCase) -> Vec<Line> {
    use Line::{Choose, Let, NothingIf};
    let mut lines = vec![
        Let("b", "q.x * k.y + k.z * k.w"),
        Let("c", "(q.x - k.z) * (q.x + k.z) + q.y * q.y"),
        Let("along", "q.x * k.w + k.z * k.y"),
        Let("d", "along * along - k.x * q.y * q.y"),
    ];
    if !matches!(case.kind, ConicalKind::FocusInside | ConicalKind::Concentric) {
        lines.push(NothingIf("d < 0.0 || along <= 0.0"));
    }
    let root_is_negative = case.kind != ConicalKind::FocusOutside && !case.shrinking;
    let cancels = if root_is_negative { "b > 0.0" } else { "b < 0.0" };
    lines.push(Let("root", if root_is_negative { "-sqrt(d)" } else { "sqrt(d)" }));
    lines.push(Choose { name: "t", test: cancels, yes: "c / (b - root)", no: "(b + root) / k.x" });
    lines
}

impl ShaderLanguage {
    fn signature(self) -> &'static str {
        match self {
            Self::Wgsl => "fn conical_t(p: vec2<f32>, m: mat3x2<f32>, k: vec4<f32>) -> vec2<f32>",
            Self::GlslEs300 => "highp vec2 conical_t(highp vec2 p, highp mat3x2 m, highp vec4 k)",
        }
    }

    fn declare(self, glsl_type: &str, name: &str, value: &str) -> String {
        match self {
            Self::Wgsl => format!("    let {name} = {value};\n"),
            Self::GlslEs300 => format!("    highp {glsl_type} {name} = {value};\n"),
        }
    }

    fn write(self, line: Line) -> String {
        match line {
            Line::Let(name, value) => self.declare("float", name, value),
            Line::NothingIf(test) => format!("    if ({test}) {{ return vec2(0.0, 0.0); }}\n"),
            Line::Choose { name, test, yes, no } => {
                let value = match self {
                    Self::Wgsl => format!("select({no}, {yes}, {test})"),
                    Self::GlslEs300 => format!("{test} ? {yes} : {no}"),
                };
                self.declare("float", name, &value)
            }
        }
    }
}

fn source(case: ConicalCase, language: ShaderLanguage) -> String {
    let signature = language.signature();
    if case.kind == ConicalKind::Empty {
        return format!("{signature} {{\n    return vec2(0.0, 0.0);\n}}\n");
    }
    let lines = if case.nearly_degenerate { by_quadratic(case) } else { by_algorithm(case) };
    let point = language.declare("vec2", "q", "m * vec3(p, 1.0)");
    let body: String = lines.into_iter().map(|line| language.write(line)).collect();
    format!("{signature} {{\n{point}{body}    return vec2(t, 1.0);\n}}\n")
}
