"""The exam: a small database full of edge cases, and its test cases.

Each pitfall has a connected component of its own. Every other record is as plain as can be: its
length needs no padding, it lies well inside its table, its year is 1900 or later, and its list is
short. So one mistake fails one kind of case, which is what lets a failure be diagnosed.

Every exam has the same shape: each record's rank, length, year and list. A seed changes only the
spelling. So answers cannot be learnt, and yet a faulty program fails the same cases each time.
"""

import random
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ..._values import film
from ...build.internal import LAST_SIGNED_YEAR
from .cases import Case, Pitfall, unknown_name_cases

# A name or a title needs no padding if its length, modulo 4, is this.
_UNPADDED_NAME, _UNPADDED_TITLE = 1, 0
# A text with one of these initials sorts neither first nor last in its file.
_MIDDLE_INITIALS = "BDFGHKLMNPRSTV"
_LONG_LIST_LENGTH = 300
_SHAPE_SEED = 0
_VOWELS, _CONSONANTS = "aeiou", "bdfgklmnprstv"


class Exam(NamedTuple):
    """The credits of the exam database, with the cases for the game and for the listing."""

    credits: set[tuple[str, film]]
    game_cases: list[Case]
    listing_cases: list[Case]


def make_exam(seed: int) -> Exam:
    shape, chance = _Shape(), random.Random(seed)
    names = _respelled((name for name, _ in shape.credits), chance)
    titles = _respelled((movie.title for _, movie in shape.credits), chance)

    def respelled(cases: list[Case]) -> list[Case]:
        for at, case in enumerate(cases):
            questions = [tuple(names[name] for name in each) for each in case.questions]
            cases[at] = case._replace(questions=questions)
        return cases

    first, last = min(names.values()), max(names.values())
    source, middle, target = (names[name] for name in shape.plain[:3])
    return Exam(
        {(names[name], film(titles[title], year)) for name, (title, year) in shape.credits},
        respelled(shape.game_cases) + unknown_name_cases((source, target), first, last, middle),
        respelled(shape.listing_cases) + unknown_name_cases((middle,), first, last, middle),
    )


def _respelled(texts: Iterable[str], chance: random.Random) -> dict[str, str]:
    """Change each letter that does not tell two texts apart, so any two compare as before."""
    ordered = sorted(set(texts))
    following = defaultdict(set)
    for text in ordered:
        for at, letter in enumerate(text):
            following[text[:at]].add(letter)
    new = {"": ""}
    for start, letters in following.items():
        for letter in letters:
            kind = _VOWELS if letter in _VOWELS else _CONSONANTS
            is_free = len(letters) == 1 and letter in kind
            new[start + letter] = new[start] + (chance.choice(kind) if is_free else letter)
    return {text: new[text] for text in ordered}


