"""What the HTML and XML readers share: their limits, and the way to list elements."""

DEEPEST = 5000
TOO_DEEP = f"elements are nested more than {DEEPEST:,} deep"
# Saved pages hold whole pictures and programs in one tag.
LONGEST_TAG = 1 << 25
TOO_LONG = f"a tag, comment or CDATA section of over {LONGEST_TAG >> 20} MiB"


def names(text: str) -> frozenset[str]:
    return frozenset(text.split())
