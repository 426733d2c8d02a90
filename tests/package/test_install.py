"""The installed package, as its users meet it."""

import os
import shlex

import pytest

from support import BUILD, ROOT, call

EXAMPLE = ROOT / "examples" / "square.cpp"
NINTH = "0." + "1" * 50 + "\n"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Installed in one place and moved to another, which also shows that no path is built in."""
    folder = tmp_path_factory.mktemp("installed")
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "prefix")


def build_and_run(folder, find, *options):
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.22)\nproject(user CXX)\n{find}\n"
        f'add_executable(user "{EXAMPLE}")\ntarget_link_libraries(user sunzi::sunzi)\n'
    )
    call("cmake", "-G", "Ninja", "-S", folder, "-B", folder / "build", *options)
    call("cmake", "--build", folder / "build")
    return call(folder / "build" / "user")


def test_the_command_runs_from_another_folder(prefix, tmp_path, write):
    write("a.csv", "1/3")
    command = prefix / "bin" / "sunzi"
    assert call(command, "matmul", "a.csv", "a.csv", "--digits", 50, cwd=tmp_path) == NINTH


def test_find_package(prefix, tmp_path):
    find = "find_package(sunzi REQUIRED)"
    assert build_and_run(tmp_path, find, f"-DCMAKE_PREFIX_PATH={prefix}") == NINTH


def test_pkg_config(prefix, tmp_path):
    env = os.environ | {"PKG_CONFIG_PATH": str(next(prefix.rglob("sunzi.pc")).parent)}
    flags = shlex.split(call("pkg-config", "--cflags", "--libs", "sunzi", env=env))
    call("g++", "-std=c++20", EXAMPLE, *flags, "-o", tmp_path / "user")
    assert call(tmp_path / "user") == NINTH


def test_fetch_content(tmp_path):
    find = (
        f'include(FetchContent)\nFetchContent_Declare(sunzi SOURCE_DIR "{ROOT}")\n'
        "FetchContent_MakeAvailable(sunzi)"
    )
    unoptimised = [
        "-DCMAKE_BUILD_TYPE=Debug",
        "-DCMAKE_CXX_FLAGS_DEBUG=-O0",
        "-DCMAKE_UNITY_BUILD=ON",
    ]
    assert build_and_run(tmp_path, find, *unoptimised) == NINTH


def test_debian_package(tmp_path):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    package = next(tmp_path.glob("sunzi_*.deb"))
    assert "libgmp10" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    assert call(tmp_path / "root" / "usr" / "bin" / "sunzi", "--version").startswith("sunzi ")
    assert (tmp_path / "root" / "usr" / "include" / "sunzi" / "sunzi.hpp").is_file()
