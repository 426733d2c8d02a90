"""What pip builds from a git URL, and what scripts/package makes, on a bare system."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy

from support import ROOT, SUNZI, call

#: manylinux counts on the system for these.
EVERYWHERE = re.compile(r"lib(c|m|stdc\+\+|gcc_s|z|expat)\.so")

USE = """
import importlib.metadata, importlib.resources, sunzi
assert sunzi.__version__ == importlib.metadata.version("sunzi")
folder = importlib.resources.files(sunzi)
assert all((folder / name).is_file() for name in ("py.typed", "_core.pyi"))
print(sunzi.solve([[3, 0], [0, 4]], [1, 1], digits=5))
"""


def wheel_from_a_git_url(tmp_path):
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
    return next(tmp_path.glob("sunzi-*.whl"))


def without_system_libraries(folder):
    """The loader meets an empty file under each one's name, before it looks where they are."""
    folder.mkdir()
    for name in re.findall(r"(\S+) =>", call("ldd", SUNZI)) + ["libopenblas.so.0", "libhwy.so.1"]:
        if not EVERYWHERE.match(name):
            (folder / name).touch()
    env = os.environ | {"LD_LIBRARY_PATH": str(folder)}
    env.pop("PYTHONPATH", None)
    assert subprocess.run([SUNZI, "--version"], env=env, capture_output=True).returncode == 127
    return env


def use_in_a_new_environment(wheel, folder, env):
    call(sys.executable, "-m", "venv", folder)
    call(folder / "bin/pip", "install", "--no-index", wheel, env=env)
    for part in Path(numpy.__file__).parent.parent.glob("numpy*"):
        (next(folder.glob("lib/*/site-packages")) / part.name).symlink_to(part)
    python = [folder / "bin/python", "-I"]
    options = {"cwd": folder, "env": env | {"PATH": f"{folder / 'bin'}:{env['PATH']}"}}
    assert call(*python, "-c", USE, **options) == "[0.33333, 0.25]\n"
    product = ["matmul", ROOT / "examples/a.mtx", ROOT / "examples/b.mtx"]
    assert call(folder / "bin/sunzi", *product, **options) == call(SUNZI, *product)
    call(*python, ROOT / "tests/documents.py", ROOT / "docs/tutorial.md", **options)


def test_wheels_and_the_debian_package(tmp_path):
    env = without_system_libraries(tmp_path / "hidden")
    plain = wheel_from_a_git_url(tmp_path)
    use_in_a_new_environment(plain, tmp_path / "plain", env)

    package, wheel = call(ROOT / "scripts/package", tmp_path / "dist", plain).split()
    assert "manylinux" in wheel
    use_in_a_new_environment(wheel, tmp_path / "repaired", env)
    names = zipfile.ZipFile(wheel).namelist()
    libraries = re.findall(r"sunzi\.libs/(lib[a-z]+)", " ".join(names))
    assert "libgmp" in libraries
    for library in [*libraries, "libeigen", "nanobind", "LGPL-3", "LICENSE"]:
        assert any(
            f"licenses/{library}".replace("libcrypto", "libssl") in x for x in names
        ), library

    assert "libgmp10" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root" / "usr"
    assert call(usr / "bin" / "sunzi", "--version").startswith("sunzi ")
    for name in ("sunzi.hpp", "sunzi.h", "libsunzi.so.1"):
        assert next(usr.rglob(name)).is_file()
