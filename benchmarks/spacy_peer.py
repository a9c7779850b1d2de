"""spaCy's tagger and parser through `nlp.pipe`, a paragraph at a time: spacy_peer.py MODEL FILE

Without a file, it prints the versions of spaCy and of the model.
"""

import re
import sys
from pathlib import Path

import spacy


def main(model: str, file: str = "") -> None:
    nlp = spacy.load(model, exclude=["ner", "lemmatizer"])
    if not file:
        print(f"spaCy {spacy.__version__}, {nlp.lang}_{nlp.meta['name']} {nlp.meta['version']}")
        return
    paragraphs = re.split(r"\n\s*\n", Path(file).read_text(encoding="utf-8-sig"))
    for doc in nlp.pipe(" ".join(paragraph.split()) for paragraph in paragraphs):
        for sentence in doc.sents:
            print(*(f"{t.text}/{t.tag_}/{t.dep_}/{t.head.i}" for t in sentence), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
