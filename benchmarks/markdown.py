"""Writing tables, and putting them into a page between its markers."""

import re
import textwrap
from collections.abc import Iterable, Sequence


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(headings), *lines[1:]])


def blocks(*parts: str) -> str:
    """Tables as they are, and paragraphs wrapped."""
    return "\n\n".join(
        part if part.startswith("|") else textwrap.fill(part, 116, break_on_hyphens=False) for part in parts
    )


def with_section(page: str, name: str, markdown: str) -> str:
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    pattern = f"{re.escape(begin)}.*?{re.escape(end)}"
    written, count = re.subn(pattern, lambda _: f"{begin}\n\n{markdown}\n\n{end}", page, flags=re.DOTALL)
    if count != 1:
        raise SystemExit(f"The page needs one {begin} with an {end} after it. Add them where the figures belong.")
    return written
