"""The renderer."""

from typing import Any

from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform

from ._surface import Surface


class RendererTruecurve(RendererAgg):
    """Agg's Python class, with a `Surface` in the place of its rasteriser.

    What it inherits lays out and hints text, mathtext and TeX, so that a figure has the same layout as with Agg.
    """

    def __init__(self, width: float, height: float, dpi: float) -> None:
        # Agg's own buffer is dropped at once, so it gets the least size.
        super().__init__(1, 1, dpi)
        self.width, self.height = width, height
        self.bbox = Bbox.from_bounds(0, 0, width, height)
        self._start_surface()

    def _start_surface(self) -> None:
        self._renderer = Surface(int(self.width), int(self.height), self.dpi)
        self._update_methods()

    @property
    def surface(self) -> Surface:
        """What is being drawn on."""
        surface: Surface = self._renderer
        return surface

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        """Draw a path. However long it is, it need not be cut up by ``agg.path.chunksize``."""
        self.surface.draw_path(gc, path, transform, rgbFace)

    def buffer_rgba(self) -> memoryview:
        """Give the pixels, of shape (height, width, 4), not premultiplied."""
        return self.surface.pixels().data

    def start_filter(self) -> None:
        """Put the surface aside and draw on a new one, until ``stop_filter``."""
        self._filter_renderers.append(self._renderer)
        self._start_surface()
