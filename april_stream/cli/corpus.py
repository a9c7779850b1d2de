"""An output folder with one file for each input, and a journal that lets a killed run go on."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from april_stream.cli.output import Output, opened_output
from april_stream.errors import SettingsError
from april_stream.read.paths import STANDARD_INPUT, files_in, real
from april_stream.settings import Settings
from april_stream.write.files import partial_of, remove_leftovers
from april_stream.write.formats import OUTPUT_FORMATS, open_writer

JOURNAL = ".april-stream-journal"


class Corpus:
    def __init__(
        self,
        named: Sequence[Path],
        others: Sequence[Path],
        folder: Path,
        form: str,
        settings: Settings,
        recipe: object,
    ) -> None:
        """`others` are the settings' files, and `recipe` is all else that shapes an output."""
        self._folder, self._form, self._recipe = folder, form, repr((recipe, form))
        self._settings = settings
        self.targets = _targets(named, folder, OUTPUT_FORMATS[form].suffix)
        _check_apart(self.targets, others)
        folder.mkdir(parents=True, exist_ok=True)
        remove_leftovers(self.targets.values())
        journal = folder / JOURNAL
        self._complete = set(journal.read_text("latin-1").split()) if journal.exists() else set()
        # Taken before any input is parsed, so that a later edit cannot pass for what was parsed.
        self._versions = {path: version_of(path) for path in self.targets}

    def is_complete(self, path: Path) -> bool:
        with suppress(OSError):
            return self._seal(path, self.targets[path].stat()) in self._complete
        return False

    @contextmanager
    def output_for(self, path: Path) -> Iterator[Output]:
        target = self.targets[path]
        target.parent.mkdir(parents=True, exist_ok=True)
        with opened_output(target, open_writer(self._form, self._settings)) as output:
            own = os.fstat(output.file.fileno())
            yield output
        if output.failed:
            return
        partial_of(target).unlink(missing_ok=True)
        # Another run may have put its own file there already.
        if os.path.samestat(own, written := target.stat()):
            # The line break comes first, so that a line cut short by a kill spoils no other.
            with (self._folder / JOURNAL).open("a") as journal:
                journal.write(f"\n{self._seal(path, written)}")

    def _seal(self, path: Path, output: os.stat_result) -> str:
        """Changes if the input, the recipe or the output does."""
        target = str(self.targets[path].relative_to(self._folder))
        facts = [str(path), self._versions[path], target, output.st_size, output.st_mtime_ns]
        return hashlib.sha256(json.dumps([*facts, self._recipe]).encode()).hexdigest()[:32]


def version_of(path: Path) -> str:
    """Changes with a file's date or bytes. A pipe can be read only once, and is never the same."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                date = os.fstat(file.fileno()).st_mtime_ns
                return f"{date} {hashlib.file_digest(file, 'sha256').hexdigest()}"
    return os.urandom(16).hex()


def _targets(named: Sequence[Path], folder: Path, suffix: str) -> dict[Path, Path]:
    """An input keeps its whole name, so that `a.txt` and `a.md` cannot clash."""
    targets = {}
    for path in named:
        if path == STANDARD_INPUT:
            raise SettingsError(
                f"{folder}: standard input needs a file for its output, not a folder"
            )
        if real(path) == real(folder):
            raise SettingsError(f"{folder}: this is also an input; choose another for the output")
        own = Path(real(path).name if path.is_dir() and len(named) > 1 else "")
        for file in files_in(path, folder):
            name = file.relative_to(path) if path.is_dir() else file.name
            targets[file] = folder / own / f"{name}{suffix}"
    return targets


def _check_apart(targets: dict[Path, Path], others: Sequence[Path]) -> None:
    taken = Counter(map(real, [*targets.values(), *targets, *others]))
    for file, target in targets.items():
        if taken[real(target)] > 1 or taken[real(partial_of(target))]:
            raise SettingsError(
                f"{file}: its output {target} would overwrite another file of this run"
            )
