"""Shapes."""

from __future__ import annotations

import math
from array import array
from typing import Self, TypeAlias

from numpy.typing import ArrayLike

from . import _native
from ._arrays import rows
from ._errors import Error

Point: TypeAlias = tuple[float, float]


class Path:
    """Lines and curves. Make one from SVG path data, by the methods that chain, or by a class method.

    >>> leaf = Path("M 0 0 Q 40 0 40 40 Q 0 40 0 0 Z")
    >>> wedge = Path().move_to(0, 0).line_to(40, 0).line_to(0, 30).close()
    """

    def __init__(self, data: str = "") -> None:
        verbs, coordinates = _native.parse_path(data) if data else (b"", [])
        # Round shapes stay what they are, and so are exact at any zoom.
        self._kind = "path"
        self._verbs = bytearray(verbs)
        self._numbers = array("d", coordinates)

    @classmethod
    def polyline(cls, points: ArrayLike) -> Self:
        """Lines through points, of shape (n, 2)."""
        path, corners = cls(), rows("points", points, 2)
        path._verbs += b"M".ljust(len(corners), b"L") if len(corners) else b""
        path._numbers.frombytes(corners.tobytes())
        return path

    @classmethod
    def polygon(cls, points: ArrayLike) -> Self:
        """Lines through points, of shape (n, 2), and back to the first."""
        return cls.polyline(points).close()

    @classmethod
    def rect(cls, x: float, y: float, width: float, height: float, radius: float = 0) -> Self:
        """A rectangle, whose corners may be rounded."""
        if radius:
            return cls._round("rounded", (x, y, x + width, y + height), radius, radius)
        return cls().move_to(x, y).line_to(x + width, y).line_to(x + width, y + height).line_to(x, y + height).close()

    @classmethod
    def circle(cls, x: float, y: float, radius: float) -> Self:
        """A circle about a centre."""
        return cls._round("circle", (x, y), radius, radius)

    @classmethod
    def ellipse(cls, x: float, y: float, radius_x: float, radius_y: float) -> Self:
        """An upright ellipse about a centre."""
        return cls._round("ellipse", (x, y), radius_x, radius_y)

    @classmethod
    def _round(cls, kind: str, place: tuple[float, ...], radius_x: float, radius_y: float) -> Self:
        if not (radius_x >= 0 and radius_y >= 0):
            raise Error(f"a radius must be 0 or more, not {radius_y if radius_x >= 0 else radius_x}")
        if not all(map(math.isfinite, (*place, radius_x, radius_y))):
            raise Error("a path coordinate is NaN or infinite")
        path = cls()
        path._kind = kind
        path._numbers.extend((*place, radius_x, radius_y))
        return path

    def move_to(self, x: float, y: float) -> Self:
        """Start a new contour."""
        return self._add(b"M", x, y)

    def line_to(self, x: float, y: float) -> Self:
        """Add a line."""
        return self._add(b"L", x, y)

    def quad_to(self, control_x: float, control_y: float, x: float, y: float) -> Self:
        """Add a quadratic Bézier curve."""
        return self._add(b"Q", control_x, control_y, x, y)

    def curve_to(self, x1: float, y1: float, x2: float, y2: float, x: float, y: float) -> Self:
        """Add a cubic Bézier curve with two control points."""
        return self._add(b"C", x1, y1, x2, y2, x, y)

    def close(self) -> Self:
        """Join the contour to its start."""
        return self._add(b"Z")

    def _add(self, verb: bytes, *coordinates: float) -> Self:
        if self._kind != "path":
            raise Error("a circle, an ellipse or a rounded rectangle cannot be added to; use arcs in SVG path data")
        self._numbers += array("d", coordinates)
        self._verbs += verb
        return self

    def __repr__(self) -> str:
        content = f"{len(self._verbs)} commands" if self._kind == "path" else self._kind
        return f"<truecurve.Path: {content}>"


Shape: TypeAlias = Path | str | ArrayLike
"""A `Path`, SVG path data, or points of shape (n, 2) to join with lines."""


def packed(shape: Shape) -> tuple[str, bytes, bytes]:
    """Give a shape as the native module takes it."""
    path = shape if isinstance(shape, Path) else Path(shape) if isinstance(shape, str) else Path.polyline(shape)
    return path._kind, path._numbers.tobytes(), bytes(path._verbs)
