"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

import jacketwatch

ROOT = Path(__file__).parents[1]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]


def test_the_platform_file_example_loads(tmp_path):
    (tmp_path / "p.yaml").write_text(
        re.search(r"```yaml\n(.*?)```", (ROOT / "docs/platform-file.md").read_text(), re.S)[1]
    )
    assert (
        0.3
        < jacketwatch.natural_modes(jacketwatch.load_platform(tmp_path / "p.yaml")).frequencies_hz[0]
        < 1.5
    )


def test_every_public_name_is_listed():
    text = (ROOT / "docs/interface.md").read_text()
    assert [name for name in jacketwatch.__all__ if name not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]
