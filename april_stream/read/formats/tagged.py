"""One sentence a line, each token as word/TAG."""

from functools import partial

from april_stream.read.pretokenized import PretokenizedReader

reader = partial(PretokenizedReader, tagged=True)
