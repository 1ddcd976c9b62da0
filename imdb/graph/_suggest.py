"""The ids and names that are most like one that a graph does not have."""

from collections.abc import Sequence
from unicodedata import combining, normalize
from urllib.parse import unquote

_SUGGESTIONS = 5
# These are out of 100, and allow about one typo in five letters, and one in ten.
_MIN_SIMILARITY, _NEARLY_ALIKE = 80, 90
_MAX_LETTERS = 300


def near(text: str, known: Sequence[str]) -> list[str]:
    """Return those that are spelt nearly alike or that have it as words, and then the rest.

    Case, accents, punctuation and a URL's escapes do not count: `dal riata` is `D%C3%A1l_Riata`.
    """
    from rapidfuzz import fuzz, process, utils

    def plain(each: str) -> str:
        each = unquote(each)
        if not each.isascii():
            each = "".join(x for x in normalize("NFD", each) if not combining(x))
        return " ".join(utils.default_process(each).split())

    if not (wanted := plain(text[:_MAX_LETTERS])):
        return []
    spellings = list(map(plain, known))
    alike = process.extract(
        wanted, spellings, scorer=fuzz.ratio, score_cutoff=_MIN_SIMILARITY, limit=_SUGGESTIONS
    )
    longer = [at for at, spelling in enumerate(spellings) if f" {wanted}" in f" {spelling}"]
    longer.sort(key=lambda at: len(spellings[at]))
    found = [at for _, score, at in alike if score >= _NEARLY_ALIKE]
    found += [at for at in longer if f" {wanted} " in f" {spellings[at]} "]
    found += [at for _, _, at in alike] + longer
    return list(dict.fromkeys(known[at] for at in found))[:_SUGGESTIONS]
