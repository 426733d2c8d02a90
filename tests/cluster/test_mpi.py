"""sunzi-mpi on local ranks against sunzi, byte for byte."""

import os
import random
import re
import signal
import subprocess
from pathlib import Path

import pytest

from support import BUILD, ROOT, call, csv, run

PROGRAM = BUILD / "sunzi-mpi"
# Open MPI's settings for more ranks than cores, for a container's root, and for this machine alone.
SETTINGS = os.environ | {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}


@pytest.fixture
def start(tmp_path_factory):
    """Jobs that start together race for Open MPI's folder, so each has its own."""

    def starter(ranks, *args, program=PROGRAM, input=""):
        folder = tmp_path_factory.mktemp("mpi")
        # Open MPI 4.1's mpirun can crash while it forwards standard input, so a shell redirects it.
        (folder / "input").write_text(input)
        redirect = ["sh", "-c", 'exec "$@" < "$0"', folder / "input"]
        command = [
            "mpirun",
            "--stdin",
            "none",
            "--timeout",
            200,
            "-n",
            ranks,
            *redirect,
            program,
            *args,
        ]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        env = SETTINGS | {"TMPDIR": str(folder)}
        return subprocess.Popen(list(map(str, command)), env=env, text=True, **pipes)

    return starter


@pytest.fixture
def mpirun(start):
    def runner(ranks, *args, status=0, **options):
        job = start(ranks, *args, **options)
        output, errors = job.communicate()
        assert job.returncode == status, errors
        return output, errors

    return runner


def decimals(rows, columns, digits, seed=1):
    rng = random.Random(seed)
    top = 10**digits
    return csv(
        [f"{rng.randint(-top, top)}e-{digits + rng.randrange(3)}" for _ in range(columns)]
        for _ in range(rows)
    )


@pytest.mark.parametrize("ranks", [1, 2, 3, 4])
def test_matmul_and_power(mpirun, write, ranks):
    # The first takes several rounds of exchange, and the last has fewer rows than ranks.
    chain = [
        write("a", decimals(201, 130, 60)),
        write("b", decimals(130, 2, 5)),
        write("c", "1/3,0,1e-40\n2,-1/7,5\n"),
    ]
    square = write("s", decimals(37, 37, 8))
    for job in (["matmul", *chain, "--digits", 45], ["power", square, 1001]):
        assert mpirun(ranks, *job)[0] == run(*job).stdout


def test_complex_factors_alone_and_among_real_ones(mpirun, write):
    parts = zip(decimals(9, 9, 20).split(), decimals(9, 9, 8, 2).split(), strict=True)
    rows = [zip(x.split(","), y.split(","), strict=True) for x, y in parts]
    z = write("z", csv([f"{x}+{y}j".replace("+-", "-") for x, y in row] for row in rows))
    a = write("a", decimals(9, 9, 5))
    for job in (["matmul", z, z], ["matmul", a, z, a, "--exact"], ["power", z, -301]):
        assert mpirun(3, *job)[0] == run(*job).stdout


def test_factors_that_are_read_in_pieces(mpirun, write):
    long = write("long", decimals(7001, 2, 40))
    for job in ([long, write("b", "1,2,3\n4,5,6\n")], [write("a", decimals(2, 7001, 3)), long]):
        assert mpirun(3, "matmul", *job)[0].split() == run("matmul", *job).stdout.split()


def test_more_ranks_than_digits(mpirun, write):
    a = write("a", "1,2,3\n4,5,6\n7,8,-9\n")
    assert mpirun(5, "matmul", a, a)[0] == "30,36,-12\n66,81,-12\n-24,-18,150\n"
    job = ["power", write("b", "0.5,0.5\n0.25,0.75\n"), 3000, "--digits", 1]
    assert int(re.search(r"(\d+) bits", run(*job, "--verbose").stderr)[1]) < 9 * 13
    assert mpirun(18, *job)[0] == run(*job).stdout


