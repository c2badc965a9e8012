"""`svg2png` and `svg_to_bytes`, held to the packages whose calls they take."""

import base64
import gzip
import inspect
import io
from xml.etree import ElementTree

import cairosvg
import numpy as np
import pytest
import resvg_py
from PIL import Image

import truecurve
from pictures import decode, difference, svg

BLOCKS = """
    <rect x="4" y="2" width="16" height="12" fill="#c33"/>
    <rect x="22" y="8" width="10" height="8" fill="#28e" opacity=".5"/>
"""
ROOTS = [
    'width="40" height="20"',
    'viewBox="0 0 40 20"',
    'width="80" height="80" viewBox="0 0 40 20"',
    'width="80" height="80" viewBox="-4 -2 40 20" preserveAspectRatio="xMaxYMin slice"',
    'width="40" height="40" viewBox="0 0 40 20" preserveAspectRatio="none"',
    'width="1in" height="36pt" viewBox="0 0 40 20"',
    'width="40.4" height="20.6"',
]


def red_png():
    file = io.BytesIO()
    Image.new("RGB", (4, 4), (200, 10, 60)).save(file, "png")
    return file.getvalue()


def assert_alike(ours, theirs):
    # resvg's edges are good to a quarter of a pixel. Where a size was rounded up, CairoSVG's background stops short.
    assert difference(decode(ours), decode(theirs))[:-1, :-1].max() <= 64


def defaults(function):
    return [(each.name, each.kind, each.default) for each in inspect.signature(function).parameters.values()]


def test_the_signatures_are_the_peers():
    assert defaults(truecurve.svg2png) == defaults(cairosvg.svg2png)
    assert [each[:2] for each in defaults(truecurve.svg_to_bytes)] == [
        each[:2] for each in defaults(resvg_py.svg_to_bytes)
    ]


@pytest.mark.parametrize("root", ROOTS)
@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"scale": 2.5},
        {"dpi": 192},
        {"output_width": 100, "scale": 7},
        {"output_height": 33},
        {"output_width": 200, "output_height": 60},
        {"output_width": 50, "output_height": 90, "background_color": "rgba(0, 255, 0, 0.5)"},
        {"parent_width": 120, "parent_height": 100},
        {"negate_colors": True, "background_color": "#fe0"},
    ],
    ids=str,
)
def test_sizes_and_colours_are_cairosvgs(root, arguments):
    source = svg(BLOCKS, root).encode()
    assert_alike(truecurve.svg2png(source, **arguments), cairosvg.svg2png(source, **arguments))


@pytest.mark.parametrize("root", ['width="50%" height="25%"', 'width="50%" height="30" viewBox="0 0 40 20"', ""])
@pytest.mark.parametrize("scale", [1, 2])
def test_percentages_refer_to_the_parent(root, scale):
    # Under a viewBox, CairoSVG takes the percentages of shapes from the wrong box.
    source = svg(BLOCKS if "viewBox" in root else BLOCKS + '<rect x="75%" width="25%" height="50%"/>', root)
    arguments = {"parent_width": 160, "parent_height": 80, "scale": scale}
    assert_alike(truecurve.svg2png(source, **arguments), cairosvg.svg2png(source, **arguments))


@pytest.mark.parametrize("negate_colors", [False, True])
@pytest.mark.parametrize("invert_images", [False, True])
def test_colours_and_images_are_inverted_apart(negate_colors, invert_images):
    link = "data:image/png;base64," + base64.b64encode(red_png()).decode()
    source = svg(
        f'<image xlink:href="{link}" width="20" height="20"/><rect x="20" width="20" height="20" fill="#17a"/>'
    )
    arguments = {"negate_colors": negate_colors, "invert_images": invert_images}
    ours, theirs = (decode(each.svg2png(source, **arguments))[10, [10, 30]] for each in (truecurve, cairosvg))
    assert np.abs(ours - theirs).max() <= 1


def test_every_kind_of_source_gives_the_same_picture(tmp_path):
    source = svg(BLOCKS)
    path = tmp_path / "a #1%20.svg"
    path.write_text(source)
    expected = truecurve.svg2png(source)
    for arguments in [
        {"bytestring": gzip.compress(source.encode())},
        {"bytestring": '<?xml version="1.0" encoding="UTF-16"?>' + source},
        {"bytestring": source, "url": "https://example.invalid/base.svg"},
        {"file_obj": io.BytesIO(source.encode())},
        {"file_obj": io.StringIO(source)},
        {"url": path},
        {"url": str(path)},
        {"url": path.as_uri()},
        {"url": "data:image/svg+xml;base64," + base64.b64encode(source.encode()).decode()},
    ]:
        assert truecurve.svg2png(**arguments) == expected, arguments


