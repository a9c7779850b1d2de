"""Rows of CSV and TSV that a spreadsheet shows as they are."""

import csv
import io
import re
from collections.abc import Iterable

# A sign alone, such as the name of standard input, is no formula.
_FORMULA = re.compile(r"\s*[-=+@].", re.DOTALL)


def row(cells: Iterable[object], delimiter: str = ",") -> str:
    """An apostrophe before a text stops a spreadsheet from running it as a formula.

    >>> print(row(["=A1", "yes, sir", 0.00001, None, -2]), end="")
    '=A1,"yes, sir",0.00001,,-2
    """
    line = io.StringIO()
    # The module quotes a cell for the line ends that it writes itself, and those are CRLF.
    csv.writer(line, delimiter=delimiter).writerow(map(_shown, cells))
    return line.getvalue().removesuffix("\r\n") + "\n"


def _shown(cell: object) -> object:
    if isinstance(cell, float):
        return f"{cell:f}".rstrip("0").removesuffix(".")
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
