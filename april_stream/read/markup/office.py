"""The XML inside a Word or OpenDocument file: the text of its body, with all changes accepted."""

from april_stream.read.markup.prose import Prose
from april_stream.read.markup.tagged_text import names
from april_stream.read.markup.xml_elements import Attributes, Elements

_NO_WORDS = (
    "its body has no text; pictures (such as scanned pages), headers, notes, comments and deleted "
    "text are not read"
)


def office_elements(prose: Prose, name: str, root: Attributes) -> Elements | None:
    """None unless the root element is that of one of these formats."""
    if name not in ("document", "document-content", "wordDocument"):
        return None
    namespaces = " ".join(value for key, value in root.items() if key.startswith("xmlns"))
    if "opendocument:xmlns:" in namespaces:
        return OpenDocumentElements(prose)
    is_word = "/wordprocessingml/" in namespaces or "/word/2003/wordml" in namespaces
    return WordElements(prose) if is_word else None


def _attribute(attributes: Attributes, name: str) -> str:
    """Whatever its prefix."""
    return next((value for key, value in attributes.items() if key.endswith(f":{name}")), "")


class WordElements(Elements):
    """WordprocessingML (ECMA-376, part 1, section 17). Only a <t> in a run holds text."""

    no_words_advice = _NO_WORDS
    # A Fallback repeats a text box for older programs, and a `...Change` holds earlier formatting.
    _LEFT_OUT = names(
        """del moveFrom Fallback rt rPrChange pPrChange sectPr tabs styles footnote endnote
        annotation"""
    )

    def __init__(self, prose: Prose) -> None:
        super().__init__(prose)
        self._open: list[str] = []
        self._is_hidden = self._is_raised = False
        """Of the current run."""
        self._is_contents = self._runs_on = False
        """Of the current paragraph. It runs on if its end was deleted, or it is a drop capital."""
        self._place = 0
        """Where the last text ended."""

    def _enter(self, name: str, attributes: Attributes) -> bool:
        if name in ("del", "moveFrom") and self._open[-2:] == ["pPr", "rPr"]:
            self._runs_on = True
        if name in self._LEFT_OUT:
            return False
        if name == "p":
            self._end_paragraph()
        elif name == "r":
            self._is_hidden = self._is_raised = False
        elif self._open[-1:] == ["r"]:
            self._in_run(name)
        elif attributes or name == "vanish":
            self._set_property(name, attributes)
        self._open.append(name)
        return True

    def _leave(self) -> None:
        name = self._open.pop()
        if name in ("tc", "body") or (name == "p" and not self._runs_on):
            self._runs_on = False
            self._end_paragraph()

    def text(self, text: str, start: int, end: int | None) -> None:
        if self.keeps_text and self._open[-1] == "t" and self._is_shown:
            self._place = start + len(text) if end is None else end
            self._prose.flow(text, start, end, raised=self._is_raised)

    @property
    def _is_shown(self) -> bool:
        return not (self._is_hidden or self._is_contents)

    def _end_paragraph(self) -> None:
        if not self._runs_on:
            self._prose.end_block()
        self._is_contents = self._runs_on = False

    def _in_run(self, name: str) -> None:
        if name in ("footnoteReference", "endnoteReference"):
            self._is_hidden = True  # Any text in the run is the note's own mark.
        elif name in ("tab", "ptab") and self._is_shown:
            self._prose.space()
        elif name in ("br", "cr") and self._is_shown:
            self._prose.end_line()
        elif name == "noBreakHyphen" and self._is_shown:
            self._prose.add("-", self._place, self._place + 1)

    def _set_property(self, name: str, attributes: Attributes) -> None:
        if name == "vanish":
            self._is_hidden = _attribute(attributes, "val") not in ("0", "false", "off")
        elif name == "vertAlign":
            self._is_raised = _attribute(attributes, "val") == "superscript"
        elif name == "pStyle":
            self._is_contents = _attribute(attributes, "val").upper().startswith("TOC")
        elif name == "framePr":
            self._runs_on = _attribute(attributes, "dropCap") in ("drop", "margin")


class OpenDocumentElements(Elements):
    """OpenDocument Text (ODF 1.3, part 3). Deleted text is kept apart, in <tracked-changes>."""

    no_words_advice = _NO_WORDS
    _LEFT_OUT = names(
        """meta settings scripts styles automatic-styles master-styles forms tracked-changes note
        annotation table-of-content alphabetical-index illustration-index table-index ruby-text
        number hidden-text desc binary-data object script"""
    )

    def __init__(self, prose: Prose) -> None:
        super().__init__(prose)
        self._open: list[str] = []
        self._paragraphs = 0
        """How many are open: one may hold a frame with others in it."""

    def _enter(self, name: str, attributes: Attributes) -> bool:
        # A title is a field in a paragraph, but in a frame it describes a picture.
        is_description = name == "title" and self._open[-1:] not in (["p"], ["h"], ["span"])
        is_hidden = name == "section" and _attribute(attributes, "display") == "none"
        if name in self._LEFT_OUT or is_description or is_hidden:
            return False
        if name in ("p", "h"):
            self._prose.end_block()
            self._paragraphs += 1
        elif name in ("s", "tab"):
            self._prose.space()
        elif name == "line-break":
            self._prose.end_line()
        self._open.append(name)
        return True

    def _leave(self) -> None:
        if self._open.pop() in ("p", "h"):
            self._prose.end_block()
            self._paragraphs -= 1

    def text(self, text: str, start: int, end: int | None) -> None:
        if self.keeps_text and self._paragraphs:
            self._prose.flow(text, start, end)