def test_write_to_takes_a_path_or_a_file(tmp_path):
    file = io.BytesIO()
    assert truecurve.svg2png(svg(BLOCKS), write_to=file) is None
    truecurve.svg2png(svg(BLOCKS), write_to=tmp_path / "a.jpg")
    assert file.getvalue() == (tmp_path / "a.jpg").read_bytes() == truecurve.svg2png(svg(BLOCKS))


def test_a_fragment_picks_an_element(tmp_path):
    (tmp_path / "a.svg").write_text(svg(BLOCKS + '<rect id="b" x="9" y="3" width="6" height="4" fill="lime"/>'))
    assert decode(truecurve.svg2png(url=f"{tmp_path}/a.svg#b")).tolist() == [[[0, 255, 0, 255]] * 6] * 4


@pytest.mark.parametrize("url", ["https://example.invalid/a.svg", "FTP://example.invalid/a#b", "file://host.invalid/a"])
def test_a_remote_url_is_refused_in_words(url):
    with pytest.raises(truecurve.Error, match="never fetches"):
        truecurve.svg2png(url=url)


def test_files_are_read_only_if_unsafe(tmp_path):
    (tmp_path / "red.png").write_bytes(red_png())
    path = tmp_path / "inner" / "a.svg"
    path.parent.mkdir()
    path.write_text(svg('<image xlink:href="../red.png" width="20" height="20"/>'))
    with pytest.warns(truecurve.TruecurveWarning, match="unsafe=True") as caught:
        assert not decode(truecurve.svg2png(url=path))[..., 3].any()
    assert caught[0].filename == __file__
    assert decode(truecurve.svg2png(url=path, unsafe=True))[10, 10].tolist() == [200, 10, 60, 255]


def test_errors_are_of_the_classes_that_cairosvg_raises(tmp_path):
    for arguments, error in [
        ({}, TypeError),
        ({"bytestring": b"<svg><g></svg>"}, ElementTree.ParseError),
        ({"url": str(tmp_path / "missing.svg")}, OSError),
        ({"bytestring": svg(BLOCKS), "scale": 0.001}, ValueError),
    ]:
        for package in (cairosvg, truecurve):
            with pytest.raises(error):
                package.svg2png(**arguments)


@pytest.mark.parametrize("root", [ROOTS[0], ROOTS[2], ROOTS[6]])
@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"zoom": 2.3},
        {"width": 101},
        {"height": 33, "zoom": 5},
        {"width": 200, "height": 61},
        {"width": 51, "height": 90, "background": "#0f08"},
        {"style_sheet": "rect { fill: teal }"},
        {"zoom": 1.3, "shape_rendering": "crisp_edges"},
    ],
    ids=str,
)
def test_sizes_and_colours_are_resvg_pys(root, arguments):
    source = svg(BLOCKS, root)
    assert_alike(truecurve.svg_to_bytes(source, **arguments), resvg_py.svg_to_bytes(source, **arguments))


def test_resvg_pys_languages_and_paths(tmp_path):
    path = tmp_path / "a.svgz"
    switch = '<switch><rect systemLanguage="de" width="9" height="9"/><rect width="30" height="5"/></switch>'
    path.write_bytes(gzip.compress(svg(switch).encode()))
    for languages in (["de"], ["fr"]):
        arguments = {"svg_path": str(path), "languages": languages}
        assert_alike(truecurve.svg_to_bytes(**arguments), resvg_py.svg_to_bytes(**arguments))


@pytest.mark.parametrize(
    "arguments",
    [
        {"svg_string": ""},
        {"svg_string": None, "svg_path": "missing.svg"},
        {"svg_string": "<svg"},
        {"width": 0},
        {"zoom": -1},
        {"dpi": -1},
        {"font_size": 0},
        {"background": "reddish"},
        {"shape_rendering": "fast"},
    ],
    ids=str,
)
def test_both_raise_value_errors(arguments):
    for package in (resvg_py, truecurve):
        with pytest.raises(ValueError):
            package.svg_to_bytes(**{"svg_string": svg(BLOCKS), **arguments})
