//! Where the boxes and letters of HTML go. The font is Ahem at 10 px, whose X is a square that fills its line.
//! `.k` is a black box, and `i` is a black inline block of 10 by 10.

use crate::{BLUE, CLEAR, LIME, RED, assert_one_warning, assert_pixel, data_url, page};
use font_test_data::AHEM;
use truecurve::Pixmap;
use truecurve_svg::{Document, Error, Fonts, Options};

fn options() -> Options {
    let mut fonts = Fonts::new();
    fonts.add_data(AHEM).unwrap();
    Options::new().fonts(fonts).font_family("Ahem")
}

fn with_html(html: &str) -> String {
    page(&format!(
        "<style>.k, i {{ background: black }} i {{ display: inline-block; width: 10px; height: 10px }}
        td {{ padding: 0 }}</style><foreignObject width='100' height='100' font-size='10'>
        <div xmlns='http://www.w3.org/1999/xhtml' style='height: 100%'>{html}</div></foreignObject>"
    ))
}

fn parse(html: &str) -> Document {
    Document::parse(with_html(html), &options()).unwrap()
}

fn draw(html: &str) -> Pixmap {
    parse(html).render(100, 100).unwrap()
}

/// Each box is x, y, width and height. Together they are all the ink that there is.
#[track_caller]
fn assert_ink(picture: &Pixmap, boxes: &[[u32; 4]]) {
    for (x, y) in (0..100).flat_map(|y| (0..100).map(move |x| (x, y))) {
        let covers = |&[left, top, width, height]: &[u32; 4]| {
            (left..left + width).contains(&x) && (top..top + height).contains(&y)
        };
        let expected = if boxes.iter().any(covers) { 255 } else { 0 };
        let alpha = picture.pixel(x, y).unwrap()[3];
        assert!(alpha.abs_diff(expected) <= 1, "({x}, {y}) has alpha {alpha}");
    }
}

#[track_caller]
fn assert_boxes(html: &str, boxes: &[[u32; 4]]) {
    let document = parse(html);
    assert_eq!(document.warnings(), []);
    assert_ink(&document.render(100, 100).unwrap(), boxes);
}

#[test]
fn html_starts_from_16_pixels_whatever_the_options_say() {
    let svg = page(
        "<foreignObject x='5' y='7' width='90' height='90'><div xmlns='http://www.w3.org/1999/xhtml'>
        <div style='font-size: 125%'>X</div></div></foreignObject>",
    );
    let document = Document::parse(svg, &options().font_size(12.)).unwrap();
    assert_ink(&document.render(100, 100).unwrap(), &[[5, 7, 20, 20]]);
}

#[test]
fn a_switch_picks_html_unless_it_needs_an_unknown_extension() {
    let switch = |extension: &str| {
        let svg = page(&format!(
            "<switch><foreignObject width='9' height='9' requiredExtensions='{extension}'>
            <div xmlns='http://www.w3.org/1999/xhtml' style='height: 50px; background: black'/></foreignObject>
            <rect width='3' height='3'/></switch>"
        ));
        Document::parse(svg, &options()).unwrap().render(100, 100).unwrap()
    };
    assert_ink(&switch("http://www.w3.org/1999/xhtml"), &[[0, 0, 9, 9]]);
    assert_ink(&switch("http://ns.adobe.com/AdobeIllustrator/10.0/"), &[[0, 0, 3, 3]]);
}

