"""Checks the cases whose right answer is a refusal: no path, an unknown name, or equal names.

Any wording may be right, but a mere lack of a path proves nothing. The evidence is that the
program says something here which it does not say when there is an answer to give.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..._queries.search import shortest_path
from ..._store.database import imdb
from .cases import Case, Pitfall
from .checker import ACTOR_NOT_FOUND, DENIAL, NO_PATH, WrongAnswer
from .output_parser import (
    actors_named,
    names_both,
    parse_entries,
    parse_links,
    says_actor_not_found,
)

_EQUAL_NAMES = re.compile(r"\b(differ\w*|same|identical|equal|distinct|\w+sel(f|ves))\b")
# These words claim an answer, unless something denies it.
_CLAIM = re.compile(r"\b(path|connect\w*|link\w*|degrees?|found|with)\b")
_RAW_BYTE = re.compile("[\0-\x06]")
_ERROR = re.compile(r"\b(fail|abort|usage|open|fault)|error|exception")

_NO_MESSAGE = "when there is no path, or no search to make, it must say so"


class Habits(NamedTuple):
    """How a program behaves when there is an answer to give.

    Attributes:
        words: The words that it prints then, such as its prompts, and which so refuse nothing.
        answers: Whether it ever names one of the films that it should.
    """

    words: frozenset[str] = frozenset()
    answers: bool = True


def words_in(text: str, names: Sequence[str]) -> frozenset[str]:
    """Return the words of a text in any language, apart from the given names."""
    for name in sorted(set(names), key=len, reverse=True):
        text = text.replace(name, " ")
    return frozenset(re.findall(r"[a-z\x80-\xff][a-z'\x80-\xff]*", text.lower()))


def check_refusal(
    case: Case, output: str, errors: str, status: int, habits: Habits, db: imdb
) -> WrongAnswer | None:
    """Return what is wrong with a refusal, or None. It may be on stdout or on stderr."""
    said, is_same = f"{output}\n{errors}", case.pitfall is Pitfall.SAME
    own_words = " ".join(words_in(said, case.names) - habits.words)
    says_no_path = habits.answers and bool(NO_PATH.search(said))
    # Raw bytes spell "no" now and then, which is no refusal from a program that never answers.
    is_noise = not habits.answers and _RAW_BYTE.search(said)
    refuses = not is_noise and bool((_EQUAL_NAMES if is_same else DENIAL).search(own_words))

    is_game = len(case.questions[0]) == 2
    if is_game and (wrong := _check_for_a_path(case, output, refuses or says_no_path, db)):
        return wrong
    if not is_game and (parse_entries(output) or (not refuses and _names_others(case, output, db))):
        return WrongAnswer("It gave lists for a name that is not in the database.")
    if case.unknown_name is None and says_actor_not_found(output, case.names):
        return WrongAnswer(ACTOR_NOT_FOUND, None)
    if refuses or (says_no_path and not is_same):
        return None
    if says_no_path:
        return WrongAnswer("It said that there is no path.", Pitfall.SAME.value)
    return _check_unknown_wording(case, output, own_words, status, habits)


def _check_unknown_wording(
    case: Case, output: str, own_words: str, status: int, habits: Habits
) -> WrongAnswer | None:
    """Accept words of its own, in any language, from a program that gives answers elsewhere."""
    if not habits.answers:
        return WrongAnswer("It never gives an answer, so this is no sign that it looked.", None)
    if _CLAIM.search(own_words):
        return WrongAnswer("It claimed an answer where there should be none.", None)
    if len(case.questions[0]) == 2 and names_both(output, *case.questions[0]):
        return WrongAnswer("It names both actors, and does not say that there is no path.", None)
    if not own_words:
        return WrongAnswer("It gave no answer.", None if case.unknown_name else _NO_MESSAGE)
    return WrongAnswer("It gave up.") if status and _ERROR.search(own_words) else None


def _check_for_a_path(case: Case, output: str, refuses: bool, db: imdb) -> WrongAnswer | None:
    """Fail output that has a path in it, in any layout.

    Beside a refusal, part of a path is taken for debugging output, and only a whole one counts.
    """
    source, target = case.questions[0]
    linked = {name for step in parse_links(output, db) for name in (step.actor, step.costar)}
    is_search = case.unknown_name is None and source != target
    too_long = shortest_path(db, source, target, None) if is_search else None
    if too_long:
        actors = all(step.actor in output for step in too_long.links[1:])
        films = all(step.film.title in output for step in too_long)
        if {source, target} <= linked or (actors and films) or ((actors or films) and not refuses):
            return WrongAnswer(
                f"It printed a path of {len(too_long)} links.", Pitfall.TOO_LONG.value
            )
    if {source, target} <= linked or (not refuses and (linked or _names_others(case, output, db))):
        cause = "" if case.unknown_name else None
        return WrongAnswer("It printed a path, or part of one, where there should be none.", cause)
    return None


def _names_others(case: Case, output: str, db: imdb) -> bool:
    """Return whether the output names an actor that it was not given, or a film of one it was."""
    asked = case.questions[0]
    titles = (title for name in asked for title, _ in db.credits(name))
    return any(title in output for title in titles) or bool(
        set(actors_named(output, db)) - set(asked)
    )
