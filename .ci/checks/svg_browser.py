"""Holds SVG files to Chromium, through the shared browser.py."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Error as BrowserError

sys.path.append("../shared")
sys.dont_write_bytecode = True

import browser

# browser.py allows a screenshot 20 s, which a wide blur can pass on a busy machine. Only the browser's own failures
# are tried again: a picture that differs is never drawn twice.
BROWSER_TRIES = 5


@dataclass
class Verdict:
    file: Path
    is_alike: bool
    share_of_ink: float
    wrong_pixels: int

    def __str__(self) -> str:
        return f"{self.file.name}: {self.share_of_ink:.1%} of its ink differs"


def browser_pictures(files: list[Path], width: int) -> Iterator[Any]:
    """Those of each file in turn. A browser that fails is replaced, and the last failure on a file is raised."""
    done, failures = 0, 0
    while done < len(files):
        try:
            with browser.chromium(width) as page:
                for file in files[done:]:
                    pictures = browser.shown(page, file, width)
                    done, failures = done + 1, 0
                    yield pictures
        except BrowserError as error:
            failures += 1
            if failures == BROWSER_TRIES:
                raise
            print(f"Chromium failed after {done} of {len(files)} files, and starts again: {error}", flush=True)


def verdicts(command: str, files: list[Path], width: int, stand_ins: list[Path] | None = None) -> list[Verdict]:
    """One for each file. With `stand_ins`, the browser is shown those in their place."""
    found = []
    for file, expected in zip(files, browser_pictures(stand_ins or files, width), strict=True):
        is_alike, share, wrong = browser.difference(browser.drawn(command, file, expected[0].size), expected)
        found.append(Verdict(file, is_alike, share, int(wrong.sum())))
    return found


def report(failures: list[Verdict], total: int) -> None:
    print(*failures, f"{total - len(failures)} of {total} pictures agree with Chromium", sep="\n")
