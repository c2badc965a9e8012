#!/usr/bin/env python3
"""Runs each flag of resvg through it and through truecurve, and compares what they write and print."""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from svg_pictures import difference

FONTS = Path("../shared/data/svg-suite/fonts").resolve()
FILES = {
    "shapes.svg": """<svg xmlns="http://www.w3.org/2000/svg" width="123.4" height="77.7" viewBox="0 0 160 100">
        <filter id="blur"><feGaussianBlur stdDeviation="2"/></filter>
        <rect id="box" x="12.5" y="10" width="50" height="30" stroke="teal" stroke-width="4"/>
        <g id="turned" transform="rotate(20 80 50)"><circle id="dot" cx="100" cy="50" r="17.3" fill="gold"/></g>
        <g id="soft" filter="url(#blur)"><path d="M30 60h40v20z" fill="navy"/></g>
        <path id="flat" d="M20 90h50" stroke="red" stroke-width="3"/></svg>""",
    "parts.svg": """<svg xmlns="http://www.w3.org/2000/svg" width="120" height="80"><rect width="120" height="80"/>
        <circle id="dot" cx="60" cy="40" r="30" fill="gold"/>
        <g id="pair"><rect x="8" y="8" width="40" height="20" fill="red" stroke="blue" stroke-width="8"/></g></svg>""",
    "relative.svg": """<svg xmlns="http://www.w3.org/2000/svg" width="100%" height="50%">
        <rect width="80%" height="100%" fill="teal"/></svg>""",
    "units.svg": """<svg xmlns="http://www.w3.org/2000/svg" width="1in" height="20mm"><switch>
        <rect systemLanguage="ru" width="30pt" height="3em" fill="red"/><rect width="30pt" height="3em"/></switch>
        <script/></svg>""",
    "image.svg": """<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96">
        <image href="check.png" width="96" height="96"/></svg>""",
    "edge.svg": """<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">
        <rect x="2.25" y="2.25" width="10.5" height="10.5"/></svg>""",
    "text.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="320" height="360">'
    + '<text id="plain" x="10" y="50">Plain</text><g font-size="48">'
    + "".join(
        f'<text x="10" y="{110 + 58 * row}" font-family="{family}">Words</text>'
        for row, family in enumerate(["serif", "sans-serif", "cursive", "fantasy", "monospace"])
    )
    + "</g></svg>",
    "red.css": "rect { fill: red }",
}
GENERIC = (
    "--serif-family 'Noto Serif' --sans-serif-family 'Noto Sans' --cursive-family Yellowtail "
    "--fantasy-family 'Sedgwick Ave Display' --monospace-family 'Noto Mono'"
)
TEXT = f"--skip-system-fonts --use-fonts-dir {FONTS} {GENERIC} --font-family Amiri"
SIZES = ["", "-w 333", "--width 41", "-h 250", "--height 7", "-w 300 -h 100", "-w 100 -h 300", "-w 200 -z 9"]
ZOOMS = ["-z 2.5", "--zoom 0.7"]
PICTURES = [
    *(f"{size} {name}" for size in SIZES + ZOOMS for name in ["shapes.svg", "relative.svg"]),
    *(f"--export-area-drawing {size} shapes.svg" for size in ["", "-z 3", "-w 500"]),
    "--background '#fff000' shapes.svg",
    "--background='rgba(0, 0, 255, 0.5)' shapes.svg",
    "--stylesheet red.css shapes.svg",
    "--dpi 300 --quiet units.svg",
    "--languages 'de, ru' --font-size 20 units.svg",
    *(f"--export-id {name} {flags} parts.svg" for name in ["dot", "pair"] for flags in ["", "-z 3"]),
    "--export-id pair --export-area-page --background white parts.svg",
    *(f"--image-rendering {hint} image.svg" for hint in ["optimizeSpeed", "smooth", "crisp-edges", "pixelated"]),
    "--image-rendering optimizeQuality --resources-dir other image.svg",
    f"{TEXT} --font-size 40 --text-rendering geometricPrecision text.svg",
    f"--skip-system-fonts --use-font-file {FONTS}/Amiri-Regular.ttf --font-family Amiri "
    + " ".join(f"{flag} Amiri" for flag in re.findall(r"--\S+", GENERIC))
    + " text.svg",
]
PIXEL_FOR_PIXEL = [f"--shape-rendering {hint} edge.svg" for hint in ["crispEdges", "optimizeSpeed"]]
# resvg scales and places these by the page, so that the element is cut off or misplaced.
SIZE_ONLY = [f"--export-id {flags} shapes.svg" for flags in ["dot", "box -w 90", "soft --export-area-page -h 70"]]
QUERIES = [f"{query} {name}" for query in ["--query-all", "--query-bbox"] for name in ["shapes.svg", "parts.svg"]]
QUERIES += ["--query-all -z 4 shapes.svg", f"--query-all {TEXT} text.svg"]
# What these print names the program or holds times, so only its form is compared.
FORMS = {
    "--perf shapes.svg out.png": r"(?m)^Rendering: \d+\.\d\dms$",
    f"--list-fonts {TEXT}": r"(?ms)^cursive: Yellowtail$.*Amiri-Regular\.ttf: 'Amiri",
    "--help": "--export-id",
    "--version": r"\d+\.\d+\.\d+",
    "-V": r"\d+\.\d+\.\d+",
}
PIPED = "-w 50 - -c"