#[test]
fn margins_collapse_between_siblings_through_parents_and_through_empty_blocks() {
    let block = |margin: &str| format!("<div class='k' style='height: 5px; margin: {margin}'/>");
    assert_boxes(&(block("10px 0") + &block("20px 0")), &[[0, 10, 100, 5], [0, 35, 100, 5]]);
    assert_boxes(&(block("0 0 20px") + &block("-5px 0")), &[[0, 0, 100, 5], [0, 20, 100, 5]]);
    assert_boxes(&format!("<div style='margin-top: 8px'>{}</div>", block("12px 0")), &[[0, 12, 100, 5]]);
    assert_boxes(&format!("<div style='margin: 9px 0 30px'/>{}", block("12px 0")), &[[0, 30, 100, 5]]);
    for barrier in
        ["padding-top: 8px", "margin-top: 8px; overflow: hidden", "margin-top: 8px; display: flow-root"]
    {
        assert_boxes(&format!("<div style='{barrier}'>{}</div>", block("12px 0")), &[[0, 20, 100, 5]]);
    }
}

#[test]
fn sizes_follow_box_sizing_bounds_and_auto_margins() {
    let sized = |style: &str| format!("<div class='k' style='{style}'>XX XXX</div>");
    assert_boxes(&sized("width: 60%; padding: 5px; margin: auto"), &[[15, 0, 70, 20]]);
    assert_boxes(
        &sized("width: 70px; height: 30px; padding: 5px; box-sizing: border-box"),
        &[[0, 0, 70, 30]],
    );
    assert_boxes(&sized("max-width: 20px; min-width: 40px; min-height: 25%"), &[[0, 0, 40, 25]]);
    assert_boxes(&sized("width: min-content; margin-left: auto"), &[[70, 0, 30, 20]]);
    assert_boxes(&sized("width: max-content"), &[[0, 0, 60, 10]]);
}

#[test]
fn white_space_collapses_and_lines_wrap_and_align() {
    assert_boxes(
        "  X \n <b style='font-weight: normal'> X </b> X ",
        &[[0, 0, 10, 10], [20, 0, 10, 10], [40, 0, 10, 10]],
    );
    assert_boxes("<div style='white-space: pre'> X\n\nX</div>", &[[10, 0, 10, 10], [0, 20, 10, 10]]);
    assert_boxes("X <br/> <br/>X<br/>", &[[0, 0, 10, 10], [0, 20, 10, 10]]);
    let lines = |style: &str| format!("<div style='width: 50px; {style}'>XX XX XXX</div>");
    assert_boxes(&lines("text-align: center"), &[[0, 0, 20, 10], [30, 0, 20, 10], [10, 10, 30, 10]]);
    assert_boxes(
        &lines("text-align: right; line-height: 2"),
        &[[0, 5, 20, 10], [30, 5, 20, 10], [20, 25, 30, 10]],
    );
    assert_boxes(
        &lines("white-space: nowrap; text-align: right"),
        &[[0, 0, 20, 10], [30, 0, 20, 10], [60, 0, 30, 10]],
    );
    // The space after the second word has to fit too.
    assert_boxes(&lines("white-space: break-spaces"), &[[0, 0, 20, 10], [0, 10, 20, 10], [0, 20, 30, 10]]);
    assert_boxes(
        &lines("width: 70px; text-align: justify"),
        &[[0, 0, 20, 10], [50, 0, 20, 10], [0, 10, 30, 10]],
    );
}

#[test]
fn an_inline_box_has_its_sides_only_at_its_ends() {
    let html = "<div style='width: 50px; line-height: 20px; color: transparent'>
        <span class='k' style='margin: 0 3px; padding: 1px 4px'>XXX XX</span></div>";
    assert_boxes(html, &[[3, 4, 34, 12], [0, 24, 24, 12]]);
}

#[test]
fn a_block_cuts_the_inline_element_around_it() {
    assert_boxes("<span>X<p>XX</p>X</span>", &[[0, 0, 10, 10], [0, 20, 20, 10], [0, 40, 10, 10]]);
    assert_boxes("<span> <p style='margin: 0'>X</p> </span>", &[[0, 0, 10, 10]]);
}

