"""The path type."""

from __future__ import annotations

from film import film


class path:
    """A path is a chain of actors. Link i joins players[i] to players[i + 1], by films[i]."""

    def __init__(self, player: str) -> None:
        """Make a path of no links, which starts and ends at one actor."""
        self.players = [player]
        self.films: list[film] = []

    def getLength(self) -> int:
        """Return the number of links, which is the number of films."""
        return len(self.films)

    def getLastPlayer(self) -> str:
        return self.players[-1]

    def addConnection(self, movie: film, player: str) -> None:
        """Add a link: the last actor was in this film with this player."""
        self.films.append(movie)
        self.players.append(player)

    def undoConnection(self) -> None:
        """Take the last link away, if there is one."""
        if self.films:
            self.films.pop()
            self.players.pop()

    def reverse(self) -> None:
        """Make the path run the other way."""
        self.players.reverse()
        self.films.reverse()

    def copy(self) -> path:
        """Return a path with the same links, which can be changed without changing this one."""
        other = path(self.players[0])
        other.players, other.films = self.players.copy(), self.films.copy()
        return other
