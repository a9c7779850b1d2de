"""Word lattices in HTK's Standard Lattice Format. A grammar chooses the words."""

from april_stream.read.reader import Reader, Source

# Comments and header fields, as far as the counts of nodes and links.
SIGNATURE = r"""(?x)
    (?> [\s\ufeff]++ | \#[^\r\n]*+ | \w++ = (?: "[^"\r\n]*+" | \S*+ ) )*?
    (?:N|NODES) = \d++ \s++ (?:L|LINKS) = \d"""


def reader(source: Source) -> Reader:
    from april_stream.read.lattice_words import LatticeReader

    return LatticeReader(source)
