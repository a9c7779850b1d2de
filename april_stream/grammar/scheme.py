"""A scheme: what the code may not assume about a treebank's tags and labels."""

from dataclasses import dataclass, field

from april_stream.records import from_mapping


@dataclass(frozen=True)
class Scheme:
    root: str = "ROOT"
    """The label printed over each sentence."""
    punctuation: tuple[str, ...] = ()
    unspoken: tuple[str, ...] = ()
    """Other tags for what a recogniser would not write."""
    emphasis: str = "NFP"
    """The tag for the marks round `_italics_`."""
    function_mark: str = "-"
    """What joins a function tag to its label."""
    split_all_hyphens: bool = False
    """Whether the tokenizer also splits after a bound prefix, as in `co-operate`."""
    foreign_tags: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For a tag in tagged input that is not the grammar's own, the tags that it may stand for."""
    ignored: tuple[str, ...] = ()
    """Labels of treebank nodes that are dropped with all they hold."""
    quotes: tuple[str, ...] = ()
    """The tags for opening and closing quotes, where a treebank tags both with a bare quote."""
    renamed: dict[str, str] = field(default_factory=dict)
    guide_tags: tuple[str, ...] = ()
    """With these tags, a word seen `guide_count` times is a subcategory of its own."""
    guide_count: int = 0
    guide_phrases: dict[str, dict[str, tuple[str, ...]]] = field(default_factory=dict)
    """For a label, its subcategories and the daughters that bring each about. The first daughter
    that is named decides."""
    history_count: int = 0
    """A state remembers two daughters if they were seen together this often; 0 for never."""
    mothers: bool = False
    depth: bool = False

    @classmethod
    def of(cls, mapping: object, source: str) -> "Scheme":
        return from_mapping(cls, mapping, source)

    @property
    def silent(self) -> frozenset[str]:
        """The tags of all that a recogniser would not write."""
        return frozenset(self.punctuation + self.unspoken)
