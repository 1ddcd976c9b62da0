"""Finds the students in what a teacher names: folders, archives, or a course system's download.

    Canvas      leeann_LATE_4021_77310_imdb-1.cpp     name, user's id, attachment's id, file
    Moodle      Ann Lee_5512_assignsubmission_file/   name, participant's id
    Gradescope  submission_90210/                     with submission_metadata.yml beside it

The first two follow those systems' sources: lib/content_zipper.rb in Canvas, and
mod/assign/classes/downloader.php in Moodle.
"""

import os
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

import yaml

from ..._errors import InputError
from .handed_in import ZIP_ERRORS, Item, Member, is_litter, members

_CANVAS = re.compile(
    r"(?:(?P<name>\w*?)_)??(?:(?P<late>LATE|late)_)?(?P<id>\d+|anon_[A-Za-z0-9]{5})_"
    r"(?:(?P<attachment>\d+)_(?P<file>.+)|(?P<page>text\.html|link\.html))"
)
# Canvas numbers a file whose name the student has used before.
_CANVAS_NUMBER = re.compile(r"-\d+(?=(\.[A-Za-z0-9]+)*$)")
_MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?(?P<file>.*)")
_GRADESCOPE_METADATA = "submission_metadata.yml"


@dataclass
class Submission:
    """One row of the table.

    Attributes:
        label: What the row and the report are called.
        student: What a course system says of the student: `name`, `id` and perhaps `late`.
        refusal: Why it cannot be marked, if that is already known.
    """

    label: str
    student: dict[str, str] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    refusal: str = ""

    def answers_to(self, word: str) -> bool:
        words = self.label, self.student.get("name", ""), self.student.get("id", "")
        return _plain(word) in (_plain(each) for each in words if each)


