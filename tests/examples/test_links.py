"""Each link between the pages of the manual leads to a file, and to a heading in it."""

import re
import unittest

from support.command import SOURCE

PATTERNS = ("*.md", "docs/**/*.md", "bench/*.md", "examples/*.md", "examples/*/*.md")


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links(page):
    """The file and the anchor of each link that stays in the repository."""
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text):
        name, _, anchor = target.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


class Links(unittest.TestCase):
    def test_lead_somewhere(self):
        for page in (page for pattern in PATTERNS for page in SOURCE.glob(pattern)):
            for target, anchor in links(page):
                with self.subTest(page=page, target=target):
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_lists_every_page(self):
        listed = {target for target, _ in links(SOURCE / "README.md")}
        self.assertEqual(set(SOURCE.glob("docs/*.md")) - listed, set())
