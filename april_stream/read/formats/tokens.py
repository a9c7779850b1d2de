"""One sentence a line, split at spaces."""

from functools import partial

from april_stream.read.pretokenized import PretokenizedReader

reader = partial(PretokenizedReader, tagged=False)
