"""A model's file: a zip archive of a JSON header and named perceptrons. See docs/traces.md."""

import io
import json
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from april_stream.annotate.perceptron.network import Layers, Perceptron
from april_stream.errors import GrammarError

_LARGEST_MEMBER = 1 << 28
# Far above any that training gives, and low enough that no logit overflows.
_LARGEST_SCALE = 100


def archive_bytes(header: Mapping[str, Any], perceptrons: Mapping[str, Perceptron]) -> bytes:
    """The same model is always the same bytes. Its weights are rounded to 8 bits.

    The header holds a `version`, and may describe a perceptron in a dictionary under its name.
    """
    header, members = dict(header), {}
    for name, (columns, layers) in perceptrons.items():
        scales = [float(np.abs(table).max(initial=1e-9)) / 127 for table in layers]
        header[name] = header.get(name, {}) | {"columns": [*map(list, columns)], "scales": scales}
        for part, table, scale in zip(Layers._fields, layers, scales, strict=True):
            buffer = io.BytesIO()
            np.save(buffer, np.rint(table / scale).astype(np.int8), allow_pickle=False)
            members[f"{name}/{part}.npy"] = buffer.getvalue()
    members["header.json"] = json.dumps(header, separators=(",", ":")).encode()
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


class Archive(NamedTuple):
    header: dict[str, Any]
    members: zipfile.ZipFile

    def perceptron(self, name: str, columns: int, outcomes: int) -> Perceptron:
        """It is checked to take rows of so many columns, and to give so many logits."""
        about, numbers = self.header[name], count(1)
        known = [dict(zip(values, numbers, strict=False)) for values in about["columns"]]
        parts = zip(Layers._fields, about["scales"], strict=True)
        layers = Layers(*(self._table(f"{name}/{part}", scale) for part, scale in parts))
        logits = layers.forward(layers.embeddings[:1])[-1]
        found = len(known), len(layers.embeddings), logits.shape
        if found != (columns, next(numbers), (1, outcomes)):
            raise ValueError(f"the tables for {name} do not fit together")
        return Perceptron(known, layers)

    def _table(self, name: str, scale: float) -> np.ndarray:
        table = np.load(io.BytesIO(self.members.read(f"{name}.npy")), allow_pickle=False)
        if table.dtype != np.int8 or not 0 < scale < _LARGEST_SCALE:
            raise ValueError(f"the weights of {name} are out of range")
        return table * np.float32(scale)


@contextmanager
def open_archive(source: Path | bytes, name: str, kind: str, version: int) -> Iterator[Archive]:
    """Whatever goes wrong inside the block is a `GrammarError`: "NAME: corrupt KIND: cause"."""
    try:
        with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as file:
            if any(member.file_size > _LARGEST_MEMBER for member in file.infolist()):
                raise ValueError("a part of it is larger than 256 MiB")
            header = json.loads(file.read("header.json"))
            if header["version"] > version:
                raise GrammarError(
                    f"{name}: {kind} format {header['version']} is newer than this release's "
                    f"format {version}; upgrade april-stream"
                )
            yield Archive(header, file)
    except GrammarError:
        raise
    # zipfile, zlib, json and numpy raise classes that share no narrower base.
    except Exception as error:
        cause = "".join(str(error).splitlines()[:1]) or type(error).__name__
        raise GrammarError(f"{name}: corrupt {kind}: {cause}") from error
