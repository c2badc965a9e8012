//! An animated document is drawn as a still one with the values that the specifications say it is left with.

use crate::*;

const KEYFRAMES: &str = "<style>
    @keyframes move { from { transform: translateX(10px) } to { transform: translateX(70px) } }
    @keyframes away { to { transform: translateX(60px) } }
    @keyframes grow { from { transform: scale(1) } to { transform: translateX(40px) } }
    @keyframes far { 50% { x: 50px; animation-timing-function: steps(2) } 0%, 100% { x: 10px } }
    @keyframes by-variable { to { translate: var(--far) } }
    @keyframes fade { to { opacity: 1; fill: blue } }
    @keyframes forced { to { x: 50px !important } }
</style>";

#[track_caller]
fn assert_same(animated: &str, still: &str) {
    let document = parse(animated);
    let [actual, expected] = [document.render(100, 100).unwrap(), draw(still)];
    let is_close = actual.data().iter().zip(expected.data()).all(|(a, b)| a.abs_diff(*b) <= 1);
    assert!(is_close && document.warnings().is_empty(), "{animated} is not drawn as {still}");
}

fn square(attributes: &str, content: &str) -> String {
    format!(r#"<rect id="r" width="20" height="20" {attributes}>{content}</rect>"#)
}

fn square_at(x: f64) -> String {
    square(&format!(r#"x="{x}""#), "")
}

#[test]
fn a_css_animation_leaves_what_its_timing_says() {
    let cases = [
        ("move 1s forwards", 70.),
        ("move 1s", 0.),
        ("move 1s backwards", 0.),
        ("5s both move 100s", 70.),
        ("move 0s forwards", 70.),
        ("move 1s reverse forwards", 10.),
        ("move 1s 2 alternate forwards", 10.),
        ("move 1s 2 alternate-reverse forwards", 70.),
        ("move 1s 0 forwards", 10.),
        ("move 1s 2.25 linear forwards", 25.),
        ("move 1s 1.25 linear alternate forwards", 55.),
        ("move 1s .5 ease-in-out forwards", 40.),
        ("move 1s .5 cubic-bezier(.5, 1, .5, 1) forwards", 62.5),
        ("move 1s .5 steps(3) forwards", 30.),
        ("move 1s .5 steps(3, start) forwards", 50.),
        ("move 1s .5 steps(3, jump-none) forwards", 40.),
        ("move 1s .5 linear(0, .8 25%, 1 75%, 1) forwards", 64.),
        ("move 1s infinite", 10.),
        ("move 1s 3s infinite reverse", 70.),
        ("move 1s -.5s linear infinite", 40.),
        ("move 1s paused forwards", 10.),
        ("move 1s 1s paused forwards", 0.),
        ("move 1s -.25s linear paused", 25.),
        ("move 1s 1s step-start paused both", 10.),
        ("move 1s forwards, away 1s forwards", 60.),
        ("away 1s forwards, move 1s", 60.),
        ("move 1s forwards, away 1s .5 linear forwards", 65.),
        ("away 1s .5 linear forwards", 30.),
        ("grow 1s .25 linear forwards", 10.),
        ("far 1s .25 linear forwards", 30.),
        ("far 1s .8 linear forwards", 30.),
        ("by-variable 1s .5 linear forwards; --far: 30px", 15.),
        ("forced 1s forwards", 0.),
        ("unknown 1s forwards", 0.),
        ("move 1s forwards; transform: translateX(5px) !important", 5.),
        (
            "1s; animation-name: away, move; animation-fill-mode: forwards; animation-direction: normal, reverse",
            10.,
        ),
        ("away 1s forwards; animation-composition: add; transform: translateX(5px)", 65.),
    ];
    for (animation, x) in cases {
        assert_same(&(square(&format!(r#"style="animation: {animation}""#), "") + KEYFRAMES), &square_at(x));
    }
}

#[test]
fn a_css_animation_starts_from_the_computed_value_and_is_inherited() {
    let fading = square(r#"opacity=".2" fill="red" style="animation: fade 1s .5 linear forwards""#, "");
    assert_same(&(fading + KEYFRAMES), &square(r#"opacity=".6" fill="rgb(50%, 0%, 50%)""#, ""));
    let group =
        format!(r#"{KEYFRAMES}<g style="opacity: 0; animation: fade 1s forwards">{}</g>"#, square("", ""));
    assert_same(&group, &square(r#"fill="blue""#, ""));
}

#[test]
fn a_smil_animation_leaves_what_its_timing_and_values_say() {
    let cases = [
        (r#"to="70" dur="1s" fill="freeze""#, 70.),
        (r#"to="70" dur="1s""#, 10.),
        (r#"to="70" dur="1s" begin="01:30" fill="freeze""#, 70.),
        (r#"to="70" dur="1s" begin="click; indefinite" fill="freeze""#, 10.),
        (r#"to="70" dur="2s" end="500ms" fill="freeze""#, 25.),
        (r#"to="70" dur="2s" begin="2s" end="1s" fill="freeze""#, 10.),
        (r#"to="70" dur="2s" max="1s" fill="freeze""#, 40.),
        (r#"from="20" to="60" dur="2s" repeatDur="3s" fill="freeze""#, 40.),
        (r#"from="20" to="60" dur="2s" repeatCount="indefinite" end="4s" fill="freeze""#, 60.),
        (r#"from="20" to="60" dur="2s" repeatCount="indefinite""#, 20.),
        (r#"from="20" to="60" dur="2s" begin="-.5s" repeatCount="indefinite""#, 30.),
        (r#"from="20" to="60" dur="2s" begin="0s; 5s" end="6s" fill="freeze""#, 40.),
        (r#"from="20" to="60" dur="2s" begin="0s; 5s" end="6s" restart="never" fill="freeze""#, 60.),
        (r#"from="20" by="15" dur="1s" additive="sum" fill="freeze""#, 45.),
        (r#"by="15" dur="1s" repeatCount="3" accumulate="sum" fill="freeze""#, 55.),
        (r#"values="0; 80; 40;" dur="1s" repeatCount=".75" fill="freeze""#, 60.),
        (r#"values="0; 80; 40" keyTimes="0; .8; 1" dur="1s" repeatCount=".5" fill="freeze""#, 50.),
        (r#"values="0; 80; 40" keyTimes="0; 1" dur="1s" fill="freeze""#, 10.),
        (r#"values="0; 80; 40" calcMode="discrete" dur="1s" repeatCount=".4" fill="freeze""#, 80.),
        (r#"values="0; 80; 40" calcMode="paced" dur="1s" repeatCount=".5" fill="freeze""#, 60.),
        (
            r#"values="0; 80" calcMode="spline" keySplines=".5 1 .5 1" dur="1s" repeatCount=".5" fill="freeze""#,
            70.,
        ),
        (r#"values="10px; 50%" dur="1s" repeatCount=".5" fill="freeze""#, 30.),
    ];
    for (attributes, x) in cases {
        assert_same(
            &square(r#"x="10""#, &format!(r#"<animate attributeName="x" {attributes}/>"#)),
            &square_at(x),
        );
    }
}

#[test]
fn smil_animations_wait_for_each_other() {
    let step = |attributes: &str| {
        format!(r##"<animate href="#r" attributeName="x" dur="1s" fill="freeze" {attributes}/>"##)
    };
    let cases = [
        ([r#"to="70" begin="a-1.end - .5s""#, r#"id="a-1" to="30""#], 70.),
        ([r#"to="70" begin="2s""#, r#"to="30" begin="1s""#], 70.),
        ([r#"to="70""#, r#"to="30""#], 30.),
        ([r#"id="a" to="30""#, r#"by="20" begin="a.begin+3s""#], 50.),
        ([r#"id="a" to="30" begin="click""#, r#"to="70" begin="a.end""#], 0.),
        ([r#"id="a" from="20" to="30" repeatCount="3""#, r#"to="70" begin="a.repeat(2)""#], 70.),
        ([r#"from="20" to="60" end="b.begin""#, r#"id="b" by="0" begin=".25s""#], 30.),
        // These start each other for ever.
        ([r#"id="a" from="20" to="30" begin="0s; b.end""#, r#"id="b" from="50" to="70" begin="a.end""#], 20.),
    ];
    for (steps, x) in cases {
        assert_same(&(square("", "") + &steps.map(step).concat()), &square_at(x));
    }
}

#[test]
fn smil_animates_properties_transforms_and_paths() {
    let frozen = r#"dur="1s" fill="freeze""#;
    let half = r#"dur="1s" repeatCount=".5" fill="freeze""#;
    let cases = [
        (
            r#"style="fill: red""#,
            r#"<set attributeName="fill" to="blue" begin="9s"/>"#.into(),
            r#"fill="blue""#,
        ),
        (r#"fill="red""#, r#"<set attributeName="fill" to="blue" dur="1s"/>"#.into(), r#"fill="red""#),
        (r#"visibility="hidden""#, r#"<set attributeName="visibility" to="visible"/>"#.into(), ""),
        (
            r#"fill="red""#,
            format!(r##"<animate attributeName="fill" to="#00f" {half}/>"##),
            r#"fill="rgb(50%, 0%, 50%)""#,
        ),
        ("", format!(r#"<animate attributeName="opacity" to="0" {half}/>"#), r#"opacity=".5""#),
        (
            r#"transform="scale(3)""#,
            format!(
                r#"<animateTransform attributeName="transform" type="rotate" from="0" to="60 40 0" {half}/>"#
            ),
            r#"transform="rotate(30 20 0)""#,
        ),
        (
            r#"transform="scale(2)""#,
            format!(
                r#"<animateTransform attributeName="transform" values="0; 5 10" additive="sum" {frozen}/>"#
            ),
            r#"transform="scale(2) translate(5 10)""#,
        ),
        (
            r#"transform="scale(2)""#,
            format!(r#"<animateMotion path="M10 10h50v90" rotate="auto" {half}/>"#),
            r#"transform="translate(60 30) rotate(90) scale(2)""#,
        ),
        (
            "",
            format!(r#"<animateMotion values="0,0; 10,0; 10,50" {half}/>"#),
            r#"transform="translate(10 20)""#,
        ),
        (
            "",
            format!(
                r##"<animateMotion keyPoints="0; .25" keyTimes="0; 1" {frozen}><mpath href="#p"/></animateMotion>"##
            ),
            r#"transform="translate(20 5)""#,
        ),
    ];
    for (attributes, animation, settled) in cases {
        let animated = square(attributes, &animation) + r#"<defs><path id="p" d="M0 5H80"/></defs>"#;
        assert_same(&animated, &square(settled, ""));
    }
    let morph =
        format!(r#"<path><animate attributeName="d" values="M0,0h20v20z; M 40 0 h60v-10z" {half}/></path>"#);
    assert_same(&morph, r#"<path d="M20 0h40v5z"/>"#);
}
