"""The files of a git repository at one commit, read from a clone or downloaded as they are needed.

The sources hold gigabytes that no recipe uses. So a download is a partial clone: first the commit's
list of files, then the wanted ones in batches. A batch that has arrived is kept, which lets an
interrupted download resume. Each file is checked against the hash that the commit has for it.
"""

import hashlib
import io
import os
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

from april_stream.cli.console import progress_bar
from april_stream.errors import InputError

BATCH = 50
# A download that stalls for a minute fails, and does not hang.
_ONLINE = ("-c", "http.lowSpeedLimit=1", "-c", "http.lowSpeedTime=60", "-c", "gc.auto=0")
# Left to itself, git would go to a partial clone's origin for whatever it lacks.
_OFFLINE = ("-c", "protocol.allow=never")
_FETCH = ("fetch", "--quiet", "--no-tags", "--filter=blob:none", "origin")


class Repository:
    def __init__(self, folder: Path, commit: str, address: str | None = None) -> None:
        """Without an address, `folder` is the user's clone, and is only read."""
        self._folder = folder / ".git" if (folder / ".git").exists() else folder
        self._commit, self._address = commit, address
        self._name = address or str(folder)
        if address:
            self._download_commit(address)
        elif not folder.is_dir():
            raise InputError(f"{folder}: there is no clone here")
        elif not self._has_commit():
            raise InputError(f"{folder}: this is not a clone that has the commit {commit}")
        self._hashes = {}
        for entry in self._git("ls-tree", "-r", "-z", commit).split(b"\0")[:-1]:
            facts, _, path = entry.decode(errors="replace").partition("\t")
            self._hashes[path] = facts.split()[2]

    def paths(self, folder: str, suffix: str) -> list[str]:
        return [p for p in self._hashes if p.startswith(f"{folder}/") and p.endswith(suffix)]

    def read(self, paths: Sequence[str]) -> Iterator[bytes]:
        """The content of each file, in order."""
        for path in paths:
            if path not in self._hashes:
                raise InputError(f"{self._name}: the commit {self._commit} has no {path}")
        absent = self._absent()
        with progress_bar(False, total=len(paths), desc=self._name, unit=" files") as bar:
            for first in range(0, len(paths), BATCH):
                batch = paths[first : first + BATCH]
                self._download_files([path for path in batch if self._hashes[path] in absent])
                for content in self._contents(batch):
                    yield content
                    bar.update()

    def _download_commit(self, address: str) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        self._git("init", "--quiet", "--bare")
        self._git("config", "remote.origin.url", address)
        if not self._has_commit():
            self._git(*_FETCH, "--depth=1", self._commit, online=True)

    def _has_commit(self) -> bool:
        try:
            self._git("cat-file", "-e", f"{self._commit}^{{tree}}")
        except InputError:
            return False
        return True

    def _absent(self) -> set[str]:
        lines = self._git("rev-list", "--objects", "--missing=print", f"{self._commit}^{{tree}}")
        return {line[1:].decode() for line in lines.splitlines() if line.startswith(b"?")}

    def _download_files(self, paths: Sequence[str]) -> None:
        if not paths:
            return
        if not self._address:
            raise InputError(f"{self._name}: this clone lacks the content of {paths[0]}")
        # If we said that we have the commit, the server would take it that we have its files.
        silent = "-c", "fetch.negotiationAlgorithm=noop"
        self._git(*silent, *_FETCH, "--stdin", paths=paths, online=True)

    def _contents(self, paths: Sequence[str]) -> Iterator[bytes]:
        answer = io.BytesIO(self._git("cat-file", "--batch", paths=paths))
        for path in paths:
            size = answer.readline().split()[-1]
            content = answer.read(int(size) + 1)[:-1] if size.isdigit() else b""
            if hashlib.sha1(b"blob %b\0%b" % (size, content)).hexdigest() != self._hashes[path]:
                raise InputError(f"{self._folder}: {path} is damaged; delete this clone")
            yield content

    def _git(self, *words: str, paths: Sequence[str] = (), online: bool = False) -> bytes:
        """Git's output. The hashes of `paths` are its input."""
        command = ["git", f"--git-dir={self._folder}", *(_ONLINE if online else _OFFLINE), *words]
        hashes = "".join(f"{self._hashes[path]}\n" for path in paths).encode()
        # GitHub answers for a repository that has gone by asking for a password.
        environment = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
        try:
            done = subprocess.run(command, input=hashes, capture_output=True, env=environment)
        except FileNotFoundError:
            raise InputError("git is needed to read the sources, and is not installed") from None
        if done.returncode:
            cause = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            advice = "; run the command again to resume, or give --sources" if online else ""
            raise InputError(f"{self._name}: {cause}{advice}")
        return done.stdout
