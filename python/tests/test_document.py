import io
import math
import pickle
import random
import warnings
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from PIL import Image

import truecurve
from pictures import decode, difference, svg
from truecurve import Document, Fonts, Limits, Options

DISC = svg('<circle cx="20" cy="10" r="8" fill="#c33"/>')


@pytest.mark.parametrize(
    ("view", "shape", "scale"),
    [
        ({}, (20, 40), 1),
        ({"scale": 2.5}, (50, 100), 2.5),
        ({"width": 101}, (51, 101), 101 / 40),
        ({"height": np.int64(60)}, (60, 120), 3),
        ({"width": 80.0, "height": 200}, (200, 80), 2),
    ],
)
def test_a_disc_has_its_true_area_at_any_size(view, shape, scale):
    pixels = Document(DISC).to_numpy(**view)
    assert (pixels.shape, pixels.dtype) == ((*shape, 4), np.uint8)
    assert pixels[..., 3].sum() / 255 == pytest.approx(math.pi * (8 * scale) ** 2, abs=0.2)
    assert pixels[shape[0] // 2, shape[1] // 2].tolist() == [0xCC, 0x33, 0x33, 255]


def test_a_region_is_that_part_of_the_whole():
    document = Document(DISC)
    whole = document.to_numpy(scale=9)
    assert difference(document.to_numpy(scale=9, region=(110, 30, 999, 70)), whole[30:100, 110:]).max() <= 1
    rim = document.to_numpy(scale=1e6, region=(12_000_000 - 2, 10_000_000, 4, 1))
    assert rim[0, :, 3].tolist() == [0, 0, 255, 255]


def test_every_format_holds_the_same_picture(tmp_path):
    document, view = Document(DISC), {"scale": 4, "background": (1, 1, 0)}
    pixels = document.to_numpy(**view)
    assert (decode(document.to_png(**view, compression="best")) == pixels).all()
    assert (decode(document.to_webp(**view)) == pixels).all()
    assert (np.asarray(document.to_pil(**view)) == pixels).all()
    assert difference(decode(document.to_jpeg(**view)), pixels).mean() < 3
    assert len(document.to_jpeg(**view, quality=20)) < len(document.to_jpeg(**view))
    for ending, kind in [("png", "PNG"), ("JPG", "JPEG"), ("webp", "WEBP")]:
        document.save(tmp_path / f"a.{ending}", **view)
        with Image.open(tmp_path / f"a.{ending}") as image:
            assert (image.format, image.size) == (kind, (160, 80))
    document.save(file := io.BytesIO(), dpi=300)
    assert Image.open(file).info["dpi"] == pytest.approx((300, 300), abs=0.1)


def test_a_notebook_gets_a_png_of_bounded_size():
    assert decode(Document(DISC)._repr_png_()).shape == (20, 40, 4)
    assert decode(Document(svg("", 'width="1e6" height="1e4"'))._repr_png_()).shape == (21, 2048, 4)


def test_options_reach_the_reader():
    source = svg('<rect width="1in" height="20" fill="light-dark(red, blue)"/>')
    pixels = Document(source, Options(dpi=10, color_scheme="dark", stylesheet="rect { opacity: .2 }")).to_numpy()
    assert pixels[0, 9].tolist() == [0, 0, 255, 51]
    assert pixels[0, 10, 3] == 0


def test_fonts_can_be_given():
    source = svg('<text y="15" font-family="monospace">iiii</text>', 'width="60" height="20"')
    fonts = Fonts(system=False, files=Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSansMono.ttf"))
    inked = Document(source, Options(fonts=fonts, font_size=20)).to_numpy()[..., 3].any(axis=0).nonzero()[0]
    # Each letter of this font is 0.602 em wide.
    assert 3.7 * 12.04 < inked[-1] < 4 * 12.04


def test_a_document_reads_only_under_its_folder(tmp_path):
    (tmp_path / "inner").mkdir()
    for path in ("inner/near.png", "far.png"):
        Image.new("RGB", (2, 2), "red").save(tmp_path / path)
    path = tmp_path / "inner/a.svg"
    path.write_text(svg('<image href="near.png" width="20"/><image href="../far.png" x="20" width="20"/>'))
    with pytest.warns(truecurve.TruecurveWarning, match="far.png.*resources_root"):
        assert Document.open(path).to_numpy()[10, [10, 30], 3].tolist() == [255, 0]
    with pytest.warns(truecurve.TruecurveWarning, match="resources_dir"):
        assert len(Document(path.read_bytes()).warnings) == 2
    assert Document(path, Options(resources_root=tmp_path)).to_numpy()[..., 3].all()


def test_documents_and_options_survive_pickling(tmp_path):
    Image.new("RGB", (2, 2), "red").save(tmp_path / "red.png")
    options = Options(dpi=48, languages="de", limits=Limits(nodes=99), resources_dir=tmp_path)
    assert pickle.loads(pickle.dumps(options)) == options
    document = Document(svg('<image href="red.png" width=".25in"/>'), options)
    pickled = pickle.dumps(document)
    assert pickle.loads(pickled).to_png() == document.to_png()
    (tmp_path / "red.png").unlink()
    with pytest.warns(truecurve.TruecurveWarning, match="missing"):
        pickle.loads(pickled).to_png()


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Document("<svg>\n<g></svg>"), truecurve.ParseError, "line 2"),
        (lambda: Document(b""), truecurve.ParseError, "empty"),
        (lambda: Document("logo.svg"), truecurve.ParseError, "Document.open"),
        (lambda: Document(5), TypeError, "not int"),
        (lambda: Document.open("missing.svg"), FileNotFoundError, "missing.svg"),
        (lambda: Document(DISC, Options(limits=Limits(input_bytes=9))), truecurve.LimitError, "input_bytes"),
        (lambda: Document(svg("<g>" * 5000 + "</g>" * 5000)), truecurve.LimitError, "nesting"),
        (lambda: Document(DISC, Options(color_scheme="dim")), truecurve.Error, "light, dark"),
        (lambda: Document(DISC, Options(fonts=Fonts(files=[__file__]))), truecurve.Error, "cannot use"),
        (lambda: Document(DISC).to_numpy(scale=1e6), truecurve.LimitError, "output_pixels"),
        (lambda: Document(DISC).to_png(scale=1e6), truecurve.LimitError, "output_pixels"),
        (lambda: Document(DISC).to_png(scale=1e308), truecurve.Error, "cannot be made"),
        (lambda: Document(DISC).to_png(scale=math.nan), truecurve.Error, "scale"),
        (lambda: Document(DISC).to_png(width=-1), truecurve.Error, "width"),
        (lambda: Document(DISC).to_png(widht=1), TypeError, "widht"),
        (lambda: Document(DISC).to_png(region=(40, 0, 1, 1)), truecurve.Error, "outside"),
        (lambda: Document(DISC).to_png(background=(255, 0, 0)), truecurve.Error, "from 0 to 1"),
        (lambda: Document(DISC).to_png(scale=500, timeout=1e-6), TimeoutError, "timeout"),
        (lambda: Document(DISC).to_jpeg(quality=101), truecurve.Error, "quality"),
        (lambda: Document(DISC).save("a.pdf"), truecurve.Error, "pdf"),
        (lambda: Document(DISC).save("no/such/a.png"), FileNotFoundError, "no/such"),
    ],
)
def test_errors_name_their_cause_and_can_be_pickled(call, error, words):
    with pytest.raises(error, match=words) as caught:
        call()
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (type(caught.value), str(caught.value))


def test_damaged_documents_are_drawn_or_refused():
    source = svg(
        '<linearGradient id="a"><stop stop-color="red"/></linearGradient><filter id="b"><feGaussianBlur '
        'stdDeviation="2"/></filter><path d="M1 1A9 9 0 01 30 9z" stroke="url(#a)" stroke-dasharray="2" filter="url(#b)"/>'
    ).encode()
    chance, drawn = random.Random(1), 0
    for _ in range(300):
        damaged, at = bytearray(source), chance.randrange(len(source))
        damaged[at : at + chance.randrange(3)] = chance.choice([b"1e300", b"-", b"9999", b"\xff", b"<", b"", b"0"])
        with warnings.catch_warnings(action="ignore"):
            try:
                drawn += Document(damaged).to_numpy(width=32, height=32).shape == (32, 32, 4)
            except truecurve.Error as error:
                assert str(error)
    assert 30 < drawn < 270
