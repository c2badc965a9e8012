"""Drawings of one's own."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._color import Color, Rgba, rgba
from ._document import Document
from ._errors import Error, positive
from ._options import FilePath, Limits
from ._paint import Image, Paint, Pen, PenStyle, Sampling, brush
from ._path import Path, Point, Shape, packed
from ._picture import Picture
from ._recording import Recording
from ._text import Text, TextStyle
from ._transform import IDENTITY, Affine, affine, product, rotation
from ._view import Job, Size, View, centered, plan

Rule: TypeAlias = Literal["nonzero", "evenodd"]

# Layers, clips and scenes within scenes are drawn by recursion.
_DEEPEST = 128


@dataclass(frozen=True)
class Effects:
    """The arguments of `Scene.layer`, for the native module."""

    opacity: float
    blend: str
    blur: float
    shadow: tuple[Point, float, Rgba] | None


class Scene(Picture):
    """A drawing, recorded once and drawn at any size. The origin is at the top left, and y runs down.

    A shape is a `Path`, SVG path data, or points of shape (n, 2) to join with lines. A paint is a CSS colour, 3 or 4
    numbers from 0 to 1, a `Gradient` or an `Image`. Where a method takes `colors`, that is one colour or an array
    with one for each shape: CSS strings, floats from 0 to 1, or uint8.

    A bad value raises an exception at once, and leaves the scene as it was. A scene can be pickled.

    >>> scene = Scene(256, 256)
    >>> scene.fill(Path.circle(128, 128, 100), "navy")
    >>> scene.to_numpy()[128, 128].tolist()
    [0, 0, 128, 255]
    """

    def __init__(self, width: float, height: float, *, limits: Limits | None = None) -> None:
        self._size = positive("width", width), positive("height", height)
        self._limits = limits or Limits()
        self._recording = Recording()
        self._transform = IDENTITY
        self._depth = self._greatest_depth = 0

    @property
    def size(self) -> Size:
        """The width and the height that the scene was made with."""
        return self._size

    def fill(self, shape: Shape, paint: Paint = "black", *, rule: Rule = "nonzero") -> None:
        """Fill a shape. Open contours are closed with a line."""
        self._recording.record("fill", packed(shape), brush(paint), rule)

    def stroke(self, shape: Shape, paint: Paint = "black", width: float = 1, **pen: Unpack[PenStyle]) -> None:
        """Stroke a shape. As in SVG, the pen has ``cap``, ``join``, ``miter_limit``, ``dashes`` and ``dash_offset``."""
        self._recording.record("stroke", packed(shape), brush(paint), Pen(width, **pen))

    def circles(self, centers: ArrayLike, radii: ArrayLike, colors: ArrayLike = "black") -> None:
        """Fill a disc at each of `centers`, of shape (n, 2), with one radius or n."""
        points = _arrays.rows("centers", centers, 2)
        sizes = _arrays.sizes("radii", radii, len(points))
        self._recording.record("circles", points.tobytes(), sizes, _arrays.colors(colors, len(points)))

    def rects(self, rects: ArrayLike, colors: ArrayLike = "black") -> None:
        """Fill rectangles, of shape (n, 4): x, y, width and height."""
        boxes = _arrays.rows("rects", rects, 4)
        self._recording.record("rects", boxes.tobytes(), _arrays.colors(colors, len(boxes)))

    def lines(self, ends: ArrayLike, colors: ArrayLike = "black", width: float = 1, **pen: Unpack[PenStyle]) -> None:
        """Stroke separate lines, whose ends have the shape (n, 2, 2)."""
        lines = _arrays.rows("ends", ends, 2, 2)
        self._recording.record("lines", lines.tobytes(), _arrays.colors(colors, len(lines)), Pen(width, **pen))

    def triangles(self, corners: ArrayLike, colors: ArrayLike = "black") -> None:
        """Fill triangles, of shape (n, 3, 2). With a colour for each corner, (n, 3, 3 or 4), they are shaded."""
        points, channels = _arrays.rows("corners", corners, 3, 2), _arrays.unit_channels("colors", colors)
        if channels.shape[:-1] not in ((), (len(points),), (len(points), 3)):
            raise Error(f"colors must be one colour, one for each triangle or one for each corner: {channels.shape}")
        each = np.broadcast_to(channels[:, None] if channels.ndim == 2 else channels, (len(points), 3, 4))
        self._recording.record("triangles", points.tobytes(), each.tobytes())

    def text(
        self,
        text: str | Text,
        x: float,
        y: float,
        paint: Paint = "black",
        *,
        anchor: Literal["left", "center", "right"] = "left",
        stroke_width: float | None = None,
        **style: Unpack[TextStyle],
    ) -> None:
        """Fill text, or stroke it if it has a `stroke_width`.

        Its first baseline is at `y`, and the side that `anchor` names is at `x`. `style` is the keyword arguments
        of `Text`, such as ``size``, ``font`` and ``weight``.
        """
        shaped = Text(text, **style) if isinstance(text, str) else replace(text, **style) if style else text
        share = {"left": 0, "center": 0.5, "right": 1}.get(anchor)
        if share is None:
            raise Error(f"anchor must be one of left, center, right, not {anchor!r}")
        corner = x - share * (shaped.max_width or shaped.width), y - shaped.baseline
        self._recording.record(
            "text", shaped, corner, brush(paint), None if stroke_width is None else Pen(stroke_width)
        )

    def image(
        self,
        image: Image | ArrayLike | FilePath,
        x: float = 0,
        y: float = 0,
        width: float | None = None,
        height: float | None = None,
        *,
        sampling: Sampling = "bilinear",
        opacity: float = 1,
    ) -> None:
        """Draw an `Image`, or what one can be made from. A width or a height alone keeps its proportions."""
        image = image if isinstance(image, Image) else Image(image, self._limits)
        placement = _placement(image.size, x, y, width, height)
        area = Path.rect(x, y, image.size[0] * placement[0], image.size[1] * placement[3])
        self.fill(area, image.paint(placement, extend="pad", sampling=sampling, opacity=opacity))

    def draw(
        self,
        picture: Document | Scene,
        x: float = 0,
        y: float = 0,
        width: float | None = None,
        height: float | None = None,
    ) -> None:
        """Draw a document, or another scene as it is now, cut off at its edges."""
        with self.transform(_placement(picture.size, x, y, width, height)):
            if isinstance(picture, Document):
                self._recording.record("append", picture)
                return
            content = picture._snapshot()
            with self.clip(Path.rect(0, 0, *content.size)):
                self._reach(self._depth + content._greatest_depth)
                self._recording.record("append", content._recording)

    @contextmanager
    def transform(
        self,
        matrix: ArrayLike = IDENTITY,
        *,
        translate: Point = (0, 0),
        rotate: float = 0,
        scale: float | Point = 1,
    ) -> Iterator[None]:
        """Transform what is drawn in a ``with`` block: scale it, turn it clockwise in degrees, move it, then apply
        `matrix`, which is six numbers in SVG's order, or of shape (2, 3) or (3, 3)."""
        outer = inner = self._transform
        scale_x, scale_y = np.broadcast_to(scale, 2).tolist()
        for step in (affine(matrix), (1, 0, 0, 1, *translate), rotation(rotate), (scale_x, 0, 0, scale_y, 0, 0)):
            inner = product(inner, step)
        self._set_transform(inner)
        try:
            yield
        finally:
            self._set_transform(outer)

    def clip(self, shape: Shape, *, rule: Rule = "nonzero") -> AbstractContextManager[None]:
        """Keep what is drawn in a ``with`` block inside a shape."""
        return self._group("push_clip", packed(shape), rule)

    def layer(
        self,
        opacity: float = 1,
        *,
        blend: str = "normal",
        blur: float = 0,
        shadow: tuple[Point, float, Color] | None = None,
    ) -> AbstractContextManager[None]:
        """Draw a ``with`` block on a transparent layer, and then put that on the scene.

        `blend` is a blend mode of CSS, such as "multiply". `blur` is a standard deviation. `shadow` is an offset, a
        standard deviation and a colour.
        """
        cast = shadow and ((shadow[0][0], shadow[0][1]), shadow[1], rgba(shadow[2]))
        return self._group("push_layer", Effects(opacity, blend, blur, cast))

    @contextmanager
    def _group(self, method: str, *arguments: object) -> Iterator[None]:
        self._reach(self._depth + 1)
        self._recording.record(method, *arguments)
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            self._recording.record("pop")

    def _reach(self, depth: int) -> None:
        if depth > _DEEPEST:
            raise Error(f"clips, layers and scenes are nested more than {_DEEPEST} deep")
        self._greatest_depth = max(self._greatest_depth, depth)

    def _set_transform(self, transform: Affine) -> None:
        self._recording.record("set_transform", transform)
        self._transform = transform

    def _plan(self, view: View) -> Job:
        return plan(self._recording.native(), self._size, lambda box: centered(self._size, box), self._limits, view)

    def _snapshot(self) -> Scene:
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), _recording=self._recording.copy())
        return copy

    __copy__ = _snapshot

    def __repr__(self) -> str:
        return f"<truecurve.Scene of {self.width:g} x {self.height:g} pixels>"


def _placement(size: Size, x: float, y: float, width: float | None, height: float | None) -> Affine:
    scale_x = None if width is None else positive("width", width) / size[0]
    scale_y = None if height is None else positive("height", height) / size[1]
    return scale_x or scale_y or 1, 0, 0, scale_y or scale_x or 1, x, y
