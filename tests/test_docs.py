"""The manual keeps up with the code."""

import ast
import re
from pathlib import Path
from typing import get_args

import pytest

from service.analyses import ANALYSES
from service.calculators import CALCULATORS
from service.design.gating_warnings import GatingWarning

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def named_in(*pages):
    return {name for page in pages for name in re.findall(r"`([^`\n]+)`", PAGES[ROOT / "docs" / f"{page}.md"])}


def test_every_analysis_and_calculator_is_on_the_api_page():
    named = {name.rpartition("/")[2] for name in named_in("api")}
    assert {name.rpartition("/")[2] for name in (*ANALYSES, *CALCULATORS)} - named == set()


def test_every_warning_is_explained():
    codes = {
        node.args[0].value
        for package in ("engine", "service")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "Caveat" and isinstance(node.args[0], ast.Constant)
    }
    assert "poor_fit" in codes
    assert {*codes, *get_args(GatingWarning)} - named_in("warnings", "spectra", "u-owc") == {"any"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page]):
        linked = (page.parent / target).resolve() if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall("(?m)^#+ (.*)", PAGES[linked])
            assert anchor in {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}
    for path in re.findall(r"`((?:engine|models|service|tests)/[\w/.]+)`", PAGES[page]):
        assert (ROOT / path).exists(), path
