"""The installed package, as its users meet it."""

import os
import re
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


def with_c_library(prefix):
    folder = next(prefix.rglob("libsunzi.so.1")).parent
    return os.environ | {
        "PKG_CONFIG_PATH": str(folder / "pkgconfig"),
        "LD_LIBRARY_PATH": str(folder),
    }


@pytest.mark.parametrize(
    ("compiler", "source", "needs", "printed"),
    [
        (["gcc", "-std=c99", "-pedantic"], "hilbert.c", ["mpfr"], "1378465288200." + "0" * 20),
        (["gfortran", "-std=f2018"], "real128.f90", [], "-1.0 7.0"),
        (["g++"], "eigen.cpp", ["eigen3"], "1.41421356237309505 0.707106781186547524"),
    ],
)
def test_the_examples_of_the_c_interface(prefix, tmp_path, compiler, source, needs, printed):
    env = with_c_library(prefix)
    flags = shlex.split(call("pkg-config", "--cflags", "--libs", "sunzi-c", *needs, env=env))
    source = ROOT / "examples" / "c" / source
    call(*compiler, "-Wall", "-Werror", source, *flags, "-o", tmp_path / "user", env=env)
    assert call(tmp_path / "user", env=env) == printed + "\n"
    assert "libsunzi.so.1" in call("ldd", tmp_path / "user", env=env)


def test_find_package_in_a_c_project(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(user C)\nfind_package(sunzi REQUIRED)\n"
        f'add_executable(user "{ROOT}/examples/c/hilbert.c")\n'
        "target_link_libraries(user sunzi::c mpfr)\n"
    )
    call("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path / "build")
    assert call(tmp_path / "build" / "user").startswith("1378465288200.")


def test_the_shared_library_exports_its_header_alone(prefix):
    library = next(prefix.rglob("libsunzi.so.1"))
    declared = re.findall(r"^\w.* (sunzi_\w+)\(", (prefix / "include/sunzi.h").read_text(), re.M)
    lines = call("nm", "--dynamic", "--defined-only", library).splitlines()
    assert {line.split()[-1] for line in lines} == {"SUNZI_1", *(f"{x}@@SUNZI_1" for x in declared)}
    assert "mpfr" not in call("ldd", library)
