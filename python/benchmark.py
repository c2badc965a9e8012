#!/usr/bin/env python3
"""Times the installed package against CairoSVG and matplotlib's Agg, and prints each figure beside its target.

A figure is the least of several runs. Both peers use one thread, so truecurve is timed on one core too, and the
targets apply to that. The last column is with all cores.
"""

import argparse
import io
import os
import platform
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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

ARTWORK = Path(__file__).resolve().parents[2] / "shared" / "data" / "artwork"
SVG_WIDTH = 1024
CAIROSVG_TARGET = 10
AGG_TARGET = 2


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
        "scatter, 100,000 points": lambda axes: axes.scatter(x, y, c=shades),
        "contourf, 20 levels": lambda axes: axes.contourf(*hills(200), 20),
        "pcolormesh, 300 x 300": lambda axes: axes.pcolormesh(*hills(300)),
        "histogram, 100 bars": lambda axes: axes.hist(x, 100),
    }


@contextmanager
def one_core() -> Iterator[None]:
    """Keep this process, with every thread that it has or starts, to one core. Only Linux can."""
    cores = os.sched_getaffinity(0)

    def allow(allowed: set[int]) -> None:
        for thread in os.listdir("/proc/self/task"):
            try:
                os.sched_setaffinity(int(thread), allowed)
            except ProcessLookupError:
                continue

    allow({max(cores)})
    try:
        yield
    finally:
        allow(cores)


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

    def row(self, name: str, peer: Callable[[], object], ours: Callable[[], object]) -> float:
        """Print one row, and return how many times as fast truecurve is on one core."""
        on_all = self.least_time(ours)
        with one_core():
            theirs, on_one = self.least_time(peer), self.least_time(ours)
        columns = [f"{own * 1e3:9.1f} ms {theirs / own:6.1f} x" for own in (on_one, on_all)]
        print(f"{name:28}{theirs * 1e3:9.1f} ms", *columns, flush=True)
        return theirs / on_one


def heading(title: str, peer: str) -> None:
    print(f"\n{title:28}{peer:>12} {'truecurve, one core':>21} {'all cores':>21}")


def verdict(what: str, figure: float, target: float) -> bool:
    print(f"{what}: {figure:.1f} times as fast; the target is {target}: {'met' if figure >= target else 'MISSED'}")
    return figure >= target


def against_cairosvg(bench: Bench, folder: Path) -> bool:
    heading(f"svg2png, {SVG_WIDTH} px wide", "CairoSVG")
    ratios = []
    for file in sorted(folder.glob("*.svg")):
        arguments = {"bytestring": file.read_bytes(), "output_width": SVG_WIDTH}
        ratios.append(bench.row(file.name, *(partial(each.svg2png, **arguments) for each in (cairosvg, truecurve))))
    if not ratios:
        sys.exit(f"there is no SVG in {folder}")
    return verdict("Geometric mean", geometric_mean(ratios), CAIROSVG_TARGET)


def save(figure: Figure, backend: str) -> None:
    figure.savefig(io.BytesIO(), format="png", backend=backend)


def against_agg(bench: Bench) -> bool:
    heading("savefig, 1,600 x 1,200", "Agg")
    ratios = []
    for name, draw in figures().items():
        figure = Figure((8, 6), dpi=200)
        draw(figure.add_subplot())
        ratios.append(bench.row(name, partial(save, figure, "agg"), partial(save, figure, "truecurve")))
    return all([verdict("Geometric mean", geometric_mean(ratios), AGG_TARGET), verdict("Worst row", min(ratios), 1)])


def processor() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=0.7, help="for each figure; 0 runs each once, and judges none")
    parser.add_argument("--artwork", type=Path, default=ARTWORK, help="a folder of SVG files")
    parser.add_argument("--processor-time", action="store_true", help="instead of the clock, on a busy machine")
    arguments = parser.parse_args()
    bench = Bench(arguments.seconds, time.process_time if arguments.processor_time else time.perf_counter)
    warnings.simplefilter("ignore", truecurve.TruecurveWarning)
    print(f"{processor()}; CairoSVG {cairosvg.__version__}, matplotlib {matplotlib.__version__}")
    are_met = [against_cairosvg(bench, arguments.artwork), against_agg(bench)]
    return 0 if all(are_met) or arguments.seconds == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
