"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


@pytest.mark.parametrize(
    "path", sorted(path for path in PAGES if "```pycon" in PAGES[path]), ids=lambda path: path.name
)
def test_the_examples(path):
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", PAGES[path], re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, path.name, None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_between_pages():
    broken = []
    for path, page in PAGES.items():
        for name, anchor in re.findall(r"\]\(([\w./-]+\.md)?(?:#([\w-]+))?\)", page):
            target = path.parent / name if name else path
            if target.resolve().parent == ROOT / "docs":
                found = PAGES.get(target.resolve())
                if found is None or (anchor and anchor not in anchors(found)):
                    broken.append(f"{path.name}: {name}#{anchor}")
    assert not broken
