"""The treebanks: which files of each source make each split."""

import json
import tarfile
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path, PurePosixPath

from april_stream.errors import InputError
from recipes.fetch.records import record_of
from recipes.fetch.sources import Files, NotSupplied, Sources
from recipes.fetch.texts import decode

MASC_TEXTS = "masc/MASC-3.0.1-working-copy/data"
MASC_TREES = {
    "masc-trees": "masc/annotations/Penn_Treebank",
    "masc-first-trees": "1/original-annotations/Penn_Treebank",
}
"""A document's trees are taken from the first of these that has them."""
MCTB_GENRES = ("dialogue", "forum", "law", "literature", "review")
_SUSANNE_HOME = "https://www.grsampson.net/Resources.html"


def masc(sources: Sources) -> Files:
    names = [row["name"] for row in sources.rows("masc")]
    texts = _masc_files(sources, "masc-text", MASC_TEXTS, ".txt", names)
    trees: dict[str, bytes] = {}
    for source, folder in MASC_TREES.items():
        trees |= _masc_files(sources, source, folder, ".mrg", set(names) - trees.keys())
    if lacking := set(names) - (texts.keys() & trees.keys()):
        raise InputError(f"the sources lack the text or the trees of {min(lacking)}")
    for split, rows in sources.groups("masc", "split").items():
        records = []
        for row in rows:
            name, genre = row["name"], row["genre"]
            yield f"masc/original/{split}/{genre}/{name}.mrg", trees[name]
            records.append(record_of(name, genre, decode(trees[name]), decode(texts[name])))
        yield f"masc/{split}.jsonl", _json_lines(records)


def _masc_files(
    sources: Sources, source: str, folder: str, suffix: str, names: Collection[str]
) -> dict[str, bytes]:
    repository = sources.repository(source)
    paths = {_masc_name(path): path for path in repository.paths(folder, suffix)}
    wanted = {name: path for name, path in paths.items() if name in names}
    return dict(zip(wanted, repository.read(list(wanted.values())), strict=True))


def _masc_name(path: str) -> str:
    """A telephone call's text and trees are named alike only as far as its number."""
    name = PurePosixPath(path).stem
    return name[:6] if "-ms98-" in name else name


def craft(sources: Sources) -> Files:
    repository = sources.repository("craft")
    for split, rows in sources.groups("craft", "split").items():
        names = [row["name"] for row in rows]
        trees = list(
            repository.read([f"structural-annotation/treebank/penn/{name}.tree" for name in names])
        )
        texts = repository.read([f"articles/txt/{name}.txt" for name in names])
        records = (
            record_of(name, "biomedical", decode(bracketed), decode(text))
            for name, bracketed, text in zip(names, trees, texts, strict=True)
        )
        yield f"craft/{split}.jsonl", _json_lines(records)


def mctb(sources: Sources) -> Files:
    """Every second sentence. The rest are left for a test that no tuning has seen."""
    paths = [f"data/MCTB_en/{genre}.cleaned.txt" for genre in MCTB_GENRES]
    paths += ["data/parsed_outputs/mctb_literature.inorder_bert", "LICENSE"]
    *gold, bert, licence = sources.repository("mctb").read(paths)

    def record(genre: str, trees: bytes) -> dict[str, object]:
        return record_of(genre, genre, "\n".join(decode(trees).split("\n")[::2]), "")

    records = dict(zip(MCTB_GENRES, map(record, MCTB_GENRES, gold), strict=True))
    yield "mctb/dev.jsonl", _json_lines(records.values())
    yield "mctb/literature-dev.jsonl", _json_lines([records["literature"]])
    yield "mctb/literature-bert.jsonl", _json_lines([record("literature", bert)])
    yield "mctb/LICENSE", licence


def ewt(sources: Sources) -> Files:
    """The training file is joined from its documents, as the release's own is."""
    repository = sources.repository("ewt")
    listed, dev, test = repository.read(
        ["not-to-release/file-lists/files.train", "en_ewt-ud-dev.conllu", "en_ewt-ud-test.conllu"]
    )
    paths = [f"not-to-release/sources/{name}" for name in decode(listed).split()]
    yield "ud/ewt-train.conllu", b"".join(repository.read(paths))
    yield "ud/ewt-dev.conllu", dev
    yield "ud/ewt-test.conllu", test


def susanne(sources: Sources) -> Files:
    if not sources.susanne:
        raise NotSupplied(f"get Release 5 from {_SUSANNE_HOME}, and give it as --susanne PATH")
    splits = {row["name"]: row["split"] for row in sources.rows("susanne")}
    texts = dict(_files_named(splits, sources.susanne))
    for name, split in splits.items():
        if name not in texts:
            raise InputError(f"{sources.susanne}: SUSANNE's text {name} is not here")
        yield f"susanne/{split}/{name}", texts[name]


def _files_named(names: Collection[str], copy: Path) -> Iterator[tuple[str, bytes]]:
    """From anywhere in a folder or a tar file."""
    if copy.is_dir():
        yield from ((p.name, p.read_bytes()) for p in sorted(copy.rglob("*")) if p.name in names)
        return
    try:
        with tarfile.open(copy) as archive:
            for member in archive:
                name = PurePosixPath(member.name).name
                if name in names and (file := archive.extractfile(member)):
                    yield name, file.read()
    except (tarfile.TarError, EOFError, OSError):
        raise InputError(f"{copy}: this is neither a folder nor a whole tar file") from None


def _json_lines(records: Iterable[dict[str, object]]) -> bytes:
    lines = (json.dumps(record, ensure_ascii=False, separators=(",", ":")) for record in records)
    return "".join(f"{line}\n" for line in lines).encode()
