use crate::gradients::{conical, geometries};
use std::collections::HashMap;
use truecurve::{Error, Gradient, ShaderLanguage};

/// CI compiles and runs every one of them in a browser.
#[test]
fn the_source_depends_on_the_case_alone() {
    let extra = [[9., 9., 5., 9., 9., 5.], [0., 0., 500., 3., 4., 505.], [3., 4., 505., 0., 0., 500.]];
    let all: Vec<_> = geometries().into_iter().map(|(geometry, _)| geometry).chain(extra).collect();
    for language in [ShaderLanguage::Wgsl, ShaderLanguage::GlslEs300] {
        let mut sources = HashMap::new();
        for &geometry in &all {
            let shader = conical(geometry).shader(language).unwrap();
            assert_eq!(Some(shader.case), conical(geometry).conical_case());
            assert!(shader.matrix.iter().chain(&shader.uniforms).all(|value| value.is_finite()));
            assert_eq!(sources.entry(shader.case).or_insert(shader.source.clone()), &shader.source);
        }
        // Empty and the strip; the concentric both ways; three kinds both ways, plain and nearly degenerate.
        assert_eq!(sources.len(), 2 + 2 + 3 * 2 * 2);
    }
}

#[test]
fn only_a_conical_gradient_has_a_shader() {
    assert!(matches!(
        Gradient::linear((0., 0.), (1., 0.)).shader(ShaderLanguage::Wgsl),
        Err(Error::Misuse(_))
    ));
}
