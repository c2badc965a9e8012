import re
import subprocess
import sys
from pathlib import Path

from pictures import decode, svg


def test_the_examples_of_the_manual_run(tmp_path):
    # Outside the checkout, the page is copied beside the tests.
    here = Path(__file__).resolve().parent
    page = next(path for path in (here / "python.md", here.parent.parent / "docs/python.md") if path.exists())
    (tmp_path / "icons").mkdir()
    for name in ("drawing.svg", "icons/a.svg"):
        (tmp_path / name).write_text(svg('<circle cx="20" cy="10" r="8"/>'))
    examples = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
    subprocess.run([sys.executable, "-c", "\n".join(examples)], cwd=tmp_path, check=True)
    assert decode((tmp_path / "scene.png").read_bytes()).shape == (1200, 1600, 4)
    assert decode((tmp_path / "png/a.png").read_bytes())[16, 32].tolist() == [0, 0, 0, 255]
