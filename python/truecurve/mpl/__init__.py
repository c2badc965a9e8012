"""The matplotlib backend, chosen by ``matplotlib.use("truecurve")`` or ``savefig(..., backend="truecurve")``.

It draws what Agg draws, where Agg draws it, but filled shapes that touch have smooth edges and no seams.
"""

from matplotlib.backend_bases import FigureManagerBase

from .. import __version__
from ._canvas import FigureCanvasTruecurve
from ._renderer import RendererTruecurve

__all__ = ["FigureCanvas", "FigureCanvasTruecurve", "FigureManager", "RendererTruecurve", "backend_version"]

FigureCanvas = FigureCanvasTruecurve
FigureManager = FigureManagerBase
backend_version = __version__