class _Shape:
    """The exam in one spelling, without its unknown names. `plain` is its simplest chain."""

    def __init__(self) -> None:
        self._random = random.Random(_SHAPE_SEED)
        self._used: set[str] = set()
        self.credits: set[tuple[str, film]] = set()
        self.game_cases: list[Case] = []
        self.listing_cases: list[Case] = []
        self.plain = plain = self._add_chain(
            "a plain path", Pitfall.NONE, self._new_names(4), listing_title="a plain actor"
        )
        self._add_layout_cases()
        self._add_look_alike_cases()
        self._add_sort_order_cases()
        self._add_list_middle_case()
        self._add_long_list_cases()
        self._add_search_cases(plain)
        self._add_listing_cases(plain)

    # These methods make records.

    def _random_word(self, length: int, initials: str = _MIDDLE_INITIALS) -> str:
        letters = (
            self._random.choice(_CONSONANTS if at % 2 else _VOWELS) for at in range(length - 1)
        )
        return self._random.choice(initials) + "".join(letters)

    def _new_text(self, remainder: int, initials: str = _MIDDLE_INITIALS) -> str:
        """Return an unused text of two words, whose length modulo 4 is `remainder`."""
        first = self._random_word(self._random.randint(4, 6), initials)
        # The second word has 5 to 8 letters. With the space, the shortest adds 6 to the length.
        second = self._random_word(5 + (remainder - len(first) - 6) % 4)
        text = f"{first} {second}"
        # A text counts as used if it differs from an earlier one only in its last two letters.
        if text[:-2] in self._used:
            return self._new_text(remainder, initials)
        self._used.add(text[:-2])
        return text

    def _new_names(self, count: int, remainder: int = _UNPADDED_NAME) -> list[str]:
        """Return unused names, sorted except that the last two are swapped.

        With that order, a chain of four needs both the first and the last entries of its casts.
        """
        names = sorted(self._new_text(remainder) for _ in range(count))
        return names[:-2] + names[-2:][::-1]

    def _new_film(self, title: str | None = None) -> film:
        title = title or self._new_text(_UNPADDED_TITLE)
        return film(title, self._random.randint(1900, LAST_SIGNED_YEAR))

    def _add_credits(self, movie: film, *names: str) -> None:
        self.credits.update((name, movie) for name in names)

    def _add_chain(
        self,
        title: str,
        pitfall: Pitfall,
        names: list[str],
        films: list[film] | None = None,
        listing_title: str | None = None,
    ) -> list[str]:
        """Link each name to the next by a film, and add a game case that asks for the two ends.

        With `listing_title`, also add a listing case for the second name. Return the names.
        """
        films = films or [self._new_film() for _ in names[1:]]
        for pair, movie in zip(pairwise(names), films, strict=True):
            self._add_credits(movie, *pair)
        self.game_cases.append(Case(title, pitfall, [(names[0], names[-1])]))
        if listing_title:
            self.listing_cases.append(Case(listing_title, pitfall, [(names[1],)]))
        return names

    def _add_chain_for_both(
        self, title: str, pitfall: Pitfall, names: list[str], films: list[film] | None = None
    ) -> None:
        """Add a chain, with a case of the same title for the game and for the listing."""
        self._add_chain(title, pitfall, names, films, listing_title=title)

    # These methods add the cases, with the records that each of them needs.

    def _add_layout_cases(self) -> None:
        for extra in range(4):
            length = f"4n + {extra}" if extra else "4n"
            if extra != _UNPADDED_NAME:
                self._add_chain_for_both(
                    f"names of {length} letters", Pitfall.ACTOR_PADDING, self._new_names(4, extra)
                )
            if extra != _UNPADDED_TITLE:
                films = [self._new_film(self._new_text(extra)) for _ in range(3)]
                self._add_chain_for_both(
                    f"titles of {length} letters", Pitfall.FILM_PADDING, self._new_names(4), films
                )
        for end, pitfall, initial in (("first", Pitfall.FIRST, "A"), ("last", Pitfall.LAST, "Z")):
            name, title = self._new_text(_UNPADDED_NAME, initial), f"the {end} actor in the file"
            self._add_chain(title, pitfall, [name, *self._new_names(1)])
            self.listing_cases.append(Case(title, pitfall, [(name,)]))
            movie = self._new_film(self._new_text(_UNPADDED_TITLE, initial))
            self._add_chain_for_both(
                f"the {end} film in the file", pitfall, self._new_names(2), [movie]
            )
        early = film(self._new_text(_UNPADDED_TITLE), self._random.randint(1890, 1899))
        self._add_chain_for_both(
            "a film of the 1890s", Pitfall.EARLY_YEAR, self._new_names(2), [early]
        )

    def _add_look_alike_cases(self) -> None:
        def shuffled_prefixes(text: str, count: int) -> list[str]:
            """Return, in random order, texts of which each is a prefix of every longer one."""
            texts = [text + "sson" * times for times in range(count)]
            return self._random.sample(texts, count)

        films = list(map(self._new_film, shuffled_prefixes(self._new_text(_UNPADDED_TITLE), 4)))
        self._add_chain_for_both(
            "names that start alike",
            Pitfall.PREFIX,
            shuffled_prefixes(self._new_text(_UNPADDED_NAME), 5),
            films,
        )
        title = self._new_text(_UNPADDED_TITLE)
        remakes = [film(title, year) for year in self._random.sample(range(1900, 2020), 3)]
        self._add_chain_for_both(
            "films of one title", Pitfall.REMAKE, self._new_names(3), remakes[:2]
        )
        self._add_credits(remakes[2], *self._new_names(2))

    def _add_sort_order_cases(self) -> None:
        """Add pairs of records that a wrong sort order would swap.

        A binary search that compares wrongly and meets either of the two cannot find the other.
        """
        for title, pitfall, starts in [
            ("names beyond ASCII", Pitfall.ACCENTS, ("Ea", "Eé")),
            ("capitals inside names", Pitfall.CAPITALS, ("CZ", "Ca")),
        ]:
            one, other = (start + self._new_text(_UNPADDED_NAME)[2:] for start in starts)
            films = [
                self._new_film(start + self._new_text(_UNPADDED_TITLE)[2:]) for start in starts
            ]
            source, target = self._new_names(2)
            self._add_chain_for_both(
                title, pitfall, [source, one, other, target], [*films, self._new_film()]
            )

    def _add_list_middle_case(self) -> None:
        """Add the only case whose path needs neither the first nor the last entry of any list."""
        first, source, target, last = sorted(self._new_names(4))
        before, movie, after = sorted(self._new_film() for _ in range(3))
        self._add_chain(
            "a path through the middles of lists", Pitfall.LIST_ENDS, [source, target], [movie]
        )
        self._add_credits(movie, first, last)
        for other in (before, after):
            self._add_credits(other, source)
        for other in (
            self._new_film(before.title[:-4] + "aaaa"),
            self._new_film(after.title + "zzzz"),
        ):
            self._add_credits(other, target)

    def _add_long_list_cases(self) -> None:
        """Add lists too long for a one-byte count, in which the entries that matter come last."""
        *filler, first, second = sorted(self._new_film() for _ in range(_LONG_LIST_LENGTH))
        names = self._new_names(3)
        self._add_chain_for_both(
            f"an actor with {_LONG_LIST_LENGTH} credits", Pitfall.LONG_LIST, names, [first, second]
        )
        for movie in filler:
            self._add_credits(movie, names[1])
        *extras, one, other = sorted(self._new_names(_LONG_LIST_LENGTH))
        epic = self._new_film()
        self._add_chain_for_both(
            f"a film with {_LONG_LIST_LENGTH} actors", Pitfall.LONG_LIST, [one, other], [epic]
        )
        self._add_credits(epic, *extras)

    def _add_search_cases(self, plain: list[str]) -> None:
        for links in (5, 6, 7, 8):
            self._add_chain(
                f"actors {links} links apart", Pitfall.LONG_PATH, self._new_names(links + 1)
            )

        self._add_shortcut_case("co-stars with long ways round", 1)
        self._add_shortcut_case("three links among longer ways", 3)
        source = self._add_shortcut_case("a short way among long ones", 2)

        # There are two shortest paths here, and a search from each end finds a different one.
        busy, left, right, idle = self._new_names(4)
        a, b, c, d, e = sorted(self._new_film() for _ in range(5))
        self._add_chain("a tie, from the busier actor", Pitfall.NONE, [busy, left, idle], [a, d])
        self._add_chain(
            "a tie, from the less busy actor", Pitfall.NONE, [idle, right, busy], [c, b]
        )
        self._add_credits(e, busy)

        self.game_cases += [
            Case("two actors who are not connected", Pitfall.UNCONNECTED, [(source, idle)]),
            Case("the same name twice", Pitfall.SAME, [(plain[0], plain[0])]),
            Case(
                "several questions in a row",
                Pitfall.SESSION,
                [(plain[0], plain[2]), (busy, left), (plain[0], plain[2])],
            ),
        ]

    def _add_shortcut_case(self, title: str, links: int) -> str:
        """Add a case that has detours of four links, and return its first actor.

        That actor's first film and last film each start a detour, so a depth-first search finds a
        long path whichever end of the list it starts from.
        """
        names = self._new_names(links + 1)
        before, direct, after = sorted(self._new_film() for _ in range(3))
        films = [direct, *(self._new_film() for _ in range(links - 1))]
        self._add_chain(title, Pitfall.SHORTCUT, names, films)
        for start in (before, after):
            detour = [*self._new_names(3), names[-1]]
            self._add_credits(start, names[0], detour[0])
            for pair in pairwise(detour):
                self._add_credits(self._new_film(), *pair)
        return names[0]

    def _add_listing_cases(self, plain: list[str]) -> None:
        for count in (20, 21):
            (name,) = self._new_names(1)
            for costar in self._new_names(count):
                self._add_credits(self._new_film(), name, costar)
            self.listing_cases.append(
                Case(f"lists of {count} entries", Pitfall.SKIPPING, [(name,)])
            )
        name, friend, acquaintance, alone = self._new_names(4)
        for cast in ([name, friend], [name, friend, acquaintance], [name, friend], [alone]):
            self._add_credits(self._new_film(), *cast)
        self.listing_cases += [
            Case("a co-star in several films", Pitfall.COSTARS, [(name,)]),
            Case("an actor with no co-star", Pitfall.COSTARS, [(alone,)]),
            Case(
                "several questions in a row",
                Pitfall.SESSION,
                [(plain[1],), (plain[0],), (plain[1],)],
            ),
        ]
