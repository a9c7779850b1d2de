"""One sentence a line, each token as word/TAG. `--input tagged` reads it back."""

from april_stream.tree import Sentence
from april_stream.write.writer import Writer


class TaggedWriter(Writer):
    def sentence(self, sentence: Sentence) -> str:
        return " ".join(f"{token.text}/{token.tag}" for token in sentence.tokens) + "\n"


writer = TaggedWriter
