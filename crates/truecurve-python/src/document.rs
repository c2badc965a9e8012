//! An SVG document that has been read.

use crate::errors::{from_svg, invalid};
use crate::interrupt::{interruptible, is_main_thread};
use crate::scene::Scene;
use crate::settings::{Fonts, Reading};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::path::PathBuf;
use std::sync::Arc;
use truecurve::{Affine, Layer};
use truecurve_svg::Warning;

/// So little text is parsed in well under a millisecond, or if it is hostile soon passes a limit.
const MOST_BRIEF_BYTES: usize = 4096;

#[pyclass(frozen, module = "truecurve._native")]
pub struct Document(pub Arc<truecurve_svg::Document>);

#[pymethods]
impl Document {
    #[new]
    fn new(py: Python<'_>, data: PyBackedBytes, reading: Reading, fonts: &Fonts) -> PyResult<Self> {
        let options = reading.into_options(fonts)?;
        let is_brief = data.len() <= MOST_BRIEF_BYTES && is_main_thread(py)?;
        let parse = move || truecurve_svg::Document::parse(&*data, &options).map_err(from_svg);
        Ok(Self(if is_brief { py.detach(parse) } else { interruptible(py, move |_| parse()) }?.into()))
    }

    fn size_in(&self, parent: [Option<f64>; 2]) -> (f64, f64) {
        self.0.framing().size_in(parent).into()
    }

    fn fit(&self, page: (f64, f64), target: (f64, f64)) -> [f64; 6] {
        self.0.framing().fit(page.into(), target.into()).as_coeffs()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(describe).collect()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().iter().map(describe).collect()
    }

    fn files_read(&self) -> Vec<PathBuf> {
        self.0.files_read().into()
    }

    fn scene(&self) -> Scene {
        Scene(self.0.shared_scene())
    }

    /// The scene as a part of another: cut off at the page, and blending with nothing under it.
    fn page(&self) -> Scene {
        let mut scene = truecurve::Scene::new();
        self.0.append_to(&mut scene);
        Scene(scene.into())
    }

    /// One element with its corner at the origin, and its size.
    fn extract(&self, py: Python<'_>, id: String) -> PyResult<(Scene, (f64, f64))> {
        let document = self.0.clone();
        interruptible(py, move |_| {
            let (element, content) = document.extract(&id).map_err(from_svg)?;
            let bounds = element.bounds.filter(|bounds| bounds.area() > 0.);
            let bounds = bounds.ok_or_else(|| invalid(format!("the element {id:?} has no area")))?;
            let mut scene = truecurve::Scene::new();
            scene.set_transform(Affine::translate(-bounds.origin().to_vec2()));
            scene.append(content);
            Ok((Scene(scene.into()), bounds.size().into()))
        })
    }

    /// A scene with each colour of `content` turned into its opposite.
    #[staticmethod]
    fn negative(content: &Scene) -> Scene {
        #[rustfmt::skip]
        const NEGATE: [f32; 20] = [
            -1., 0., 0., 0., 1.,
            0., -1., 0., 0., 1.,
            0., 0., -1., 0., 1.,
            0., 0., 0., 1., 0.,
        ];
        let mut scene = truecurve::Scene::new();
        scene.push_layer(Layer::new().color_matrix(NEGATE));
        scene.append(content.0.clone());
        scene.pop();
        Scene(scene.into())
    }
}

fn describe(warning: &Warning) -> String {
    let line = warning.line().map(|line| format!("line {line}: ")).unwrap_or_default();
    let remedy = warning.allowed_by().map(|option| format!("; the option {option} can allow it"));
    format!("{line}{}{}", warning.message(), remedy.unwrap_or_default())
}