@pytest.mark.parametrize(
    ("content", "job"),
    [
        (decimals(3, 3, 9000), ["matmul", "-", "-", "--exact"]),  # in slices
        ("0,0\n0,0\n", ["matmul", "-", "-"]),
        ("1,1,0\n1,0,0\n0,0,3\n", ["power", "-", 90]),  # exact, and in blocks
        (decimals(5, 5, 9), ["power", "-", -700]),
    ],
    ids=["wide", "zero", "exact", "negative"],
)
def test_special_operands_from_standard_input(mpirun, content, job):
    assert mpirun(3, *job, input=content)[0] == run(*job, input=content).stdout


@pytest.mark.parametrize("name", ["c.mtx", "c.npy"])
def test_output_files(mpirun, write, tmp_path, name):
    a = write("a", decimals(5, 5, 20))
    mpirun(2, "matmul", a, a, "--digits", 5, "-o", tmp_path / name)
    run("matmul", a, a, "--digits", 5, "-o", tmp_path / f"one-{name}")
    assert (tmp_path / name).read_bytes() == (tmp_path / f"one-{name}").read_bytes()


def test_only_converting_sends_digits(mpirun, write):
    """Entries of 1 need one digit, so half of A, B and C crosses between two ranks once."""
    a = write("a", csv([[1] * 40] * 40))
    assert f"sent {3 * 800 * 2} bytes of digits" in mpirun(2, "--traffic", "matmul", a, a)[1]


@pytest.mark.parametrize(
    ("second", "name", "message"),
    [
        ("1,x\n3,4\n", "c.csv", "b:1:3"),
        ("1,2,3\n", "c.csv", "(1x3)"),
        ("1e999\n1\n", "c.npy", "too large"),
    ],
)
def test_a_failure_ends_the_job(mpirun, write, second, name, message):
    out = write(name, "kept")
    files = write("a", "1,2\n3,4\n5,6\n"), write("b", second)
    assert message in mpirun(3, "matmul", *files, "-o", out, status=1)[1]
    assert out.read_text() == "kept"


def test_wrong_usage_is_told_once(mpirun):
    assert mpirun(2, "matmul", "--fast", status=2)[1].count("--help") == 1


@pytest.mark.parametrize("victim", [0, 1])
def test_a_killed_rank_leaves_no_file(start, write, tmp_path, victim):
    os.mkfifo(tmp_path / "b")
    job = start(2, "matmul", write("a", "1\n"), tmp_path / "b", "-o", tmp_path / "c.csv")
    with open(tmp_path / "b", "w"):  # returns once the first factor is dealt
        for pid in call("pgrep", "-P", job.pid).split():
            if f"OMPI_COMM_WORLD_RANK={victim}\0" in Path(f"/proc/{pid}/environ").read_text():
                os.kill(int(pid), signal.SIGKILL)
                break
        errors = job.communicate()[1]
    assert job.returncode != 0
    assert f"rank {victim}" in errors
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "b"]


def test_the_installed_library(mpirun, tmp_path):
    for component in ([], ["--component", "mpi"]):
        call("cmake", "--install", BUILD, "--prefix", tmp_path / "prefix", *component)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(user CXX)\n"
        "find_package(sunzi REQUIRED COMPONENTS mpi)\n"
        f'add_executable(user "{ROOT}/examples/cluster.cpp")\n'
        "target_link_libraries(user sunzi::mpi)\n"
    )
    call(
        "cmake",
        "-G",
        "Ninja",
        "-S",
        tmp_path,
        "-B",
        tmp_path / "b",
        f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix",
    )
    call("cmake", "--build", tmp_path / "b")
    output, errors = mpirun(3, program=tmp_path / "b" / "user")
    assert output == "5/12,7/12\n7/18,11/18\n0.4,0.6\n0.4,0.6\n"
    assert "2x2 by 3x3" in errors


def test_the_plain_command_has_no_mpi():
    assert "libmpi" in call("ldd", PROGRAM)
    assert "libmpi" not in call("ldd", BUILD / "sunzi")
