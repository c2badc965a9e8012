"""What part of a picture is drawn, at what size, and how it is encoded."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, TypedDict

from . import _native
from ._color import Color, Rgba, rgba
from ._errors import Error, positive, whole
from ._options import Limits

Size: TypeAlias = tuple[float, float]
Format: TypeAlias = Literal["png", "jpeg", "jpg", "webp"]
Compression: TypeAlias = Literal["none", "fast", "balanced", "best"]

# PNG's limit.
LONGEST_SIDE = 2**31 - 1


class View(TypedDict, total=False):
    """The keyword arguments of every method that draws. With none, a picture has its own size."""

    width: int | None
    """In pixels. Alone, it keeps the proportions."""
    height: int | None
    """In pixels. With `width` too, the picture has exactly that size, and the drawing is fitted inside it."""
    scale: float | None
    """A factor on the picture's own size, instead of a width or a height."""
    region: tuple[int, int, int, int] | None
    """The x, y, width and height of the one part to draw, in pixels of the scaled picture. It is cut to the picture."""
    background: Color | None
    """A colour under the picture. The default is transparent, or white for JPEG."""
    edges: Literal["exact", "blended"]
    """Whether a pixel that shapes share gets its true colour, or is blended shape by shape, which leaves seams."""
    dither: bool
    """Whether to hide banding in gradients with a fine pattern."""
    threads: int
    """The most threads to use. The default, 0, is one for each core. It never changes the picture."""
    timeout: float | None
    """Seconds after which drawing stops with `TimeoutError`."""


@dataclass(frozen=True, kw_only=True)
class Job:
    """All that the native module needs for one drawing."""

    scene: _native.Scene
    transform: Sequence[float]
    width: int
    height: int
    limits: Limits
    origin: tuple[int, int] = (0, 0)
    background: Rgba | None = None
    edges: str = "exact"
    dither: bool = False
    threads: int = 0
    timeout: float | None = None

    def __post_init__(self) -> None:
        if not (0 < self.width <= LONGEST_SIDE and 0 < self.height <= LONGEST_SIDE):
            raise Error(f"a picture of {self.width:g} x {self.height:g} pixels cannot be made")


@dataclass(frozen=True)
class Encoding:
    """The kind of a file, and its settings."""

    format: str = "png"
    quality: int | None = None
    compression: Compression = "fast"
    dpi: float | None = None

    def __post_init__(self) -> None:
        if self.quality is not None:
            object.__setattr__(self, "quality", whole("quality", self.quality, 0, 100))


def check_names(view: View) -> None:
    """Refuse a keyword that `View` does not have, as Python would."""
    for name in view.keys() - View.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}; a view has {', '.join(View.__annotations__)}")


def plan(scene: _native.Scene, size: Size, fit: Callable[[Size], Sequence[float]], limits: Limits, view: View) -> Job:
    """Work out a drawing. `fit` gives the transform that fits the picture into a box of other proportions."""
    check_names(view)
    width, height = _side(view.get("width"), "width"), _side(view.get("height"), "height")
    scale, background, timeout = view.get("scale"), view.get("background"), view.get("timeout")
    if scale is not None and (width or height):
        raise Error("give either a scale, or a width and a height")
    if width and height:
        transform = fit((width, height))
    else:
        own_scale = 1 if scale is None else positive("scale", scale)
        factor = width / size[0] if width else height / size[1] if height else own_scale
        transform = (factor, 0, 0, factor, 0, 0)
        width, height = width or _round_up(size[0] * factor), height or _round_up(size[1] * factor)
    job = Job(
        scene=scene,
        transform=transform,
        width=width,
        height=height,
        limits=limits,
        background=None if background is None else rgba(background),
        edges=view.get("edges", "exact"),
        dither=bool(view.get("dither")),
        threads=whole("threads", view.get("threads", 0), 0, LONGEST_SIDE),
        timeout=None if timeout is None else positive("timeout", timeout),
    )
    region = view.get("region")
    return job if region is None else _cut(job, region)


def _side(length: int | None, name: str) -> int | None:
    return None if length is None else whole(name, length, 1, LONGEST_SIDE)


def _round_up(length: float) -> int:
    if not length <= LONGEST_SIDE:
        raise Error(f"a picture with a side of {length:g} pixels cannot be made")
    # An error in the last digits must not add a row.
    return max(1, math.ceil(length - 1e-6))


def _cut(job: Job, region: Sequence[int]) -> Job:
    if len(region) != 4:
        raise Error(f"a region is x, y, width and height, not {region!r}")
    x, y = (whole("a region's corner", value, 0, LONGEST_SIDE) for value in region[:2])
    width, height = (whole("a region's size", value, 1, LONGEST_SIDE) for value in region[2:])
    if x >= job.width or y >= job.height:
        raise Error(f"the region is outside the picture, which is {job.width} x {job.height} pixels")
    return replace(job, origin=(x, y), width=min(width, job.width - x), height=min(height, job.height - y))


def centered(content: Size, box: Size) -> tuple[float, ...]:
    """The transform that makes content as large as fits in a box, and puts it in the middle."""
    factor = min(box[0] / content[0], box[1] / content[1])
    return factor, 0, 0, factor, (box[0] - factor * content[0]) / 2, (box[1] - factor * content[1]) / 2
