"""The trace model's file: a zip archive of JSON and plain arrays. See docs/traces.md."""

import io
import json
import zipfile
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from april_stream.annotate.traces.choices import COLUMNS
from april_stream.annotate.traces.model import Step, TraceModel
from april_stream.annotate.traces.network import Network, Weights
from april_stream.annotate.traces.nodes import Template
from april_stream.errors import GrammarError
from april_stream.grammar.storage import SHIPPED
from april_stream.treebank import EMPTY

VERSION = 1
_LARGEST_MEMBER = 1 << 28
# Far above any that training gives, and low enough that no logit overflows.
_LARGEST_SCALE = 100


def find_model(name: str) -> Path:
    shipped = {path.stem: path for path in SHIPPED.glob("*.traces")}
    if name not in shipped:
        names = ", ".join(sorted(shipped))
        raise GrammarError(f"{name}: no such shipped trace model; choose from {names}")
    return shipped[name]


def load_model(source: bytes | str | None, grammar: str) -> TraceModel:
    """From a grammar's own file of one, or the name of a shipped one."""
    if source is None:
        raise GrammarError(
            f"{grammar}: this grammar cannot restore traces; train it on a treebank that has them"
        )
    try:
        file = io.BytesIO(source) if isinstance(source, bytes) else find_model(source)
        with zipfile.ZipFile(file) as archive:
            return _model(archive, grammar)
    except GrammarError:
        raise
    # zipfile, zlib, json and numpy raise classes that share no narrower base.
    except Exception as error:
        cause = "".join(str(error).splitlines()[:1]) or type(error).__name__
        raise GrammarError(f"{grammar}: corrupt trace model: {cause}") from error


def model_bytes(model: TraceModel) -> bytes:
    """The same model is always the same bytes. Its weights are rounded to 8 bits."""
    header: dict[str, Any] = {"version": VERSION, "transitivity": model.transitivity}
    members = {}
    for name in COLUMNS:
        licensed, templates, (columns, weights) = getattr(model, name)
        scales = [float(np.abs(table).max(initial=1e-9)) / 127 for table in weights]
        header[name] = {
            "licensed": sorted(licensed),
            "templates": templates,
            "columns": list(map(list, columns)),
            "scales": scales,
        }
        for part, table, scale in zip(Weights._fields, weights, scales, strict=True):
            buffer = io.BytesIO()
            np.save(buffer, np.rint(table / scale).astype(np.int8), allow_pickle=False)
            members[f"{name}/{part}.npy"] = buffer.getvalue()
    members["header.json"] = json.dumps(header, separators=(",", ":")).encode()
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _model(archive: zipfile.ZipFile, grammar: str) -> TraceModel:
    if any(member.file_size > _LARGEST_MEMBER for member in archive.infolist()):
        raise ValueError("a part of it is larger than 256 MiB")
    header = json.loads(archive.read("header.json"))
    if header["version"] > VERSION:
        raise GrammarError(
            f"{grammar}: trace model format {header['version']} is newer than this release's "
            f"format {VERSION}; upgrade april-stream"
        )
    steps = {name: _step(archive, name, header[name]) for name in COLUMNS}
    return TraceModel({stem: str(use) for stem, use in header["transitivity"].items()}, **steps)


def _step(archive: zipfile.ZipFile, name: str, about: dict[str, Any]) -> Step:
    numbers = count(1)
    columns = [dict(zip(values, numbers, strict=False)) for values in about["columns"]]
    network = Network(columns, _weights(archive, name, about["scales"]))
    templates = tuple(map(_template, about["templates"]))
    step = Step(frozenset(map(tuple, about["licensed"])), templates, network)
    if len(columns) != COLUMNS[name] or not _fits(step, features=next(numbers)):
        raise ValueError(f"the tables for {name} do not fit together")
    return step


def _weights(archive: zipfile.ZipFile, name: str, scales: list[float]) -> Weights:
    tables = []
    for part, scale in zip(Weights._fields, scales, strict=True):
        table = np.load(io.BytesIO(archive.read(f"{name}/{part}.npy")), allow_pickle=False)
        if table.dtype != np.int8 or not 0 < scale < _LARGEST_SCALE:
            raise ValueError(f"the weights of {name}/{part} are out of range")
        tables.append(table * np.float32(scale))
    return Weights(*tables)


def _fits(step: Step, features: int) -> bool:
    """Whether each feature has an embedding, and the network has an outcome for each template."""
    weights = step.network.weights
    logits = weights.layers(weights.embeddings[:1])[-1]
    if len(weights.embeddings) != features or logits.shape != (1, len(step.templates)):
        return False
    return bool(step.templates) or not step.licensed


def _template(nodes: list[list[Any]]) -> Template:
    template = tuple((int(depth), str(label), str(detail)) for depth, label, detail in nodes)
    # A phrase is followed by its first daughter, and an element by something no deeper.
    allowed = range(1)
    for depth, label, _ in [*template, (0, "", "")]:
        if depth not in allowed:
            raise ValueError(f"{nodes} is not an empty phrase")
        allowed = range(depth + 1) if label == EMPTY else range(depth + 1, depth + 2)
    return template
