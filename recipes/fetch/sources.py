"""What a converter reads: the committed lists, and the repositories that they pin."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from april_stream.errors import InputError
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
        with (self.lists / f"{name}.tsv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

    def groups(self, name: str, column: str) -> dict[str, list[Row]]:
        """A list's rows, in order, by their value in one column."""
        groups: dict[str, list[Row]] = {}
        for row in self.rows(name):
            groups.setdefault(row[column], []).append(row)
        return groups

    def repository(self, source: str) -> Repository:
        if source not in self._opened:
            (row,) = self.groups("sources", "name")[source]
            name, commit = row["repository"], row["commit"]
            if "://" in self.place:
                address = f"{self.place.rstrip('/')}/{name}"
                self._opened[source] = Repository(self.downloads / name, commit, address)
            else:
                self._opened[source] = Repository(Path(self.place, name), commit)
        return self._opened[source]
