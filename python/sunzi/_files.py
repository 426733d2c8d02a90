"""Matrix files, as the command reads and writes them."""

import os
import warnings
from typing import Any

from . import _core
from ._exact import MatrixLike, any_matrix, checked_digits
from ._rational_matrix import ExactMatrix


def read_matrix(
    path: str | os.PathLike[str],
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
) -> Any:
    """Reads tables, lists, Matrix Market, Octave, .mat, .npy, .npz or .xlsx, exactly as written.

    Gives a RationalMatrix, or a ComplexMatrix if the file is complex.
    The kind is told from the content. `delimiter`, `decimal` and `header` settle a table that is
    ambiguous, and a UserWarning says what was skipped. A bad file is a ValueError with its line.
    "FILE:NAME" takes one of the variables, arrays or sheets of a file that has several.
    """
    if delimiter not in (None, ",", ";", "|", "\t", " "):
        raise ValueError("delimiter must be a comma, a semicolon, a bar, a tab or a space")
    if decimal not in (None, ".", ","):
        raise ValueError("decimal must be a point or a comma")
    values, notes = _core.read(
        _name(path), delimiter, decimal, None if header is None else bool(header)
    )
    for note in notes.decode(errors="replace").splitlines():
        warnings.warn(note, stacklevel=2)
    return ExactMatrix._of(values, 2)


def write_matrix(
    path: str | os.PathLike[str], matrix: MatrixLike, digits: int | None = None
) -> None:
    """Writes .csv, .tsv, .txt, .mtx, .json or .npy, whole or not at all. A vector is a column.

    Entries are exact, or rounded to `digits`. A .npy file holds the nearest doubles.
    """
    if digits is None and isinstance(matrix, ExactMatrix):
        digits = matrix.digits
    places = 0 if digits is None else checked_digits(digits)
    if warning := _core.write(_name(path), any_matrix(matrix)[0], places):
        warnings.warn(warning, stacklevel=2)


def _name(path: str | os.PathLike[str]) -> str:
    name = os.fsdecode(path)
    if "\0" in name:
        raise ValueError("a file name cannot hold a null character")
    return name