def _plain(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class Roster:
    """Only a path that is named alone can be a download, so no student can pass for a class.

    Attributes:
        system: The course system that the download is from, if there is one.
        strays: Entries of the download that are nobody's.
    """

    def __init__(
        self, paths: Sequence[str], files: Collection[str], rows: Collection[str], stack: ExitStack
    ) -> None:
        """`files` are those that the scheme asks for, and `rows` the labels already in use."""
        if not paths:
            raise InputError("name what to mark, as in: imdb mark --scheme FILE submissions.zip")
        for path in paths:
            if not os.path.lexists(path):
                raise InputError("no such submission", file=path)
        self._files, self._stack = files, stack
        self._by_label: dict[str, Submission] = {}
        self.system = ""
        self.strays: list[str] = []
        named = list(dict.fromkeys(Path(os.path.abspath(path)) for path in paths))
        others = self._take([Item(PurePosixPath(path.name), path) for path in named])
        if others and len(named) == 1 and self._take_download(paths[0]):
            return
        for label, own in _labelled([Path(str(item.source)) for item in others], rows):
            place = PurePosixPath("" if own.is_dir() else own.name)
            self._by_label[label] = Submission(label, items=[Item(place, own)])
            if len(named) > 1 and own.is_file() and _is_download(own):
                self._by_label[label].refusal = "This is a class's download. Mark it by itself."

    @property
    def submissions(self) -> list[Submission]:
        return list(self._by_label.values())

    def _take_download(self, path: str) -> bool:
        items = self._entries(path)
        while items:
            items = [item for item in items if item.place.parts and not is_litter(item.place)]
            tops = {item.place.parts[0] for item in items}
            # A student's own file may happen to be named as Canvas would name it.
            is_canvas = 2 * sum(map(_is_from_canvas, items)) > len(items)
            if is_canvas or _GRADESCOPE_METADATA in tops or any(map(_MOODLE.fullmatch, tops)):
                self.strays = sorted({item.place.parts[0] for item in self._take(items, path)})
                self._by_label = dict(sorted(self._by_label.items()))
                return bool(self._by_label)
            if len(tops) != 1:
                break
            items = [inner for item in items for inner in _inside(item)]
        return False

    def _entries(self, path: str) -> list[Item]:
        if os.path.isdir(path):
            return _inside(Item(PurePosixPath("."), Path(path)))
        if not path.lower().endswith(".zip"):
            return []
        try:
            return members(self._stack.enter_context(zipfile.ZipFile(path)))
        except ZIP_ERRORS:
            raise InputError("this zip archive is cut off or damaged", file=path) from None

    def _take(self, items: list[Item], download: str = "") -> list[Item]:
        """Give each item to its student, and return those that no course system named."""
        groups = {}
        for item in items:
            if str(item.place) == _GRADESCOPE_METADATA:
                groups = _gradescope_groups(item.source, os.path.join(download, item.place))
        for students in groups.values():
            for name, id in students:
                self._submission("Gradescope", name, id)
        others, uploads = [], []
        for item in items:
            top, *inner = item.place.parts or ("",)
            if top in groups:
                for name, id in groups[top]:
                    self._submission("Gradescope", name, id).items.append(item)
            elif found := _MOODLE.fullmatch(top):
                place = PurePosixPath(found["file"], *inner)
                own = self._submission("Moodle", found["name"], found["id"] or "")
                own.items.append(Item(place, item.source))
            elif _is_from_canvas(item):
                uploads.append(item)
            elif top != _GRADESCOPE_METADATA:
                others.append(item)
        self._take_from_canvas(uploads)
        return others

    def _take_from_canvas(self, items: list[Item]) -> None:
        uploads = []
        for place, source in items:
            found = _CANVAS.fullmatch(place.name)
            assert found is not None
            own = self._submission("Canvas", found["name"] or "", found["id"])
            own.student["late"] = "yes" if found["late"] else "no"
            given = found["file"] or found["page"]
            name = given if given in self._files else _CANVAS_NUMBER.sub("", given, count=1)
            if name != given:
                own.notes.append(f"{given} was taken for {name}, since Canvas numbers uploads")
            uploads.append((own, name, found["attachment"], source))
        copies = Counter((own.label, name) for own, name, _, _ in uploads)
        for own, name, attachment, source in uploads:
            folder = f"upload {attachment}" if copies[own.label, name] > 1 else ""
            own.items.append(Item(PurePosixPath(folder, name), source))

    def _submission(self, system: str, name: str, id: str) -> Submission:
        self.system, label = system, "_".join(filter(None, (name, id)))
        return self._by_label.setdefault(label, Submission(label, {"name": name, "id": id}))


def _is_from_canvas(item: Item) -> bool:
    place, source = item
    is_file = source.is_file() if isinstance(source, Path) else not source.entry.is_dir()
    return is_file and len(place.parts) == 1 and bool(_CANVAS.fullmatch(place.name))


def _is_download(file: Path) -> bool:
    with ExitStack() as stack:
        try:
            return len(Roster([str(file)], (), (), stack).submissions) > 1
        except (InputError, OSError):
            return False


def _inside(item: Item) -> list[Item]:
    """Return what takes an item's place once its top folder is opened. No link is followed."""
    place, source = item
    if isinstance(source, Member):
        return [Item(PurePosixPath(*place.parts[1:]), source)]
    entries = sorted(source.iterdir()) if source.is_dir() else []
    return [Item(PurePosixPath(entry.name), entry) for entry in entries if not entry.is_symlink()]


def _gradescope_groups(source: Path | Member, file: str) -> dict[str, list[tuple[str, str]]]:
    """Return the name and the id of each student who handed in each folder."""
    # A base loader keeps every value as text, so an id keeps its leading zeros.
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        text = (
            source.read_bytes() if isinstance(source, Path) else source.archive.read(source.entry)
        )
        metadata: Any = yaml.load(text, loader)
        return {
            folder: [
                (str(each[":name"]), str(each.get(":sid") or each.get(":email", "")))
                for each in about[":submitters"] or [{":name": folder}]
            ]
            for folder, about in metadata.items()
        }
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, *ZIP_ERRORS):
        cause = "this is damaged, or does not list submitters as Gradescope does"
        raise InputError(cause, file=file) from None


def _labelled(paths: list[Path], rows: Collection[str]) -> list[tuple[str, Path]]:
    """Label each by its name or, if two share one, by as much of its path as differs.

    One that already has a row keeps that row's label.
    """
    labels = [path.name for path in paths]
    if len(set(labels)) < len(labels):
        common = os.path.commonpath([path.parent for path in paths])
        labels = [str(path.relative_to(common)) for path in paths]
    for at, path in enumerate(paths):
        earlier = [row for row in rows if str(path).endswith(os.sep + row)]
        labels[at] = max([labels[at], *earlier], key=len)
    return list(zip(labels, paths, strict=True))
