#!/usr/bin/env python3
"""Times the installed package against CairoSVG and matplotlib's Agg, and prints each figure beside its target.

A figure is the least of several runs. Both peers use one thread, so truecurve is timed on one too, and the
targets apply to that. The last column is with its default, a thread for each core.
"""

import argparse
import io
import multiprocessing
import os
import platform
import re
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import cairosvg  # type: ignore[import-untyped,unused-ignore]
import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import truecurve

ARTWORK = Path(__file__).resolve().parents[3] / "shared" / "data" / "artwork"
SVG_WIDTH = 1024
CAIROSVG_TARGET = 10
AGG_TARGET = 2

Rows = dict[str, Callable[[bool], float]]
"""For each name, what times the peer or truecurve."""


def hills(count: int) -> list[np.ndarray]:
    x, y = np.meshgrid(np.linspace(-3, 3, count), np.linspace(-3, 3, count))
    return [x, y, np.sin(2 * x) * np.cos(3 * y) + (1 - x / 2 + x**5 + y**3) * np.exp(-(x**2) - y**2)]


def figures() -> dict[str, Callable[[Axes], object]]:
    random = np.random.default_rng(1)
    steps = np.linspace(0, 20, 1000)
    x, y, shades = random.normal(size=(3, 100_000))
    return {
        "a line": lambda axes: axes.plot(steps, np.sin(steps)),
        "noise, 100,000 points": lambda axes: axes.plot(x),
        "scatter, 100,000 points": lambda axes: axes.scatter(x, y),
        "the same, colour-mapped": lambda axes: axes.scatter(x, y, c=shades),
        "contourf, 20 levels": lambda axes: axes.contourf(*hills(200), 20),
        "pcolormesh, 300 x 300": lambda axes: axes.pcolormesh(*hills(300)),
        "histogram, 100 bars": lambda axes: axes.hist(x, 100),
    }


def save(figure: Figure, backend: str) -> None:
    figure.savefig(io.BytesIO(), format="png", backend=backend)


@dataclass
class Bench:
    seconds: float
    clock: Callable[[], float]

    def least_time(self, work: Callable[[], object]) -> float:
        times: list[float] = []
        # The first run also loads fonts and fills caches, so a true measurement has at least two.
        while not times or (self.seconds > 0 and (len(times) < 2 or sum(times) < self.seconds)):
            start = self.clock()
            work()
            times.append(self.clock() - start)
        return min(times)

    def time_svg(self, file: Path, is_peer: bool) -> float:
        warnings.simplefilter("ignore", truecurve.TruecurveWarning)
        convert = cairosvg.svg2png if is_peer else truecurve.svg2png
        return self.least_time(partial(convert, file.read_bytes(), output_width=SVG_WIDTH))

    def time_figure(self, name: str, is_peer: bool) -> float:
        figure = Figure((8, 6), dpi=200)
        figures()[name](figure.add_subplot())
        return self.least_time(partial(save, figure, "agg" if is_peer else "truecurve"))


def keep_to_one_thread() -> None:
    os.environ["RAYON_NUM_THREADS"] = "1"


def table(title: str, peer: str, rows: Rows, one_thread: Executor) -> list[float]:
    """Print a table, and return how many times as fast truecurve is on one thread in each row."""
    print(f"\n{title:28}{peer:>12} {'truecurve, one thread':>21} {'all threads':>21}")
    ratios = []
    for name, measure in rows.items():
        theirs, on_one = (one_thread.submit(measure, is_peer).result() for is_peer in (True, False))
        columns = [f"{own * 1e3:9.1f} ms {theirs / own:6.1f} x" for own in (on_one, measure(False))]
        print(f"{name:28}{theirs * 1e3:9.1f} ms", *columns, flush=True)
        ratios.append(theirs / on_one)
    return ratios


def verdict(what: str, figure: float, target: float) -> bool:
    print(f"{what}: {figure:.1f} times as fast; the target is {target}: {'met' if figure >= target else 'MISSED'}")
    return figure >= target


def against_cairosvg(bench: Bench, folder: Path, one_thread: Executor) -> bool:
    files = sorted(folder.glob("*.svg"))
    if not files:
        sys.exit(f"there is no SVG in {folder}")
    rows: Rows = {file.name: partial(bench.time_svg, file) for file in files}
    ratios = table(f"svg2png, {SVG_WIDTH} px wide", "CairoSVG", rows, one_thread)
    return verdict("Geometric mean", geometric_mean(ratios), CAIROSVG_TARGET)


def against_agg(bench: Bench, one_thread: Executor) -> bool:
    rows: Rows = {name: partial(bench.time_figure, name) for name in figures()}
    ratios = table("savefig, 1,600 x 1,200", "Agg", rows, one_thread)
    return all([verdict("Geometric mean", geometric_mean(ratios), AGG_TARGET), verdict("Worst row", min(ratios), 1)])


def processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=0.7, help="for each figure; 0 runs each once, and judges none")
    parser.add_argument("--artwork", type=Path, default=ARTWORK, help="a folder of SVG files")
    parser.add_argument("--processor-time", action="store_true", help="instead of the clock, on a busy machine")
    arguments = parser.parse_args()
    bench = Bench(arguments.seconds, time.process_time if arguments.processor_time else time.perf_counter)
    print(f"{processor()}; CairoSVG {cairosvg.__version__}, matplotlib {matplotlib.__version__}")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), keep_to_one_thread) as one_thread:
        are_met = [against_cairosvg(bench, arguments.artwork, one_thread), against_agg(bench, one_thread)]
    return 0 if all(are_met) or arguments.seconds == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
