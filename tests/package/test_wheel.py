"""pip builds a wheel from a git URL, and the wheel works in a new environment."""

import shutil
import sys

from support import ROOT, call

USE = """
import importlib.metadata, importlib.resources, sunzi
assert sunzi.__version__ == importlib.metadata.version("sunzi")
folder = importlib.resources.files(sunzi)
assert all((folder / name).is_file() for name in ("py.typed", "_core.pyi"))
print(sunzi.solve([[3, 0], [0, 4]], [1, 1], digits=5))
"""


def test_from_a_git_url_to_a_new_environment(tmp_path):
    source = tmp_path / "source"
    for name in call("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, source / name)
    git = [
        "git",
        "-C",
        source,
        "-c",
        "user.name=test",
        "-c",
        "user.email=",
        "-c",
        "commit.gpgsign=false",
    ]
    for step in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        call(*git, *step)

    unoptimised = ["--config-settings", "cmake.define.CMAKE_CXX_FLAGS_RELEASE=-O0"]
    call(sys.executable, "-m", "pip", "wheel", f"git+file://{source}", "-w", tmp_path, *unoptimised)
    call(sys.executable, "-m", "venv", tmp_path / "env")
    call(tmp_path / "env/bin/pip", "install", "--no-index", next(tmp_path.glob("sunzi-*.whl")))
    assert call(tmp_path / "env/bin/python", "-I", "-c", USE, cwd=tmp_path) == "[0.33333, 0.25]\n"
