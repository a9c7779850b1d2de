"""spaCy's tagger and parser through `nlp.pipe`, a paragraph at a time: spacy_peer.py MODEL FILE"""

import re
import sys
from pathlib import Path

import spacy

if __name__ == "__main__":
    nlp = spacy.load(sys.argv[1], exclude=["ner", "lemmatizer"])
    paragraphs = re.split(r"\n\s*\n", Path(sys.argv[2]).read_text(encoding="utf-8-sig"))
    for doc in nlp.pipe(" ".join(paragraph.split()) for paragraph in paragraphs):
        for sentence in doc.sents:
            print(*(f"{t.text}/{t.tag_}/{t.dep_}/{t.head.i}" for t in sentence), flush=True)
