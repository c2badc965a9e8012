"""Colours."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from . import _native
from ._errors import Error

Color: TypeAlias = str | Sequence[float]
"""A CSS colour, or red, green, blue and perhaps alpha, each from 0 to 1."""

Rgba: TypeAlias = tuple[float, ...]


def rgba(color: Color) -> Rgba:
    """Give a colour as four numbers from 0 to 1."""
    if isinstance(color, str):
        return _parse(color)
    channels = tuple(map(float, color))
    if len(channels) not in (3, 4) or not all(0 <= channel <= 1 for channel in channels):
        raise Error(f"a colour is a CSS string, or 3 or 4 numbers from 0 to 1, not {color!r}")
    return channels if len(channels) == 4 else (*channels, 1.0)


@lru_cache(maxsize=256)
def _parse(text: str) -> Rgba:
    return tuple(_native.parse_color("transparent" if text == "none" else text))