def run(program: str, arguments: str, given: bytes = b"") -> bytes:
    done = subprocess.run([program, *shlex.split(arguments)], input=given, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{program} {arguments}: {done.stderr.decode()}")
    return done.stdout


def are_same_boxes(ours: bytes, theirs: bytes) -> bool:
    """resvg measures the cubics that stand for a circle, which stray from it by 0.03 % of the radius."""
    fields = [re.split(rb"[,\n]", printed) for printed in (ours, theirs)]

    def is_same(one: bytes, other: bytes) -> bool:
        are_numbers = all(re.fullmatch(rb"-?[\d.]+", field) for field in (one, other))
        return one == other or (are_numbers and abs(float(one) - float(other)) <= 0.005)

    return len(fields[0]) == len(fields[1]) and all(map(is_same, *fields))


def compare(programs: list[str]) -> dict[str, str | None]:
    """Each case, with what is wrong with it."""
    outputs = [Path("ours.png"), Path("theirs.png")]
    problems: dict[str, str | None] = {}
    for case in PICTURES + PIXEL_FOR_PIXEL + SIZE_ONLY:
        for program, output in zip(programs, outputs, strict=True):
            run(program, f"{case} {output}")
        block, levels = (1, 1) if case in PIXEL_FOR_PIXEL else (8, 255 if case in SIZE_ONLY else 24)
        problems[case] = difference(*outputs, block=block, levels=levels)
    for program, output in zip(programs, outputs, strict=True):
        output.write_bytes(run(program, PIPED, FILES["parts.svg"].encode()))
    problems[PIPED] = difference(*outputs)
    for case in QUERIES:
        ours, theirs = (run(program, case) for program in programs)
        problems[case] = None if are_same_boxes(ours, theirs) else f"it prints {ours!r}, not {theirs!r}"
    for case, form in FORMS.items():
        printed = [run(program, case).decode() for program in programs]
        problems[case] = None if all(re.search(form, text) for text in printed) else f"it lacks {form}"
    tried = set(re.split(r"[ =]", " ".join(problems)))
    for flag in re.findall(r"(?<![\w-])--?[a-zA-Z][\w-]*", run(programs[1], "--help").decode()):
        if flag not in tried:
            problems[flag] = "no case tries it"
    return problems


def main() -> None:
    programs = [os.path.abspath(sys.argv[1]), os.path.abspath(os.environ["RESVG"])]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, text in FILES.items():
            Path(name).write_text(text)
        Path("other").mkdir()
        Image.frombytes("L", (2, 2), bytes([0, 255, 255, 0])).save("check.png")
        Image.new("RGB", (2, 2), "teal").save("other/check.png")
        problems = compare(programs)
    failures = [f"{case}: {problem}" for case, problem in problems.items() if problem]
    print(*failures, f"{len(problems) - len(failures)} of {len(problems)} cases agree with resvg", sep="\n")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
