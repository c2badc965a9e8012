"""What stands in for Agg's rasteriser. It has the same methods, and each makes one call to draw."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.collections import QuadMesh
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, BboxBase, Transform
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._errors import Error
from .._view import Encoding
from . import _records as records
from ._records import floats, matrix
from ._region import Region, paste

# Agg's limit is twice this.
_LONGEST_SIDE = 1 << 22
_UNKNOWN_CLIP = object()


class Surface:
    """Pixels, and the drawings that wait to be put in them."""

    def __init__(self, width: int, height: int, dpi: float) -> None:
        if max(width, height) > _LONGEST_SIDE:
            raise Error(f"a figure of {width} x {height} pixels is too large: a side can be {_LONGEST_SIDE} at most")
        self._width, self._height, self._dpi = width, height, dpi
        # Its memory is not touched, and so costs nothing, until the pixels are asked for.
        self._pixels = np.empty((max(height, 1), max(width, 1), 4), np.uint8)
        self._plot = _native.Plot(self._pixels, max(width, 1), max(height, 1))
        self.is_lent = False
        """Whether someone may hold a view of the pixels."""
        self._clip: object = _UNKNOWN_CLIP
        self._flip = Affine2D().scale(1, -1).translate(0, height)

    def clear(self) -> None:
        self._plot.clear()

    def flush(self) -> None:
        self._plot.flush()

    def pixels(self) -> NDArray[np.uint8]:
        self._plot.flush()
        self.is_lent = True
        return self._pixels[: self._height, : self._width]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.pixels(), dtype) if copy else np.asarray(self.pixels(), dtype)

    def encode(self, encoding: Encoding, is_opaque: bool) -> bytes:
        if not self._width or not self._height:
            raise Error(f"a figure of {self._width} x {self._height} pixels cannot be saved")
        return self._plot.encode(encoding, is_opaque)

    def _set_clip(self, gc: GraphicsContextBase, *, with_path: bool = True) -> None:
        box = gc.get_clip_rectangle()
        rect = None if box is None else np.ravel(box).tolist()
        path: Any
        path, transform = gc.get_clip_path() if with_path else (None, None)
        outline = None if path is None or not len(path) else (records.codes(path), matrix(transform), records.snap(gc))
        # To Agg, a box of zeros is no box.
        clip = rect if rect and any(rect) else None, outline
        if clip != self._clip:
            self._plot.set_clip(*clip)
            self._clip = clip

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, face: Any = None) -> None:
        style, snap = records.style(gc, face, self._dpi), records.snap(gc)
        is_line = style.face[3] == 0 and style.hatch is None
        sketch = gc.get_sketch_params()
        self._set_clip(gc)
        if not (is_line or sketch):
            self._plot.draw_path(style, records.codes(path), matrix(transform), snap)
            return
        # matplotlib's own code cuts a line to the figure, snaps it, simplifies it and sketches it, as it does for Agg.
        # Which way a half rounds depends on the direction of y, so that is done with y running down.
        flip = self._flip.get_matrix()
        to_pixels = flip if transform is None else flip @ np.asarray(transform)
        simplify = is_line and path.should_simplify
        cleaned = path.cleaned(
            Affine2D(to_pixels),
            remove_nans=True,
            clip=(0, 0, self._width, self._height) if is_line else None,
            simplify=simplify,
            curves=True,
            stroke_width=style.width if style.edge[3] else 0,
            snap=snap,
            sketch=sketch,
        )
        if simplify and not sketch and not style.dashes[0]:
            _restore_order(cleaned, path, to_pixels)
        self._plot.draw_path(style, records.codes(cleaned), floats(flip), False)

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        style = records.style(gc, rgbFace, self._dpi)._replace(dashes=records.SOLID, is_smooth=True, hatch=None)
        marker, snap = records.codes(marker_path), records.snap(gc)
        self._set_clip(gc)
        if len(path) == 1 and not np.any(path.vertices) and not np.asarray(trans)[:2, 2].any():
            # A collection of one path, such as a layer of a stackplot, comes as a marker at the origin. Moving it by
            # half a pixel, as a marker is moved, would part it from its neighbours.
            ends, faces, edges = floats(len(marker_path)), floats(style.face), floats(style.edge)
            self._plot.draw_collection(
                records.Collection(style, marker, ends, matrix(marker_trans), faces, edges, snap)
            )
        else:
            places = floats(path.vertices)
            self._plot.draw_markers(records.Markers(style, marker, matrix(marker_trans), places, matrix(trans), snap))

    def draw_path_collection(
        self,
        gc: GraphicsContextBase,
        master_transform: Transform,
        paths: Sequence[Path],
        all_transforms: ArrayLike,
        offsets: ArrayLike,
        offset_trans: Transform,
        facecolors: ArrayLike,
        edgecolors: ArrayLike,
        linewidths: ArrayLike,
        linestyles: Sequence[tuple[float | None, ArrayLike | None]],
        antialiaseds: ArrayLike,
        urls: object = None,
        offset_position: object = None,
        *,
        hatchcolors: ArrayLike | None = None,
    ) -> None:
        if not len(paths):
            return
        widths = np.multiply(linewidths if np.size(linewidths) else [1], self._dpi / 72)
        snap = records.snap(gc)
        if gc.get_sketch_params():
            # A wiggle starts to the same side as in Agg if y runs down.
            count = max(len(paths), np.shape(offsets)[0])
            paths = records.sketched(gc, paths, count, master_transform + self._flip, all_transforms, widths)
            master_transform, all_transforms, snap = self._flip, (), False
        all_paths, ends = records.joined(paths)
        collection = records.Collection(
            style=records.style(gc, None, self._dpi),
            paths=all_paths,
            ends=ends,
            transform=matrix(master_transform),
            faces=floats(facecolors),
            edges=floats(edgecolors),
            snap=snap,
            transforms=floats(all_transforms),
            offsets=floats(offsets),
            offset_transform=matrix(offset_trans),
            hatch_colors=b"" if hatchcolors is None else floats(hatchcolors),
            widths=floats(widths),
            dashes=[records.dashes(offset, lengths, self._dpi) for offset, lengths in linestyles],
            antialiased=np.asarray(antialiaseds, bool).tobytes(),
        )
        self._set_clip(gc)
        self._plot.draw_collection(collection)

    def draw_quad_mesh(
        self,
        gc: GraphicsContextBase,
        master_transform: Transform,
        meshWidth: int,
        meshHeight: int,
        coordinates: ArrayLike,
        offsets: ArrayLike,
        offsetTrans: Transform,
        facecolors: ArrayLike,
        antialiased: bool,
        edgecolors: ArrayLike | None,
    ) -> None:
        edges = () if edgecolors is None else edgecolors
        if np.size(offsets) and offsetTrans.transform(offsets).any():
            # Cells that are moved may no longer share corners, so they are drawn as any other paths.
            cells = QuadMesh._convert_mesh_to_paths(coordinates)  # type: ignore[attr-defined]
            pen = [gc.get_linewidth()], [gc.get_dashes()], [antialiased]
            self.draw_path_collection(gc, master_transform, cells, (), offsets, offsetTrans, facecolors, edges, *pen)
            return
        mesh = records.Mesh(
            # matplotlib turns smoothing off for meshes only to hide Agg's seams.
            style=records.style(gc, None, self._dpi)._replace(is_smooth=True),
            corners=floats(coordinates),
            columns=meshWidth,
            transform=matrix(master_transform),
            faces=floats(facecolors),
            edges=floats(edges),
            snap=records.snap(gc),
        )
        self._set_clip(gc)
        self._plot.draw_mesh(mesh)

    def draw_gouraud_triangles(
        self, gc: GraphicsContextBase, triangles_array: ArrayLike, colors_array: ArrayLike, transform: Transform
    ) -> None:
        shapes = np.shape(triangles_array), np.shape(colors_array)
        if np.size(triangles_array) and shapes != ((shapes[0][0], 3, 2), (shapes[0][0], 3, 4)):
            raise Error(f"triangles and their colours must have the shapes (n, 3, 2) and (n, 3, 4), not {shapes}")
        self._set_clip(gc)
        self._plot.draw_triangles(floats(triangles_array), floats(colors_array), matrix(transform))

    def draw_image(self, gc: GraphicsContextBase, x: float, y: float, im: ArrayLike) -> None:
        """Draw RGBA whose rows start at the bottom. matplotlib has already applied the alpha of `gc`."""
        rows = np.asarray(im, np.uint8)[::-1]
        if rows.size:
            # Agg rounds so.
            corner = int(x + 0.5 if x > 0 else x - 0.5), self._height - int(y + 0.5 if y > 0 else y - 0.5) - len(rows)
            self._set_clip(gc)
            self._plot.draw_image((rows.tobytes(), rows.shape[1], len(rows)), corner)

    def draw_text_image(self, image: ArrayLike, x: float, y: float, angle: float, gc: GraphicsContextBase) -> None:
        """Draw the coverage of glyphs. As in Agg, a clip path does not cut them."""
        mask = np.asarray(image, np.uint8)
        if mask.size:
            self._set_clip(gc, with_path=False)
            self._plot.draw_mask((mask.tobytes(), mask.shape[1], len(mask)), (int(x), int(y)), angle, gc.get_rgb())

    def copy_from_bbox(self, bbox: BboxBase) -> Region:
        left, bottom, right, top = map(int, np.ravel(bbox))
        return Region(self.pixels(), left, self._height - top, right, self._height - bottom)

    def restore_region(self, region: Region, *box_and_place: int) -> None:
        if box_and_place:
            region.restore_part(self.pixels(), *box_and_place)
        else:
            paste(self.pixels(), region.pixels, region.left, region.top)


def _restore_order(simplified: Path, original: Path, to_pixels: NDArray[Any]) -> None:
    """Put the vertices that were kept of a chart back in their order along x.

    Simplifying swaps some neighbours, and a line that never turns back in x is stroked several times as fast.
    """
    if original.codes is not None or to_pixels[0, 1] != 0:
        return
    steps = np.diff(np.asarray(original.vertices)[:, 0])
    sign = 1 if (steps >= 0).all() else -1 if (steps <= 0).all() else 0
    # The last vertex only marks the end.
    kept = np.asarray(simplified.vertices)[:-1]
    kept[:] = kept[np.argsort(sign * np.sign(to_pixels[0, 0]) * kept[:, 0], kind="stable")]
