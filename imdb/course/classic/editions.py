"""An edition is one course's version of the two programs, as a table of messages and rules."""

from typing import NamedTuple

from ..._store.files import BYTE_ORDER_FOLDERS, STANFORD_NAMES, UNSW_NAMES

PROGRAMS = GAME, LISTING = "six-degrees", "imdb-test"


class FatalMessage(NamedTuple):
    """What a program prints as it gives up, on which stream, and its exit status."""

    text: str
    stream: str
    status: int


class GameSpec(NamedTuple):
    """The rules and messages of `six-degrees`.

    Attributes:
        from_fewer_credits: Whether to search from the second actor if the first has more credits.
        unknown: The message for a name that is not in the database.
        same: The message for two names that are the same.
        link: The template for one line of a path.
        answer: The template that goes around those lines, or around `no_path`.
    """

    usage: FatalMessage
    no_database: FatalMessage
    max_links: int
    from_fewer_credits: bool
    prompts: tuple[str, str]
    unknown: str
    same: str
    link: str
    answer: str
    farewell: str
    no_path: str = "No path between those two people could be found.\n"


class ListingSpec(NamedTuple):
    """The messages of `imdb-test`.

    Attributes:
        films: The heading of the list of films.
        costars: The heading of the list of co-stars.
        skipped: For each of the two lists, the noun in "skipping one or more records".
        pause: The prompt after each list, or "" if the program does not wait there.
    """

    usage: FatalMessage
    no_database: FatalMessage
    prompt: str
    unknown: str
    films: str
    costars: str
    skipped: tuple[str, str]
    pause: str
    ending: str


class Edition(NamedTuple):
    """Describes one course's two programs.

    Attributes:
        program_names: What the course calls the game and the listing.
        data_folders: Where the course keeps the two files, inside its data folder. The first place
            has the little-endian ones.
        takes_names: Whether they take names as arguments and answer once, instead of prompting.
        takes_folder: Whether students' programs take the database's folder as an argument. Ours
            accept one in every edition that does not take names.
        adds_cause: Whether ours print the true cause of a failure even when stderr is not a
            terminal, and so may be compared with the reference's.
    """

    game: GameSpec
    listing: ListingSpec
    file_names: tuple[str, str]
    program_names: tuple[str, str]
    data_folders: tuple[str, ...]
    takes_names: bool
    takes_folder: bool
    adds_cause: bool


_CANNOT_OPEN = (
    "Failed to properly initialize the imdb database.\n"
    "Please check to make sure the source files exist and that you have permission to read them.\n"
)
_NOT_IN_DATABASE = "We're sorry, but {name} doesn't appear to be in our database.\n"
_NO_DIRECTORY = "Data directory not found!  Aborting...\n"

_UNSW = Edition(
    GameSpec(
        usage=FatalMessage("Usage: six-degrees <data-files-path>\n", "stderr", 1),
        no_database=FatalMessage(_CANNOT_OPEN, "stdout", 1),
        max_links=6,
        from_fewer_credits=False,
        prompts=(
            "Actor or actress [or <enter> to quit]: ",
            "Another actor or actress [or <enter> to quit]: ",
        ),
        unknown='We couldn\'t find "{name}" in the movie database. Please try again.\n',
        same="Good one.  This is only interesting if you specify two different people.\n",
        link='\t{actor} was in "{title}" ({year}) with {costar}.\n',
        answer="\n{}\n",
        farewell="Thanks for playing!\n",
    ),
    ListingSpec(
        usage=FatalMessage("Usage: imdb-test <data-files-path>\n", "stderr", 1),
        no_database=FatalMessage("Data directory not found! Aborting...\n", "stderr", 1),
        prompt="Please enter the name of an actor or actress (or [enter] to quit): ",
        unknown=f"{_NOT_IN_DATABASE}Perhaps someone else?\n",
        films="{name} has starred in {count} films.\nThese films are:\n",
        costars="{name} has worked with {count} other people.\nThose other people are:\n",
        skipped=("records", "records"),
        pause="[Press enter to continue]",
        ending="",
    ),
    file_names=UNSW_NAMES,
    program_names=PROGRAMS,
    data_folders=("",),
    takes_names=False,
    takes_folder=True,
    adds_cause=True,
)

_CS107 = Edition(
    _UNSW.game._replace(
        max_links=7,
        from_fewer_credits=True,
        prompts=(
            "Please enter the name of the start actor [or just hit enter to quit]: ",
            # The typo "fo" is in the original.
            "Now enter the name fo the target actor [or just hit enter to quit]: ",
        ),
        same="Good one.  This is only interesting if you specify two different people. :\n",
    ),
    _UNSW.listing._replace(no_database=FatalMessage(_NO_DIRECTORY, "stderr", 1)),
    file_names=STANFORD_NAMES,
    program_names=PROGRAMS,
    data_folders=BYTE_ORDER_FOLDERS,
    takes_names=False,
    takes_folder=False,
    adds_cause=False,
)

_CS110 = Edition(
    GameSpec(
        usage=FatalMessage("Usage: search <source-actor> <target-actor>\n", "stdout", 1),
        no_database=FatalMessage(_CANNOT_OPEN, "stdout", 2),
        max_links=6,
        from_fewer_credits=True,
        prompts=("", ""),
        unknown="",
        same="Ensure that source and target actors are different!\n",
        link=_UNSW.game.link.removeprefix("\t"),
        answer="{}",
        farewell="",
    ),
    ListingSpec(
        usage=FatalMessage("Usage: imdbtest <actor>\n", "stderr", 1),
        no_database=FatalMessage(_NO_DIRECTORY, "stderr", 2),
        prompt="",
        unknown=_NOT_IN_DATABASE,
        films="\n  {name} has starred in {count} films, and those films are:\n\n",
        costars="\n  {name} has worked with {count} other people, and those other people are:\n\n",
        skipped=("films", "people"),
        pause="",
        ending="\n",
    ),
    file_names=STANFORD_NAMES,
    program_names=("search", "imdbtest"),
    data_folders=("",),
    takes_names=True,
    takes_folder=False,
    adds_cause=False,
)

EDITIONS = {"unsw": _UNSW, "cs107": _CS107, "cs110": _CS110}
DEFAULT_EDITION = "unsw"
