"""A 2D vector renderer for the CPU, with every pixel within one 8-bit level of the true picture.

- `svg2png` and `svg_to_bytes` take the arguments of CairoSVG and of resvg_py.
- A `Document` is SVG that is read once, and drawn at any size or region.
- A `Scene` is a drawing of your own, from paths, text, images and numpy arrays.
- `convert_files` converts many files on any executor.
- ``matplotlib.use("truecurve")`` selects the matplotlib backend.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import VERSION

__version__ = VERSION

__all__ = [
    "Conversion",
    "Document",
    "Error",
    "Fonts",
    "Gradient",
    "Image",
    "LimitError",
    "Limits",
    "Options",
    "ParseError",
    "Path",
    "Picture",
    "Scene",
    "Text",
    "TruecurveWarning",
    "View",
    "convert_files",
    "svg2png",
    "svg_to_bytes",
]

if TYPE_CHECKING:
    from ._batch import Conversion, convert_files
    from ._cairosvg import svg2png
    from ._document import Document
    from ._errors import Error, LimitError, ParseError, TruecurveWarning
    from ._options import Fonts, Limits, Options
    from ._paint import Gradient, Image
    from ._path import Path
    from ._picture import Picture
    from ._resvg import svg_to_bytes
    from ._scene import Scene
    from ._text import Text
    from ._view import View
else:
    # Each module is imported when it is first used. numpy takes longer to import than most SVG takes to draw.
    _MODULES = {
        "_batch": ["Conversion", "convert_files"],
        "_cairosvg": ["svg2png"],
        "_document": ["Document"],
        "_errors": ["Error", "LimitError", "ParseError", "TruecurveWarning"],
        "_options": ["Fonts", "Limits", "Options"],
        "_paint": ["Gradient", "Image"],
        "_path": ["Path"],
        "_picture": ["Picture"],
        "_resvg": ["svg_to_bytes"],
        "_scene": ["Scene"],
        "_text": ["Text"],
        "_view": ["View"],
    }

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(f".{module}", __name__), name))
        raise AttributeError(f"module 'truecurve' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
