"""The ids and names that are most like one that a graph does not have."""

from collections.abc import Sequence
from urllib.parse import unquote

_SUGGESTIONS = 5
_MIN_SIMILARITY = 80  # This is out of 100, and allows about one typo in five letters.
_MAX_LETTERS = 300


def near(text: str, known: Sequence[str]) -> list[str]:
    """Return those that are spelt most alike, and then the shortest that contain the text.

    Letter case, punctuation and a URL's escapes do not count: `Dál Riata` is `D%C3%A1l_Riata`.
    """
    from rapidfuzz import fuzz, process, utils

    def plain(each: str) -> str:
        return utils.default_process(unquote(each))

    if not (wanted := plain(text[:_MAX_LETTERS])):
        return []
    spellings = list(map(plain, known))
    alike = process.extract(
        wanted, spellings, scorer=fuzz.ratio, score_cutoff=_MIN_SIMILARITY, limit=_SUGGESTIONS
    )
    longer = [known[at] for at, spelling in enumerate(spellings) if wanted in spelling]
    found = [known[at] for _, _, at in alike] + sorted(longer, key=len)[:_SUGGESTIONS]
    return list(dict.fromkeys(found))[:_SUGGESTIONS]
