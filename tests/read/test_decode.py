"""Bytes to text: encodings, compression and binaries."""

import bz2
import gzip
import io
import lzma
import random
import tarfile
import tracemalloc
import zipfile
from contextlib import suppress
from itertools import cycle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from april_stream.errors import InputError, SettingsError
from april_stream.read.bytes.decode import decoded, read_whole

TEXT = "“The café shut,” said Zoë.\r\nIt cost £3—too much.\n"
PACKERS = [gzip.compress, bz2.compress, lzma.compress]
SIZES = st.lists(st.integers(1, 9), min_size=1, max_size=5)


class Pipe:
    def __init__(self, data, sizes=(8192,), live=False):
        self.file, self.sizes, self.live = io.BytesIO(data), cycle(sizes), live

    def read1(self, size):
        data = self.file.read(min(size, next(self.sizes)))
        if self.live and not data:
            raise KeyboardInterrupt
        return data


def outcome(data, sizes=(8192,), encoding=None, live=False):
    """The text, and the warnings and error."""
    pieces, said = [], []
    try:
        with suppress(KeyboardInterrupt):
            pieces.extend(decoded(Pipe(data, sizes, live), "in", encoding, said.append))
    except InputError as error:
        said.append(str(error))
    return "".join(pieces), said


@pytest.mark.parametrize("sizes", [[1], [3], [8192]])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", [TEXT, "A cat 🐈 sat."])
def test_unicode_with_and_without_a_mark(text, codec, sizes):
    assert outcome(f"\ufeff{text}".encode(codec), sizes) == (text, [])
    found, said = outcome(text.encode(codec), sizes)
    assert found == text
    assert [codec.upper() in line for line in said] == ([] if codec == "utf-8" else [True])


@pytest.mark.parametrize(
    "text",
    [TEXT, "café", "JOSÉ’S BAR", "“CAFÉ” and “café…”", "line\r\n" * 9000 + "naïve " * 3],
    ids=range(5),
)
def test_windows_1252_is_guessed_and_said_once(text):
    found, (warning,) = outcome(text.encode("cp1252"), [7])
    assert found == text
    assert warning.startswith(f"in:{text.count('line') + 1}: ") and "--encoding" in warning


def test_latin_1_keeps_the_bytes_that_windows_lacks():
    assert outcome(b"Zo\xeb \x81\x9d")[0] == "Zoë \x81\x9d"


@pytest.mark.parametrize("codecs", [("utf-8", "cp1252"), ("cp1252", "utf-8")])
def test_files_in_two_encodings_joined(codecs):
    found, said = outcome(b"".join(map(TEXT.encode, codecs)))
    assert (found, len(said)) == (TEXT * 2, 1)


@pytest.mark.parametrize("data", [b"Hi", b"so we went ", b"BZh9 is odd", b"caf\xe9 au lait"])
def test_a_live_pipe_is_not_held_back(data):
    assert outcome(data, [1], live=True)[0] == data.decode("latin-1")


@pytest.mark.parametrize(
    ("codec", "name"),
    [("koi8-r", "KOI8_R"), ("utf-16-be", "utf-16"), ("utf-16", "utf16"), ("utf-8-sig", "utf8")],
)
def test_a_named_encoding_is_used_without_a_warning(codec, name):
    assert outcome("It says мир.".encode(codec), [1], name) == ("It says мир.", [])


@pytest.mark.parametrize("sizes", [[1], [8192]])
def test_a_named_encoding_stops_at_its_first_fault(sizes):
    found = outcome(b"one\r\ntwo\rcaf\xe9 au lait", sizes, "utf-8")
    assert found == ("one\r\ntwo\rcaf", ["in:3: this is not UTF-8 text"])


def test_utf_16_cut_in_a_character():
    assert outcome("a\nbc".encode("utf-16")[:-1])[1][0].startswith("in:2: this is not UTF-16")


@pytest.mark.parametrize("name", ["klingon", "", "hex", "rot13", "zlib", "idna", "undefined", "\0"])
def test_what_is_not_a_text_encoding_is_bad_usage(name):
    with pytest.raises(SettingsError, match="not a text encoding"):
        outcome(b"", encoding=name)


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("sizes", [[1], [8192]])
def test_packed_streams(pack, sizes):
    data = pack(b"") + pack(TEXT.encode("utf-16")) + pack((TEXT * 999).encode("utf-16-le"))
    assert outcome(data + bytes(8), sizes) == (TEXT * 1000, [])


