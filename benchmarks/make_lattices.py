"""Makes lattices to tune on: treebank sentences spoken by Flite and recognised by PocketSphinx.

python benchmarks/make_lattices.py $CORPORA/masc/dev.jsonl FOLDER [--avoid OTHER/transcripts.tsv]
"""

import argparse
import csv
import gzip
import json
import random
import re
import subprocess
import tempfile
import wave
from itertools import cycle
from pathlib import Path

from pocketsphinx import Decoder

VOICES = ("slt", "rms", "awb", "kal16")
PLAIN = re.compile(r"[A-Za-z][A-Za-z', ]+[.?!]?")


def sentences_in(treebank: Path) -> list[str]:
    """Those that a synthesiser will read as they are spelled."""
    found = set()
    for line in treebank.read_bytes().splitlines():
        document = json.loads(line)
        for sentence in document["sentences"]:
            text = document["text"][sentence["tokens"][0][0] : sentence["tokens"][-1][1]]
            text = " ".join(text.replace("’", "'").split())
            if PLAIN.fullmatch(text) and 7 <= len(text.split()) <= 16:
                found.add(" ".join(re.findall(r"[a-z]+(?:'[a-z]+)?", text.lower())))
    return sorted(found)


def recognise(decoder: Decoder, said: str, voice: str, lattice: Path) -> str:
    """Writes the lattice, and returns the recogniser's own best guess."""
    with tempfile.TemporaryDirectory() as folder:
        sound, plain = f"{folder}/said.wav", Path(folder, "said.slf")
        subprocess.run(["flite", "-voice", voice, "-t", said, "-o", sound], check=True)
        with wave.open(sound) as file:
            decoder.start_utt()
            decoder.process_raw(file.readframes(file.getnframes()), full_utt=True)
            decoder.end_utt()
        # Asking for the hypothesis first is what fills in the links' posteriors.
        best = decoder.hyp().hypstr
        decoder.get_lattice().write_htk(str(plain))
        lattice.write_bytes(gzip.compress(plain.read_bytes()))
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=140)
    parser.add_argument("--avoid", type=Path, help="leave out the sentences in these transcripts")
    arguments = parser.parse_args()
    avoided = arguments.avoid.read_text(encoding="utf-8") if arguments.avoid else ""
    sentences = [said for said in sentences_in(arguments.treebank) if said not in avoided]
    chosen = random.Random(0).sample(sentences, arguments.count)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    decoder = Decoder(samprate=16_000, loglevel="FATAL")
    with (arguments.folder / "transcripts.tsv").open("w", encoding="utf-8", buffering=1) as file:
        table = csv.writer(file, delimiter="\t", lineterminator="\n")
        table.writerow(["lattice", "said", "recogniser_best"])
        for number, (said, voice) in enumerate(zip(chosen, cycle(VOICES))):
            name = f"{number:03}.slf.gz"
            table.writerow([name, said, recognise(decoder, said, voice, arguments.folder / name)])


if __name__ == "__main__":
    main()
