"""Today's words for the old and dialect forms in books, which a treebank of the web lacks."""

import re


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in text.split())


_SPELLINGS = _pairs("""
    wert:were beest:are hath:has hast:have hadst:had doth:does dost:do didst:did saith:says
    saidst:said shalt:shall canst:can mayst:may mayest:may mightst:might mightest:might
    wouldst:would wouldest:would shouldst:should shouldest:should couldst:could couldest:could
    durst:dared spake:spoke sware:swore drave:drove ta'en:taken seeth:sees seest:see fleeth:flees
    shew:show shews:shows shewed:showed shewn:shown shewing:showing
    't:it o'er:over e'er:ever ne'er:never e'en:even th':the 'em:them 'im:him o':of an':and
    'twixt:betwixt 'gainst:against 'mid:amid 'neath:beneath 'til:until
""")
# These are other words too, so they count only when tagged as verbs.
_VERBS = _pairs("art:are wast:were brake:broke bare:bore sate:sat gat:got clave:cleft gon:going")
_MODALS = {"wilt": "will"}
_ENDINGS = [
    (("VB", "JJ"), re.compile(r"(?<=..)'d$"), "ed"),
    (("VB", "JJ", "NN"), re.compile(r"(?<=..)in'$"), "ing"),
]
# These keep their own lemmas, but behave as commoner words do.
_LIKE = _pairs("""
    thou:you thee:you ye:you thy:your thine:yours thyself:yourself unto:to ere:before whilst:while
    amongst:among amidst:amid betwixt:between nay:no aye:yes yea:yes hither:here thither:there
    whither:where whence:where thence:there
""")
_TITLES = {
    **dict.fromkeys(("mr", "mrs", "mrs.", "ms", "ms.", "miss", "sir", "dr", "mme.", "rev."), "mr."),
    **dict.fromkeys(("lord", "lady", "captain", "colonel", "aunt", "uncle", "madame"), "president"),
    **dict.fromkeys(("king", "queen", "prince", "princess", "professor", "monsieur"), "president"),
}


def respelt(form: str, tag: str) -> str:
    """The same word as it is written now. The form is in lower case.

    >>> respelt("hath", "VBZ"), respelt("open'd", "VBN"), respelt("art", "NN")
    ('has', 'opened', 'art')
    """
    if form in _SPELLINGS:
        return _SPELLINGS[form]
    if form in _VERBS and tag.startswith("VB"):
        return _VERBS[form]
    if form in _MODALS and tag == "MD":
        return _MODALS[form]
    for tags, ending, modern in _ENDINGS:
        if tag.startswith(tags):
            form = ending.sub(modern, form)
    return form


def familiar(form: str, tag: str) -> str:
    """A word that the treebank has, and that behaves as this one does."""
    if tag == "NNP" and form in _TITLES:
        return _TITLES[form]
    return _LIKE.get(form) or respelt(form, tag)