#[test]
fn vertical_align_moves_boxes_in_their_line() {
    // The baseline is at 28.
    let aligned =
        |how: &str| format!("<div style='line-height: 50px'><i style='vertical-align: {how}'/></div>");
    for (how, top) in
        [("baseline", 18), ("top", 0), ("bottom", 40), ("middle", 19), ("text-top", 20), ("5px", 13)]
    {
        assert_boxes(&aligned(how), &[[0, top, 10, 10]]);
    }
    assert_boxes("X<span style='display: inline-block'>X<br/>X</span>", &[[0, 10, 10, 10], [10, 0, 10, 20]]);
}

#[test]
fn an_underline_reaches_from_a_group_into_its_labels_but_not_into_inline_blocks() {
    let html = "<span style='color: transparent'>XX<span style='display: inline-block'>X</span></span>";
    let group = "<g style='text-decoration: underline; text-decoration-skip-ink: none'><foreignObject";
    let svg = with_html(html).replace("<foreignObject", group).replace("</svg>", "</g></svg>");
    assert_ink(&Document::parse(svg, &options()).unwrap().render(100, 100).unwrap(), &[[0, 9, 20, 1]]);
}

#[test]
fn list_markers_hang_before_their_items() {
    let numbered = "<ol start='9' style='margin: 0'><li>X</li><li>X</li></ol>";
    assert_boxes(numbered, &[[10, 0, 20, 10], [40, 0, 10, 10], [0, 10, 30, 10], [40, 10, 10, 10]]);
    assert_boxes("<ol style='margin: 0'><li/></ol>X", &[[10, 0, 20, 10], [0, 10, 10, 10]]);
    assert_boxes("<ul type='square'><li>X</li></ul>", &[[28, 14, 3, 3], [40, 10, 10, 10]]);
}

#[test]
fn flex_items_grow_shrink_wrap_and_align() {
    let flex = |style: &str, items: &[&str]| {
        let items: String = items.iter().map(|item| format!("<i style='{item}'/>")).collect();
        format!("<div style='display: flex; gap: 10px; {style}'>{items}</div>")
    };
    assert_boxes(&flex("", &["flex: 1", "flex: 2"]), &[[0, 0, 30, 10], [40, 0, 60, 10]]);
    assert_boxes(&flex("", &["flex: 1; max-width: 20px", "flex: 1"]), &[[0, 0, 20, 10], [30, 0, 70, 10]]);
    assert_boxes(&flex("", &["width: 120px", "width: 60px"]), &[[0, 0, 60, 10], [70, 0, 30, 10]]);
    assert_boxes(
        &flex("flex-wrap: wrap", &["width: 60px", "width: 60px"]),
        &[[0, 0, 60, 10], [0, 20, 60, 10]],
    );
    assert_boxes(
        &flex("justify-content: space-between", &["", "height: 20px"]),
        &[[0, 0, 10, 10], [90, 0, 10, 20]],
    );
    assert_boxes(
        &flex("height: 30px", &["height: auto", "margin: auto"]),
        &[[0, 0, 10, 30], [55, 10, 10, 10]],
    );
    let column = "flex-direction: column-reverse; height: 50px; align-items: end";
    assert_boxes(&flex(column, &["", "flex: 1"]), &[[90, 40, 10, 10], [90, 0, 10, 30]]);
}

#[test]
fn a_label_is_centred_on_a_point_as_draw_io_does_it() {
    let html = "<div style='display: flex; align-items: unsafe center; justify-content: unsafe center; width: 2px;
        height: 2px; padding-top: 49px; margin-left: 49px'><div style='font-size: 0; text-align: center'>
        <div style='display: inline-block; font-size: 10px; white-space: nowrap'>XXXX<br/>XX</div></div></div>";
    assert_boxes(html, &[[30, 40, 40, 10], [40, 50, 20, 10]]);
}

