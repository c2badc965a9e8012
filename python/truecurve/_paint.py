"""What shapes are painted with."""

from __future__ import annotations

import math
import os
import pathlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, Self, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import unit_channels
from ._color import Color, Rgba, rgba
from ._document import read
from ._errors import Error, LimitError
from ._options import FilePath, Limits
from ._path import Point
from ._transform import IDENTITY, Affine, affine

Extend: TypeAlias = Literal["pad", "repeat", "reflect"]
Sampling: TypeAlias = Literal["bicubic", "bilinear", "nearest"]
Stops: TypeAlias = Iterable[Color] | Iterable[tuple[float, Color]]


class GradientStyle(TypedDict, total=False):
    """The keyword arguments of every gradient."""

    extend: Extend
    interpolation: Literal["srgb", "linear", "oklab"]


@dataclass(frozen=True)
class Gradient:
    """Colours that vary from place to place. Make one with `linear`, `radial`, `conical` or `sweep`.

    Its `stops` are colours to space evenly, or pairs of an offset from 0 to 1 and a colour. ``extend`` says what
    lies beyond them: "pad", "repeat" or "reflect". ``interpolation`` is the space between them: "srgb", "linear"
    or "oklab".
    """

    kind: str
    geometry: tuple[float, ...]
    stops: tuple[tuple[float, Rgba], ...]
    extend: Extend = "pad"
    interpolation: Literal["srgb", "linear", "oklab"] = "srgb"

    @classmethod
    def linear(cls, start: Point, end: Point, stops: Stops, **style: Unpack[GradientStyle]) -> Self:
        """Run from one point to another."""
        return cls("linear", (*_point(start), *_point(end)), _stops(stops), **style)

    @classmethod
    def radial(cls, center: Point, radius: float, stops: Stops, **style: Unpack[GradientStyle]) -> Self:
        """Run from the centre of a circle to its rim."""
        return cls("radial", (*_point(center), radius), _stops(stops), **style)

    @classmethod
    def conical(
        cls,
        start: Point,
        start_radius: float,
        end: Point,
        end_radius: float,
        stops: Stops,
        **style: Unpack[GradientStyle],
    ) -> Self:
        """Run from one circle to another, as ``createRadialGradient`` of the HTML canvas does."""
        return cls("conical", (*_point(start), start_radius, *_point(end), end_radius), _stops(stops), **style)

    @classmethod
    def sweep(
        cls, center: Point, stops: Stops, start: float = 0, end: float = 360, **style: Unpack[GradientStyle]
    ) -> Self:
        """Run around a centre between two angles, in degrees clockwise from the x axis."""
        return cls("sweep", (*_point(center), math.radians(start), math.radians(end)), _stops(stops), **style)


def _point(point: Point) -> Point:
    if len(point) != 2:
        raise Error(f"a point is two numbers, not {point!r}")
    return float(point[0]), float(point[1])


def _stops(stops: Stops) -> tuple[tuple[float, Rgba], ...]:
    items = list(stops)
    spacing = 1 / max(len(items) - 1, 1)

    def stop(index: int, item: Color | tuple[float, Color]) -> tuple[float, Rgba]:
        if isinstance(item, str) or len(item) != 2:
            return index * spacing, rgba(item)
        return float(item[0]), rgba(item[1])  # type: ignore[arg-type]

    return tuple(stop(index, item) for index, item in enumerate(items))


class Image:
    """A raster image, to draw with `Scene.image` or to paint shapes with.

    `source` is a Pillow image; or a path to, or the bytes of, a PNG, JPEG, GIF, WebP or BMP file; or an array of
    shape (height, width), (height, width, 3) or (height, width, 4), as uint8 or from 0 to 1, not premultiplied.
    """

    def __init__(self, source: ArrayLike | FilePath | bytes, limits: Limits | None = None) -> None:
        self._limits = limits or Limits()
        self._content: bytes | tuple[bytes, int, int]
        if isinstance(source, str | os.PathLike | bytes):
            file = source if isinstance(source, bytes) else pathlib.Path(source)
            self._content = read(file, self._limits.input_bytes)
            if len(self._content) > self._limits.input_bytes:
                raise LimitError("input_bytes", self._limits.input_bytes)
        else:
            self._content = _pixels(source.convert("RGBA") if hasattr(source, "convert") else source)
        self._build()

    def _build(self) -> None:
        if isinstance(self._content, bytes):
            self._native = _native.Image.decode(self._content, self._limits.image_pixels)
        else:
            self._native = _native.Image(*self._content)

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height, in the image's own pixels."""
        return self._native.size()

    def paint(
        self,
        transform: ArrayLike = IDENTITY,
        *,
        extend: Extend = "repeat",
        sampling: Sampling = "bilinear",
        opacity: float = 1,
    ) -> PlacedImage:
        """Make a paint of the image. `transform` maps its pixels into the space of the shape that it paints."""
        return PlacedImage(self, affine(transform), sampling, extend, opacity)

    def __getstate__(self) -> dict[str, object]:
        return {"_content": self._content, "_limits": self._limits}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self._build()

    def __repr__(self) -> str:
        return f"<truecurve.Image of {self.size[0]} x {self.size[1]} pixels>"


def _pixels(source: ArrayLike) -> tuple[bytes, int, int]:
    array = np.asarray(source)
    if array.ndim == 2:
        array = np.stack([array] * 3, axis=-1)
    if array.ndim != 3 or array.shape[2] not in (3, 4):
        raise Error(f"an image must have the shape (height, width), or 3 or 4 channels too, not {array.shape}")
    if array.dtype != np.uint8:
        array = np.rint(unit_channels("an image", array) * 255).astype(np.uint8)
    elif array.shape[2] == 3:
        array = np.concatenate([array, np.full_like(array[..., :1], 255)], axis=-1)
    return array.tobytes(), array.shape[1], array.shape[0]


@dataclass(frozen=True)
class PlacedImage:
    """An image as a paint. `Image.paint` makes it."""

    image: Image
    transform: Affine
    sampling: Sampling
    extend: Extend
    opacity: float

    @property
    def native(self) -> _native.Image:
        """For the native module."""
        return self.image._native


Paint: TypeAlias = Color | Gradient | Image | PlacedImage


def brush(paint: Paint) -> Rgba | Gradient | PlacedImage:
    """Give a paint as the native module takes it."""
    if isinstance(paint, Image):
        return paint.paint()
    return paint if isinstance(paint, Gradient | PlacedImage) else rgba(paint)


class PenStyle(TypedDict, total=False):
    """The keyword arguments of a stroke."""

    cap: Literal["butt", "round", "square"]
    join: Literal["miter", "miter-clip", "round", "bevel"]
    miter_limit: float
    dashes: Sequence[float]
    dash_offset: float


@dataclass
class Pen:
    """A width and a `PenStyle`, with SVG's defaults."""

    width: float
    cap: str = "butt"
    join: str = "miter"
    miter_limit: float = 4
    dashes: Sequence[float] = ()
    dash_offset: float = 0

    def __post_init__(self) -> None:
        self.dashes = tuple(self.dashes)
