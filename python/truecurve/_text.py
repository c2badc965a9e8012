"""Text for scenes."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property
from typing import Literal, TypedDict

from . import _native
from ._errors import warn
from ._options import Fonts, listed, load_fonts


class TextStyle(TypedDict, total=False):
    """The keyword arguments of `Text`."""

    size: float
    font: str | Sequence[str]
    weight: float
    italic: bool
    align: Literal["start", "left", "center", "right"]
    max_width: float | None
    line_height: float | None
    letter_spacing: float
    fonts: Fonts


@dataclass(frozen=True)
class Text:
    """A shaped string, to measure or to draw with `Scene.text`. A missing family or glyph issues a warning."""

    text: str
    _: KW_ONLY
    size: float = 16
    """The length of the em."""
    font: str | Sequence[str] = "sans-serif"
    """A family, or several in order of preference."""
    weight: float = 400
    """400 is regular, and 700 is bold."""
    italic: bool = False
    align: Literal["start", "left", "center", "right"] = "start"
    """Where lines go between the sides of the text."""
    max_width: float | None = None
    """The width at which lines wrap."""
    line_height: float | None = None
    """The distance between baselines, as a multiple of the size."""
    letter_spacing: float = 0
    fonts: Fonts = field(default_factory=Fonts)

    def __post_init__(self) -> None:
        object.__setattr__(self, "font", listed(self.font))
        warn(self._shaped.warnings())

    @cached_property
    def _shaped(self) -> _native.Text:
        return _native.Text(self, load_fonts(self.fonts))

    @property
    def width(self) -> float:
        """The advance of the longest line."""
        return self._shaped.metrics()[0]

    @property
    def height(self) -> float:
        """The height of all the lines."""
        return self._shaped.metrics()[1]

    @property
    def baseline(self) -> float:
        """How far the first baseline is below the top."""
        return self._shaped.metrics()[2]

    def __getstate__(self) -> dict[str, object]:
        return {each.name: getattr(self, each.name) for each in fields(self)}
