"""`python -m recipes fetch`, on made-up sources in a local repository."""

import shutil
import subprocess
import tarfile
import zlib

import pytest

from recipes.__main__ import main
from recipes.fetch import repository
from recipes.fetch.corpora import CORPORA
from recipes.fetch.sources import LISTS, Sources
from recipes.miniature.sources import REPOSITORY, publish

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    named = {path.relative_to(folder).as_posix(): path for path in files}
    return {name: path.read_bytes() for name, path in named.items() if not name.startswith(".")}


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("sources"), size=4)


@pytest.fixture(scope="module")
def recorded(published):
    """Every file that the sources make. Their sums are written to the lists."""
    folder = published.lists.with_name("recorded")
    places = "--lists", published.lists, "--sources", published.clones
    words = "fetch", "--record", "--corpora", folder, "--susanne", published.susanne, *places
    assert main(list(map(str, words))) == 0
    return contents(folder)


@pytest.fixture
def corpora(tmp_path):
    return tmp_path / "corpora"


@pytest.fixture
def fetch(published, recorded, corpora, capsys):
    def run(*words, sources=published.clones, lists=published.lists):
        capsys.readouterr()
        words = "fetch", *words, "--corpora", corpora, "--lists", lists, "--sources", sources
        return main(list(map(str, words))), *capsys.readouterr()

    return run


def only(files, prefix):
    return {name: content for name, content in files.items() if name.startswith(prefix)}


def test_the_miniature_has_every_table_and_split_of_the_real_corpora(recorded):
    real = [line[66:] for line in (LISTS / "SHA256SUMS").read_text("utf-8").splitlines()]
    assert {name for name in real if name.endswith((".jsonl", ".tsv", ".conllu"))} <= {*recorded}
    for name in real:
        assert sum(name.startswith(corpus.prefixes) for corpus in CORPORA.values()) == 1


def test_no_real_document_is_in_two_splits(tmp_path):
    sources = Sources(LISTS, "", tmp_path)
    for name in "masc", "craft", "susanne":
        documents = [row["name"] for row in sources.rows(name)]
        assert len(set(documents)) == len(documents)
    for name, column in ("ami", "recording"), ("rev", "name"):
        seen = {"train": set(), "dev": set()}
        for row in sources.rows(name):
            # AMI's repairs are marked on meetings that its boundaries are trained on.
            if row["table"] != "repairs-dev":
                seen[row["table"].rpartition("-")[2]].add(row[column].partition(".")[0])
        assert seen["dev"] and seen["train"].isdisjoint(seen["dev"])


def test_one_corpus_is_fetched_with_its_licence_and_then_only_checked(fetch, corpora, recorded):
    status, out, _ = fetch("craft")
    assert status == 0 and "licence: CC BY 3.0" in out
    assert contents(corpora) == only(recorded, "craft/")
    status, out, _ = fetch("craft", sources=corpora / "nowhere")
    assert status == 0 and "already here: 2 files" in out


def test_a_download_takes_only_what_is_wanted_and_resumes(
    fetch, published, corpora, recorded, monkeypatch
):
    download, asked = repository.Repository._download_files, []  # noqa: SLF001

    def interrupted_once(self, paths):
        asked.extend(paths)
        if paths and len(asked) == 2:
            raise KeyboardInterrupt
        download(self, paths)

    monkeypatch.setattr(repository, "BATCH", 1)
    monkeypatch.setattr(repository.Repository, "_download_files", interrupted_once)
    assert fetch("craft", sources=published.clones.as_uri())[0] == 130
    assert fetch("craft", sources=published.clones.as_uri())[0] == 0
    assert contents(corpora) == only(recorded, "craft/")
    # The two splits have two files each, and only the interrupted one is asked for again.
    assert len(asked) == 5 and asked[1] == asked[2]
    # The download, given as a clone, must not go back to its origin for what it lacks.
    status, _, err = fetch("books", sources=corpora / ".downloads")
    assert status == 1 and "lacks the content of book.txt" in err


def test_a_file_that_the_user_changed_is_kept(fetch, corpora):
    fetch("books")
    (corpora / "books/pride.txt").write_text("Mine.")
    status, _, err = fetch("books")
    assert status == 1 and "pride.txt is not what the recipe makes" in err
    assert contents(corpora) == {"books/pride.txt": b"Mine."}


def test_a_damaged_clone_is_found_out(fetch, published, recorded, corpora, tmp_path):
    clone = shutil.copytree(published.clones, tmp_path / "clones") / REPOSITORY
    name = subprocess.check_output(["git", f"--git-dir={clone}", "rev-parse", "main:book.txt"])
    loose = clone / "objects" / name[:2].decode() / name[2:].decode().strip()
    loose.chmod(0o644)
    loose.write_bytes(zlib.compress(b"blob 5\0Other"))
    status, _, err = fetch("books", sources=tmp_path / "clones")
    assert status == 1 and "book.txt is damaged" in err and not corpora.exists()


def test_a_corpus_that_cannot_be_had_does_not_stop_the_others(fetch, published, corpora, tmp_path):
    status, out, err = fetch("craft", "susanne", "--susanne", published.susanne, sources=tmp_path)
    assert status == 1 and "there is no clone here" in err and "made: 2 files" in out
    status, _, err = fetch("craft", sources=tmp_path.as_uri())
    assert status == 1 and "run the command again to resume" in err and err.count("\n") == 1


def test_susanne_comes_from_the_user_and_is_checked(fetch, published, corpora, recorded, tmp_path):
    status, _, err = fetch("susanne")
    assert status == 1 and "grsampson.net" in err
    other = shutil.copytree(published.susanne, tmp_path / "other")
    (other / "A01").write_text("Another release.")
    assert "A01 came out with another checksum" in fetch("susanne", "--susanne", other)[2]
    assert "neither a folder nor" in fetch("susanne", "--susanne", other / "A01")[2]
    with tarfile.open(tmp_path / "copy.tgz", "w:gz") as archive:
        archive.add(published.susanne, "release/texts")
    assert fetch("susanne", "--susanne", tmp_path / "copy.tgz")[0] == 0
    assert contents(corpora) == only(recorded, "susanne/")


@pytest.mark.parametrize(
    ("listed", "cause"),
    [
        ("", "books.tsv:1: expected the tab-separated columns file, source, path"),
        ("file\tsource\tpath\n\na.txt books book.txt\n", "books.tsv:3: expected 3"),
        ("file\tsource\tpath\r\na.txt\tshelf\tbook.txt\r\n", "no source is named 'shelf'"),
        ("file\tsource\tpath\na.txt\tbooks\tlost.txt\n", "has no lost.txt"),
    ],
)
def test_a_faulty_list_is_named(fetch, published, tmp_path, listed, cause):
    lists = shutil.copytree(published.lists, tmp_path / "lists")
    (lists / "books.tsv").write_bytes(listed.encode())
    status, _, err = fetch("books", lists=lists)
    assert status == 1 and cause in err
