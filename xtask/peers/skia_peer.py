"""Skia's raster backend, answering the requests that xtask/drawing/src/serve.rs describes.

The drawing is recorded as a picture beforehand, so that a frame spends no time in Python.
"""

import json
import math
import re
import sys
import time
from pathlib import Path
from typing import Any

import skia  # type: ignore[import-not-found, unused-ignore]

Json = Any

TILE_MODES = {"Pad": "kClamp", "Repeat": "kRepeat", "Reflect": "kMirror"}


def make_path(data: str) -> Any:
    path = skia.Path()
    verbs = {"M": path.moveTo, "L": path.lineTo, "Q": path.quadTo, "C": path.cubicTo, "Z": path.close}
    for verb, numbers in re.findall(r"([MLQCZ])([^MLQCZ]*)", data):
        verbs[verb](*map(float, numbers.replace(",", " ").split()))
    return path


def make_shader(gradient: Json) -> Any:
    offsets = [offset for offset, _ in gradient["stops"]]
    colors = [skia.Color(*rgba) for _, rgba in gradient["stops"]]
    mode = getattr(skia.TileMode, TILE_MODES[gradient["extend"]])
    [(kind, geometry)] = gradient["geometry"].items()
    start, end = geometry["start"], geometry["end"]
    if kind == "Linear":
        return skia.GradientShader.MakeLinear([tuple(start), tuple(end)], colors, offsets, mode)
    if kind == "Sweep":
        x, y = geometry["center"]
        return skia.GradientShader.MakeSweep(x, y, colors, offsets, mode, math.degrees(start), math.degrees(end))
    (x0, y0, r0), (x1, y1, r1) = start, end
    return skia.GradientShader.MakeTwoPointConical((x0, y0), r0, (x1, y1), r1, colors, offsets, mode)


def draw_shape(canvas: Any, shape: Json) -> None:
    path, paint = make_path(shape["path"]), skia.Paint(AntiAlias=True)
    if gradient := shape["paint"].get("Gradient"):
        paint.setShader(make_shader(gradient))
    else:
        paint.setColor(skia.Color(*shape["paint"]["Solid"]))
    if shape["style"] == "EvenOdd":
        path.setFillType(skia.PathFillType.kEvenOdd)
    elif shape["style"] != "NonZero":
        pen = shape["style"]["Stroke"]
        paint.setStyle(skia.Paint.kStroke_Style)
        paint.setStrokeWidth(pen["width"])
        paint.setStrokeMiter(pen["miter_limit"])
        paint.setStrokeJoin(getattr(skia.Paint, f"k{pen['join']}_Join"))
        paint.setStrokeCap(getattr(skia.Paint, f"k{pen['cap']}_Cap"))
    canvas.drawPath(path, paint)


def draw_group(canvas: Any, group: Json) -> None:
    depth, bounds = canvas.save(), None
    if group["clip"]:
        clip = make_path(group["clip"])
        canvas.clipPath(clip, doAntiAlias=True)
        bounds = clip.getBounds()
    if layer := group["layer"]:
        mode = "SrcOver" if layer["blend"] == "Normal" else layer["blend"]
        canvas.saveLayer(bounds, skia.Paint(Alphaf=layer["opacity"], BlendMode=getattr(skia.BlendMode, f"k{mode}")))
    draw_items(canvas, group["items"])
    canvas.restoreToCount(depth)


def draw_items(canvas: Any, items: Json) -> None:
    for item in items:
        if group := item.get("Group"):
            draw_group(canvas, group)
        else:
            draw_shape(canvas, item["Shape"])


def record(drawing: Json) -> Any:
    recorder = skia.PictureRecorder()
    canvas = recorder.beginRecording(skia.Rect(drawing["width"], drawing["height"]))
    canvas.clear(0)
    draw_items(canvas, drawing["items"])
    return recorder.finishRecordingAsPicture()


def send(reply: Json) -> None:
    print(json.dumps(reply), flush=True)


def main() -> None:
    job, drawing = json.loads(sys.stdin.readline()), json.loads(sys.stdin.readline())
    if job["from_scratch"] or any("Glyphs" in item for item in drawing["items"]):
        send("Unable")
        return
    picture = record(drawing)
    surface = skia.Surface.MakeRaster(skia.ImageInfo.MakeN32Premul(drawing["width"], drawing["height"]))
    canvas = surface.getCanvas()
    send("Done")
    for request in map(json.loads, sys.stdin):
        if file := request.get("Pixels"):
            canvas.drawPicture(picture)
            pixels = surface.toarray(colorType=skia.kRGBA_8888_ColorType, alphaType=skia.kPremul_AlphaType)
            Path(file).write_bytes(pixels.tobytes())
            send("Done")
        else:
            best, end = math.inf, time.perf_counter() + request["Time"]
            while (before := time.perf_counter()) < end or math.isinf(best):
                canvas.drawPicture(picture)
                best = min(best, time.perf_counter() - before)
            send({"Best": best})


if __name__ == "__main__":
    main()
