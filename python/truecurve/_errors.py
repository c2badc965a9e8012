"""Exceptions, warnings, and the checks on numbers that raise them."""

import math
import operator
import sys
import warnings
from collections.abc import Iterable
from xml.etree import ElementTree


class Error(ValueError):
    """The input cannot be drawn. The message names the cause."""


class ParseError(ElementTree.ParseError, Error):
    """The input is not well-formed SVG. It is also the exception that CairoSVG raises for that.

    `position` is the line and the column, each from 1.
    """

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message)
        self.position = (line, column)

    def __reduce__(self) -> tuple[type["ParseError"], tuple[str, int, int]]:
        return type(self), (self.msg, *self.position)


class LimitError(Error):
    """The work would pass one of the `Limits`, the one called `name`, which is `limit`."""

    def __init__(self, name: str, limit: int) -> None:
        super().__init__(name, limit)
        self.name = name
        self.limit = limit

    def __str__(self) -> str:
        return f"the limit on {self.name} ({self.limit}) is exceeded; raise it with Limits({self.name}=...)"


class TruecurveWarning(UserWarning):
    """The picture lacks something that would show, such as an image that may not be read."""


def warn(messages: Iterable[str]) -> None:
    """Issue warnings from the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, TruecurveWarning, stacklevel=level)


def positive(name: str, value: float) -> float:
    """Check that an argument is a finite number above 0."""
    if not 0 < float(value) < math.inf:
        raise Error(f"{name} must be a finite number above 0, not {value!r}")
    return float(value)


def whole(name: str, value: float, least: int, most: int) -> int:
    """Check that an argument is a whole number in a range. A float such as 512.0 will do."""
    try:
        number = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        number = None
    if number is None or not least <= number <= most:
        raise Error(f"{name} must be a whole number from {least} to {most}, not {value!r}")
    return number
