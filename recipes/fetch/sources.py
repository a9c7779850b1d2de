"""What a converter reads: the committed lists, and the repositories that they pin."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from april_stream.errors import InputError
from april_stream.read.bytes.decode import read_whole
from recipes.fetch.repository import Repository

GITHUB = "https://github.com"
LISTS = Path(__file__).with_name("lists")

Row = dict[str, str]
Files = Iterator[tuple[str, bytes]]
"""What a converter gives: each file's place in the folder of corpora, and its content."""


class NotSupplied(InputError):
    """The corpus is one that users must get for themselves."""


@dataclass
class Sources:
    lists: Path
    place: str
    """An address or a folder, under which each repository is OWNER/NAME."""
    downloads: Path
    susanne: Path | None = None
    _opened: dict[str, Repository] = field(default_factory=dict)

    def rows(self, name: str) -> list[Row]:
        """A user's own list must have the columns of the project's."""
        path = self.lists / f"{name}.tsv"
        (_, columns), *_ = _lines(LISTS / path.name)
        lines = _lines(path)
        if not lines or lines[0][1] != columns:
            raise InputError(f"{path}:1: expected the tab-separated columns {', '.join(columns)}")
        for number, cells in lines:
            if len(cells) != len(columns):
                raise InputError(f"{path}:{number}: expected {len(columns)} tab-separated cells")
        return [dict(zip(columns, cells, strict=True)) for _, cells in lines[1:]]

    def groups(self, name: str, column: str) -> dict[str, list[Row]]:
        """A list's rows, in order, by their value in one column."""
        groups: dict[str, list[Row]] = {}
        for row in self.rows(name):
            groups.setdefault(row[column], []).append(row)
        return groups

    def repository(self, source: str) -> Repository:
        if source not in self._opened:
            row = {row["name"]: row for row in self.rows("sources")}.get(source)
            if not row:
                raise InputError(f"{self.lists / 'sources.tsv'}: no source is named {source!r}")
            name, commit = row["repository"], row["commit"]
            if "://" in self.place:
                address = f"{self.place.rstrip('/')}/{name}"
                self._opened[source] = Repository(self.downloads / name, commit, address)
            else:
                self._opened[source] = Repository(Path(self.place, name), commit)
        return self._opened[source]


def _lines(path: Path) -> list[tuple[int, list[str]]]:
    """The number and the cells of each line that is not blank."""
    lines = enumerate(map(str.strip, read_whole(path).splitlines()), 1)
    return [(number, [cell.strip() for cell in line.split("\t")]) for number, line in lines if line]
