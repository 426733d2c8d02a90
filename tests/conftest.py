import pytest

pytest.register_assert_rewrite("support")

import support  # noqa: E402, F401 (puts the built package on the path)


@pytest.fixture
def write(tmp_path):
    """Makes a file from text or bytes, and gives its path."""

    def make(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make


def pytest_make_parametrize_id(val, argname):
    """Parallel workers must agree on the tests' names, and archives hold the time of day."""
    if isinstance(val, bytes):
        return argname
    return ascii(val[:40]) if isinstance(val, str) else None
