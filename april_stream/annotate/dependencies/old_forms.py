"""Today's spellings of the old and dialect forms in books, which a treebank of the web lacks."""

import re


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in text.split())


# Some of these are ordinary words too ("art", "bare"), so they count only when tagged as verbs.
_VERBS = _pairs("""
    art:are wast:were wert:were beest:are hath:has hast:have hadst:had doth:does dost:do didst:did
    saith:says saidst:said wilt:will shalt:shall canst:can mayst:may mayest:may mightst:might
    mightest:might wouldst:would wouldest:would shouldst:should shouldest:should couldst:could
    couldest:could durst:dared spake:spoke brake:broke bare:bore sware:swore sate:sat gat:got
    clave:cleaved drave:drove shew:show shews:shows shewed:showed shewn:shown shewing:showing
    ta'en:taken seeth:sees seest:see fleeth:flees
""")
_OTHERS = _pairs("""
    't:it o'er:over e'er:ever ne'er:never e'en:even th':the 'em:them o':of an':and 'twixt:betwixt
    'gainst:against 'mid:amid 'neath:beneath 'til:until
""")
_ENDINGS = [
    (("VB", "JJ"), re.compile(r"(?<=..)'d$"), "ed"),
    (("VB", "JJ", "NN"), re.compile(r"(?<=..)in'$"), "ing"),
]
_THOU = {
    **_pairs("thou:you thee:you ye:you thy:your thine:yours thyself:yourself"),
    **_pairs("unto:to ere:before whilst:while amongst:among amidst:amid betwixt:between"),
}


def respelt(form: str, tag: str) -> str:
    """The same word as it is written now. The form is in lower case.

    >>> respelt("hath", "VBZ"), respelt("open'd", "VBN"), respelt("art", "NN")
    ('has', 'opened', 'art')
    """
    if form in _VERBS and tag.startswith(("VB", "MD")):
        return _VERBS[form]
    if form in _OTHERS:
        return _OTHERS[form]
    for tags, ending, modern in _ENDINGS:
        if tag.startswith(tags):
            form = ending.sub(modern, form)
    return form


def modernised(form: str, tag: str) -> str:
    """Also puts today's word for one that has its own lemma, such as "thou"."""
    return _THOU.get(form) or respelt(form, tag)