@pytest.mark.parametrize("pack", PACKERS)
def test_broken_packed_streams(pack):
    data = pack(TEXT.encode() * 9)
    for size in 12, len(data) // 2, len(data) - 1:
        assert "truncated" in outcome(data[:size])[1][0]
    assert "cannot be unpacked" in outcome(data[:30] + bytes(20) + data[50:])[1][-1]
    assert "cannot be unpacked" in outcome(data + b"and then some plain text")[1][0]


@pytest.mark.parametrize("pack", PACKERS)
def test_unpacking_takes_bounded_memory(pack):
    options = {"preset": 0} if pack is lzma.compress else {"compresslevel": 1}
    pipe = Pipe(pack(b"a" * 8_000_000, **options))
    tracemalloc.start()
    size = sum(map(len, decoded(pipe, "in")))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size == 8_000_000 and peak < 1_500_000


def archive(*names):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as packed:
        for name in names:
            packed.writestr(name, "<x/>")
    return file.getvalue()


def tape():
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w:gz") as packed:
        packed.addfile(tarfile.TarInfo("book.txt"))
    return file.getvalue()


@pytest.mark.parametrize(
    ("kind", "data"),
    {
        "a PDF": b"%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>",
        "an Excel workbook": archive("[Content_Types].xml", "xl/workbook.xml"),
        "a zip archive": archive("book.txt"),
        "a Word or other Microsoft Office file": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
        "an RTF document": rb"{\rtf1\ansi Hello}",
        "a PNG image": b"\x89PNG\r\n\x1a\n",
        "a JPEG image": b"\xff\xd8\xff\xe0\0\x10JFIF",
        "a sound recording": b"RIFF\xa4\x9f\0\0WAVEfmt \x10\0\0\0" + b"\x80\x7f" * 900,
        "a tar archive": tape(),
        "binary data": bytes(5000),
    }.items(),
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_binary_is_refused_in_one_line(kind, data):
    (message,) = outcome(data, [3])[1]
    assert message.partition(";")[0] == f"in: this seems to be {kind}, not plain text"


def test_random_bytes_are_refused_without_a_warning():
    for seed in range(200):
        found, (error,) = outcome(random.Random(seed).randbytes(3000))
        assert len(found) < 100 and "not plain text" in error


@pytest.mark.parametrize(
    "text", ["", "a", "%", "RIFF RAFF", "MZ", "one\0two", "\x1b[1mbold\x1b[0m", "\x01a\x02 b\x03"]
)
def test_odd_text_is_still_text(text):
    assert outcome(text.encode()) == (text, [])


FRAGMENTS = [b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\0", b"a\0", b"\r", b"\n", b"AB\xc9\x92"]
FRAGMENTS += [b"%PDF", b"\xe9", b"\xed\xa0\x80", "é’€".encode(), b"plain text " * 50]
BYTES = st.lists(st.sampled_from(FRAGMENTS) | st.binary(max_size=6)).map(b"".join)


@given(BYTES, SIZES, st.sampled_from([None, None, "utf-8", "utf-16", "shift_jis"]))
def test_any_bytes_give_the_same_however_they_are_cut(data, sizes, encoding):
    found = outcome(data, encoding=encoding)
    assert outcome(data, sizes, encoding) == found
    assert not any("\ud800" <= character <= "\udfff" for character in found[0])


@given(st.text(st.characters(exclude_categories=["Cc", "Cs"])), SIZES)
def test_utf_8_is_read_as_it_is(text, sizes):
    assert outcome(f"A {text}".encode(), sizes) == (f"A {text}", [])


def test_whole_files_lose_the_marks_of_dos(tmp_path):
    (path := tmp_path / "joined").write_bytes("\ufeffa\r\n\ufeffb\rc\r\n\x1a".encode())
    assert read_whole(path) == "a\nb\nc\n"


def test_every_form_of_a_file_gives_the_same_trees(cli, tmp_path):
    forms = {
        "a.txt": TEXT.encode(),
        "b.txt": TEXT.replace("\r\n", "\r").encode("utf-16"),
        "c.txt.xz": lzma.compress(TEXT.replace("\r\n", "\n").encode("cp1252")),
    }
    for name, data in forms.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "b.pdf").write_bytes(b"%PDF-1.7")
    run = cli("--grammar", "english-classic", *sorted(tmp_path.iterdir()))
    assert run.out == cli("--grammar", "english-classic", stdin=TEXT).out * 3
    assert (run.status, len(run.err.splitlines())) == (1, 2)