#[test]
fn table_columns_fit_their_cells_and_spans() {
    let spans = "<table><tr><td class='k' rowspan='2'>X</td><td class='k'>X</td><td class='k'>XX</td></tr>
        <tr><td class='k' colspan='2' style='width: 62px'/></tr></table>";
    assert_boxes(spans, &[[2, 2, 10, 12], [14, 2, 20, 10], [36, 2, 40, 10]]);
    let shares = "<table width='100' height='30' cellspacing='0'><tr><td width='30%' valign='top'>X</td>
        <td width='20'>X</td><td align='right' valign='bottom'>X</td></tr></table>";
    assert_boxes(shares, &[[0, 0, 10, 10], [30, 10, 10, 10], [90, 20, 10, 10]]);
    assert_boxes(
        "<div class='k' style='display: table-cell; max-width: 40px'>XX XX</div>",
        &[[0, 0, 40, 20]],
    );
    let padded = "<div style='display: table; white-space: break-spaces'>\n<span>X</span>\n</div>";
    assert_boxes(padded, &[[0, 0, 10, 10]]);
}

#[test]
fn the_wider_of_two_collapsed_borders_wins() {
    let html = "<table style='border-collapse: collapse'><tr><td style='border: 2px solid; width: 10px; height: 10px'/>
        <td style='border-left: 4px solid; width: 10px'/></tr></table>";
    assert_boxes(html, &[[0, 0, 2, 14], [0, 0, 16, 2], [0, 12, 16, 2], [12, 0, 4, 14]]);
}

#[test]
fn positioned_boxes_go_by_their_containing_block() {
    let inside = |style: &str| {
        format!(
            "<div style='position: relative; left: 10px; width: 50px; height: 50px; padding: 5px'>
            <div style='overflow: hidden; height: 0'><i style='position: absolute; {style}'/></div></div>"
        )
    };
    assert_boxes(&inside(""), &[[15, 5, 10, 10]]);
    assert_boxes(&inside("right: 0; bottom: 10%"), &[[60, 44, 10, 10]]);
    assert_boxes(&inside("inset: 20px; width: auto; height: auto"), &[[30, 20, 20, 20]]);
    assert_boxes(
        &inside("left: 50%; top: 50%; transform: translate(-50%, -50%) scale(2)"),
        &[[30, 20, 20, 20]],
    );
}

#[test]
fn layers_are_painted_in_order_and_cut_off() {
    let picture = draw(
        "<div style='position: absolute; z-index: 1; width: 5px; height: 5px; background: lime'/>
        <div style='height: 0; color: red'>XX</div><div style='height: 20px; background: blue'/>
        <div style='width: 5px; overflow: hidden; opacity: .5'><span style='position: relative'>X</span></div>",
    );
    assert_pixel(&picture, (2, 2), LIME);
    assert_pixel(&picture, (12, 2), RED);
    assert_pixel(&picture, (22, 2), BLUE);
    assert_pixel(&picture, (2, 22), [0, 0, 0, 128]);
    assert_pixel(&picture, (7, 22), CLEAR);
}

#[test]
fn a_round_border_covers_a_ring() {
    let picture = draw("<div style='width: 60px; height: 60px; border: 10px solid; border-radius: 50%'/>");
    let area: f64 = picture.data().chunks(4).map(|pixel| f64::from(pixel[3]) / 255.).sum();
    assert!((area - std::f64::consts::PI * (40. * 40. - 30. * 30.)).abs() < 0.5, "{area}");
}

#[test]
fn a_box_shadow_is_a_gaussian_edge_outside_its_box() {
    let picture = draw("<div style='width: 30px; height: 100px; box-shadow: 20px 0 8px black'/>");
    assert_pixel(&picture, (29, 50), CLEAR);
    // The deviation is 4, and the edge is at 50. These are 255 times the normal distribution at 0.875 and -0.875.
    for (x, expected) in [(46, 206), (53, 49)] {
        let alpha = picture.pixel(x, 50).unwrap()[3];
        assert!(alpha.abs_diff(expected) <= 2, "{x}: {alpha}");
    }
}

