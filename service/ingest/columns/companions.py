"""Columns that say something about another: its quality flag, or its unit."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from engine.series import VARIABLES
from service.ingest.headings.heading import Heading, heading
from service.ingest.headings.names import key_of
from service.ingest.headings.vocabulary import IDEAS
from service.ingest.headings.words import ideas_in, split_words

# Words that tell which flag or unit it is, and not what it is of.
_DETAILS = {
    "agg", "aggregate", "rollup", "overall", "summary", "primary", "final", "control", "code", "indicator", "ind",
    "result", "check", "test", "gross", "range", "flat", "line", "rate", "change", "roc", "climatology", "status",
    "valid", "ok", "good", "err", "error", "fail", "failed", "seadatanet", "ioos", "ioc", "imos", "oceansites",
    "is", "of", "data", "value", "mask", "bits", "measure", "measurement", "record", "row", "properties",
}  # fmt: skip


@dataclass(frozen=True)
class Companion:
    index: int
    # The column that it speaks of, or None if it speaks of the row.
    subject: int | None


def companions(headings: list[Heading], idea: str) -> list[Companion]:
    """The columns of flags or of units, as `idea` says. Those about something that the table lacks are left out."""
    subjects = {index: words for index, each in enumerate(headings) if (words := _subject(each, idea)) is not None}
    bare = [index for index, words in subjects.items() if all(map(str.isdigit, words))]
    # `speed, flag, height, flag`: a heading that comes again and again speaks of the column before it.
    is_repeated = len(bare) > 1 and len({headings[index].key.rstrip("0123456789") for index in bare}) == 1
    follows_each = is_repeated and bare[0] > 0 and all(later - index > 1 for index, later in pairwise(bare))
    found = []
    for index, words in subjects.items():
        if index in bare and follows_each:
            found.append(Companion(index, index - 1))
        elif index in bare:
            if not words or is_repeated:
                found.append(Companion(index, None))
        elif called := _columns_called(words, headings) or _columns_called(_known(words), headings):
            found += [Companion(index, each) for each in called if each not in subjects]
        elif _is_about_waves(words):
            found.append(Companion(index, None))
    return found


def _known(words: tuple[str, ...]) -> tuple[str, ...]:
    """Without the name or the version of a scheme: `hs_ioos_flag`, `hs_qc_v2`."""
    return tuple(word for word in re.sub(r"\bv \d+", "", " ".join(words)).split() if word in IDEAS or word.isdigit())


def _is_about_waves(words: tuple[str, ...]) -> bool:
    """As `wave_qc` and `Height unit` are, and `qc_wave_type` is not."""
    ideas = ideas_in(words) - {"origin"}
    return bool(ideas) and ideas <= {"wave", "height"} and all(word in IDEAS for word in words)


@lru_cache(maxsize=4096)
def _subject(column: Heading, idea: str) -> tuple[str, ...] | None:
    """The words for what a column of flags or units is about. None if it is no such column."""
    meaning = column.meaning
    if meaning and meaning.role != "flag":
        return None
    words = split_words(f"{column.group} {column.name}")
    is_flag = idea == "flag" and bool(meaning or column.flag_key or "status" in words or "valid" in ideas_in(words))
    if not is_flag and idea not in ideas_in(words):
        return None
    if column.key == "qualitylevel":
        return ()
    # In brackets stands either the subject, as in `Flag (wind)`, or a key to the flags.
    remarks = split_words(" ".join(column.remarks[:-1]))
    if ideas_in(remarks) & {"other", "wave"} and "flag" not in ideas_in(remarks) and not any(map(str.isdigit, remarks)):
        words += tuple(word for word in remarks if len(word) > 1)
    return tuple(word for word in words if word not in _DETAILS and idea not in IDEAS.get(word, ()))


def _columns_called(words: tuple[str, ...], headings: list[Heading]) -> list[int]:
    """The columns of that name or, if there is none, those that mean the same: `hs_qc` beside `Hm0`."""
    if not (name := " ".join(words)):
        return []
    keys = [(each.key, key_of(" ".join(w for w in split_words(each.name) if w not in _DETAILS))) for each in headings]
    if same := [index for index, key in enumerate(keys) if {key_of(name), heading(name).key} & {*key}]:
        return same
    meaning = heading(name).meaning
    if not meaning or meaning.role not in (*VARIABLES, "time"):
        return []
    alike = ((index, each.meaning) for index, each in enumerate(headings))
    return [index for index, own in alike if own and own.role == meaning.role and meaning.affixes <= own.affixes]
