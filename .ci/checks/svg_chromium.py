#!/usr/bin/env python3
"""Holds what truecurve draws beyond resvg to headless Chromium, in a light and in a dark scheme."""

import base64
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from svg_pictures import difference

FONTS = Path("../shared/data/svg-suite/fonts")
SIDE = 200
BOXES = "".join(f'<rect class="c{n}" x="{20 * n}" width="20" height="100"/>' for n in range(5))


def cases() -> dict[str, str]:
    """The content of documents of 100 by 100 units."""
    embedded = base64.b64encode((FONTS / "Yellowtail-Regular.ttf").read_bytes()).decode()
    return {
        "variables": f"""<style>:root {{ --a: teal; --rgb: 200, 100, 0; --loop: var(--loop); fill: gold }}
            .c0 {{ fill: var(--a) }} .c1 {{ fill: rgb(var(--rgb)); opacity: var(--o, .5) }}
            .c2 {{ fill: var(--no, var(--loop, navy)) }} .c3 {{ fill: red; fill: var(--no) }}
            .c4 {{ --a: plum !important; fill: var(--a) }} rect.c4 {{ --a: red }}</style>{BOXES}""",
        "variables in attributes": """<g style="--w: 12px; --c: tomato"><linearGradient id="g">
            <stop stop-color="var(--c)"/><stop offset="1" stop-color="var(--d, blue)"/></linearGradient>
            <circle cx="50" cy="50" r="35" fill="url(#g)" stroke="var(--c)" stroke-width="var(--w)"/></g>""",
        "variables through use": """<symbol id="s"><circle cx="20" cy="50" r="15" style="fill: var(--c, grey)"/>
            </symbol><use href="#s" style="--c: red"/><g style="--c: green"><use href="#s" x="30"/></g>
            <use href="#s" x="60"/>""",
        "schemes": f"""<style>svg {{ color-scheme: light dark; --c: light-dark(red, rgb(0, 0, 255)) }}
            .c0 {{ fill: light-dark(gold, navy) }} .c1 {{ fill: var(--c) }}
            .c2 {{ color-scheme: dark; fill: var(--c) }} .c3 {{ color-scheme: light; fill: var(--c) }}
            @media (prefers-color-scheme: dark) {{ .c4 {{ fill: lime }} }}</style>{BOXES}""",
        "non-scaling strokes": """<style>.n { vector-effect: non-scaling-stroke }</style>
            <g fill="none" stroke="black" stroke-width="8">
            <circle class="n" r="1" transform="translate(50 25) scale(40 15)"/>
            <path class="n" d="M1 5H9" transform="scale(10)" stroke-dasharray="20 12"/>
            <use href="#v" transform="translate(10 90) skewX(20) scale(20)"/></g>
            <defs><path id="v" d="M0 0L1 -1L2 0H4" vector-effect="non-scaling-stroke"/></defs>""",
        "fonts": f"""<style>@font-face {{ font-family: Inline; src: url(data:font/ttf;base64,{embedded}) }}
            @font-face {{ font-family: "On Disk"; src: url(gone.woff2), url("thin.ttf") format("truetype") }}
            @font-face {{ font-family: "On Disk"; font-weight: bold; src: url(black.ttf) }}
            text {{ font: 26px/2 "On Disk"; text-rendering: geometricPrecision }}</style>
            <text x="5" y="28" style="font-family: Inline">Script</text><text x="5" y="60">Thin</text>
            <text x="5" y="92" style="font-weight: bold">Black</text>""",
        "colours and units": f"""<style>svg {{ font-size: 10px }} .c0 {{ fill: oklch(70% .1 200) }}
            .c1 {{ fill: color(display-p3 .8 .3 .2) }} .c2 {{ fill: hwb(40 10% 20% / 50%) }}
            .c3 {{ fill: lab(50 20 -40) }} .c4 {{ stroke: red; stroke-width: .8rem }}</style>{BOXES}""",
        "shadow": """<rect x="20" y="20" width="50" height="50" fill="gold"
            style="filter: drop-shadow(8px 8px 2px rgba(0, 0, 255, .6))"/>""",
    }


def screenshot(folder: Path, count: int, scheme: str) -> Image.Image:
    """All the documents in a row. Each is embedded as a document, so that it can read its fonts."""
    frames = "".join(f'<embed src="{n}.svg" width="{SIDE}" height="{SIDE}">' for n in range(count))
    (folder / "page.html").write_text(f'<body style="margin: 0; display: flex">{frames}')
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    flags += "--disable-component-update --disable-sync --hide-scrollbars --disable-lcd-text "
    flags += f"--virtual-time-budget=3000 --window-size={count * SIDE + 100},{SIDE + 300} "
    flags += f"--blink-settings=preferredColorScheme={int(scheme == 'light')}"
    flags += " --no-sandbox" if os.geteuid() == 0 else ""
    places = [f"--user-data-dir={folder / scheme}", f"--screenshot={folder / 'page.png'}"]
    command = ["chromium", *flags.split(), *places, (folder / "page.html").as_uri()]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return Image.open(folder / "page.png")


def main() -> None:
    documents, failures = cases(), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(FONTS / "NotoSans-Thin.ttf", folder / "thin.ttf")
        shutil.copy(FONTS / "NotoSans-Black.ttf", folder / "black.ttf")
        for n, content in enumerate(documents.values()):
            start = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">'
            (folder / f"{n}.svg").write_text(f'{start}<path d="M0 0H100V100H0" fill="white"/>{content}</svg>')
        ours, theirs = folder / "ours.png", folder / "theirs.png"
        for scheme in ["light", "dark"]:
            page = screenshot(folder, len(documents), scheme)
            for n, title in enumerate(documents):
                page.crop((n * SIDE, 0, (n + 1) * SIDE, SIDE)).save(theirs)
                flags = ["--strict", "--skip-system-fonts", "--color-scheme", scheme, "-w", str(SIDE)]
                subprocess.run([sys.argv[1], *flags, str(folder / f"{n}.svg"), str(ours)], check=True)
                if problem := difference(ours, theirs):
                    failures.append(f"{title}, {scheme}: {problem}")
    total = 2 * len(documents)
    print(*failures, f"{total - len(failures)} of {total} pictures agree with Chromium", sep="\n")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