#[test]
fn pictures_keep_their_ratio() {
    let svg =
        "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='20'><path d='M0 0h40v20H0z'/></svg>";
    let img = |more: &str| format!("<img src='{}' {more}/>", data_url("image/svg+xml", svg));
    assert_boxes(&img(""), &[[0, 0, 40, 20]]);
    assert_boxes(&img("height='30'"), &[[0, 0, 60, 30]]);
    assert_boxes(&img("style='max-width: 20%'"), &[[0, 0, 20, 10]]);
    let inline =
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 1' height='20'><path d='M1 0h1v1H1z'/></svg>";
    assert_boxes(inline, &[[20, 0, 20, 20]]);
}

#[test]
fn pseudo_elements_hold_their_content() {
    let html = "<style>span::before { content: 'X ' attr(title); margin-right: 5px }</style><span title='XX'>X</span>";
    assert_boxes(html, &[[0, 0, 10, 10], [20, 0, 20, 10], [45, 0, 10, 10]]);
}

#[test]
fn what_is_left_out_is_named_and_its_text_is_drawn() {
    let document =
        parse("\n<div style='columns: 2'>X</div><div hidden='' style='backdrop-filter: blur(2px)'/>");
    assert_one_warning(&document, "columns is not supported");
    assert_eq!(document.warnings()[0].line(), Some(4));
    assert_ink(&document.render(100, 100).unwrap(), &[[0, 0, 10, 10]]);
    assert_one_warning(&parse("<video/>"), "<video>");
    assert_eq!(
        parse("<p style='outline: red none 1px; -webkit-text-stroke-width: 0px; float: none'>X</p>")
            .warnings(),
        []
    );
}

#[test]
fn deep_nesting_takes_neither_the_stack_nor_exponential_time() {
    let kinds =
        ["flex", "flex; flex-direction: column", "table", "inline-block", "inline", "contents", "list-item"];
    for kind in kinds {
        let html = format!("<div style='list-style: none; display: {kind}'>").repeat(400)
            + "X"
            + &"</div>".repeat(400);
        let small_stack = std::thread::Builder::new().stack_size(1 << 20);
        small_stack.spawn(move || assert_boxes(&html, &[[0, 0, 10, 10]])).unwrap().join().unwrap();
    }
}

#[test]
fn a_huge_table_passes_the_limit_on_nodes() {
    let html =
        format!("<table><tr>{}</tr>{}</table>", "<td colspan='1000'/>".repeat(100), "<tr/>".repeat(100));
    assert!(matches!(Document::parse(with_html(&html), &options()), Err(Error::Limit { name: "nodes", .. })));
}

#[test]
fn no_mixture_of_styles_fails() {
    const STYLES: &str = "display:flex display:table display:table-cell display:table-row display:inline \
        display:inline-block display:list-item display:inline-flex display:table-caption position:absolute \
        position:relative float:left float:right width:0 width:1e30px height:1e30px height:50% width:min-content \
        margin:-1e30px margin:-7px padding:30% border:dashed border:groove border-radius:1e30px font-size:0 \
        line-height:0 flex:1 flex-wrap:wrap flex-direction:column overflow:hidden vertical-align:top inset:5px \
        direction:rtl white-space:pre opacity:.5 border-collapse:collapse text-indent:-9px display:grid clear:both";
    let styles: Vec<&str> = STYLES.split_whitespace().collect();
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        // Knuth's linear congruential generator.
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    for _ in 0..300 {
        let mut html = String::new();
        let mut depth = 0;
        for _ in 0..12 {
            let style = [0; 3].map(|_| styles[below(styles.len())]).join(";");
            html += &format!("<div style='{style}'>{}", ["", "X X", " ", "<br/>"][below(4)]);
            let closed = below(depth + 2);
            html += &"</div>".repeat(closed);
            depth = depth + 1 - closed;
        }
        html += &"</div>".repeat(depth);
        let picture =
            Document::parse(with_html(&html), &options()).and_then(|document| document.render(20, 20));
        assert!(picture.is_ok(), "{html}: {:?}", picture.err());
    }
}
