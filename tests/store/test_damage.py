"""Damaged files. Each test takes a sound database and breaks one named thing."""

import os
import re
import struct
from itertools import product

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CONFORMANCE, cli, run

from imdb import DatabaseError, NotFoundError, all_paths, bfs, check, imdb, info, shortest_path
from imdb._store.database import open_with


def files_of(name):
    return [(CONFORMANCE / name / file).read_bytes() for file in oracle.NAMES]


def patched(data, at, value, form="<i"):
    return data[:at] + struct.pack(form, value) + data[at + struct.calcsize(form) :]


A, M = files_of("three")
BIG_ENDIAN_MOVIES = (CONFORMANCE / "edges-big-endian" / "moviedata").read_bytes()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ((b"", M), "actors.data: the file is empty"),
        ((A, M[:3]), "movies.data, byte 3: the file is empty, or too short"),
        ((A[:12], M), "actors.data, byte 12: the file is truncated"),
        ((A[:40], M), "actors.data, byte 40: the file is truncated"),
        ((A, M[:-1]), "movies.data, byte 64: truncated or damaged"),
        ((M, A), "are swapped"),
        (files_of("edges")[::-1], "are swapped"),
        ((A, files_of("edges")[1]), "actors.data, byte 28: mismatched"),
        ((files_of("edges")[0], BIG_ENDIAN_MOVIES), "one is little-endian, the other big"),
        ((b"actor,title,year\n", M), "actors.data, byte 0: not an imdb data file"),
        ((bytes(76), M), "actors.data, byte 0: not an imdb data file"),
        ((patched(A, 0, -1), M), "actors.data, byte 0: not an imdb data file"),
        ((patched(A, 8, 34), M), "actors.data, byte 34: an offset points here"),
        ((patched(A, 22, 0xFFFF, "<H"), M), "actors.data, byte 16: truncated or damaged"),
    ],
)
def test_opening_names_the_file_and_the_cause(tmp_path, files, message):
    with pytest.raises(DatabaseError, match=message):
        imdb(oracle.save(tmp_path, files))


def test_things_that_are_not_databases(tmp_path):
    with pytest.raises(DatabaseError, match="absent: No such file"):
        imdb(tmp_path / "absent")
    (tmp_path / "actors.data").write_bytes(A)
    with pytest.raises(DatabaseError, match="not a folder"):
        imdb(tmp_path / "actors.data")
    with pytest.raises(DatabaseError, match=r"movies\.data: No such file"):
        imdb(tmp_path)
    os.mkfifo(tmp_path / "movies.data")
    with pytest.raises(DatabaseError, match=r"movies\.data: not a regular file"):
        imdb(tmp_path)


def test_a_file_over_2_gib(tmp_path):
    os.truncate(oracle.save(tmp_path, (A, M)) / "movies.data", 2**31)
    with pytest.raises(DatabaseError, match="over 2 GiB"):
        imdb(tmp_path)


def test_damage_met_in_a_game_ends_it_with_the_cause(tmp_path):
    oracle.save(tmp_path, (patched(A, 24, 1 << 20), M))
    result = run("six-degrees", tmp_path, input=b"Cher\nMadonna\n")
    assert result.returncode == 1
    assert b"movies.data, byte 1048576: an offset points here" in result.stderr


def test_a_failed_search_leaves_no_marks_behind(tmp_path):
    db = imdb(oracle.save(tmp_path, (patched(A, 24, 1 << 20), M)))
    with pytest.raises(DatabaseError):
        shortest_path(db, "Cher", "Madonna")
    assert len(shortest_path(db, "Madonna", "Liberace")) == 1


def ask_everything(folder, names):
    """How many questions were answered with a path, and whether any ended in a DatabaseError."""
    answered, damage_met = 0, False
    try:
        db = imdb(folder)
        for engine, a, b in product((shortest_path, all_paths, bfs.shortest_path), names, names):
            try:
                answered += bool(a != b and list(engine(db, a, b, None) or ()))
            except DatabaseError:
                damage_met = True
            except NotFoundError:
                pass
        info(db)
    except DatabaseError:
        damage_met = True
    return answered, damage_met


def is_faulty(folder):
    try:
        return check(folder).total > 0
    except DatabaseError:  # Even its headers are wrong.
        return True


def test_every_flipped_bit_is_survived_and_all_but_text_is_caught_by_check(tmp_path):
    names = ["Cher", "Liberace", "Madonna"]
    text = (
        [(16, 20), (32, 40), (56, 63)],
        [(16, 22), (23, 24), (36, 46), (47, 48), (64, 73), (74, 75)],
    )
    assert ask_everything(CONFORMANCE / "three", names) == (18, False)
    for side, data in enumerate((A, M)):
        for at, bit in product(range(len(data)), range(8)):
            files = [A, M]
            files[side] = patched(data, at, data[at] ^ 1 << bit, "B")
            _, damage_met = ask_everything(oracle.save(tmp_path, files), names)
            assert is_faulty(tmp_path) or not damage_met, (side, at, bit)
            if not any(start <= at < end for start, end in text[side]):
                # A NUL with padding after it can turn into one more letter, which is no fault.
                one_more_letter = (side, at) in [(0, 20), (0, 40)]
                assert is_faulty(tmp_path) != one_more_letter, (side, at, bit)


@given(oracle.small_worlds(), st.randoms())
def test_links_that_run_one_way_never_give_a_path_that_ends_in_a_film(tmp_path, credits, rng):
    def redirect(links):
        if len(links) > 1 and rng.random() < 0.3:
            links[rng.randrange(len(links))] = links[0]

    db = open_with(oracle.write(tmp_path, credits, shuffle=redirect), probe=False)
    for source, target in product(db.actors(), repeat=2):
        try:
            found = [shortest_path(db, source, target), *all_paths(db, source, target)]
        except DatabaseError:
            assert is_faulty(tmp_path)
        else:
            assert all((path.source, path.target) == (source, target) for path in found if path)


def test_every_truncation_is_refused_on_opening(tmp_path):
    for files in [(A[:n], M) for n in range(len(A))] + [(A, M[:n]) for n in range(len(M))]:
        with pytest.raises(DatabaseError):
            imdb(oracle.save(tmp_path, files))


@given(
    st.lists(st.tuples(st.booleans(), st.integers(0, 17_000), st.binary(max_size=4)), max_size=60)
)
def test_random_damage_never_crashes_and_check_sees_what_any_question_meets(tmp_path, patches):
    files = list(map(bytearray, files_of("edges")))
    for side, at, data in patches:
        files[side][at : at + len(data)] = data
    _, damage_met = ask_everything(
        oracle.save(tmp_path, files), ["Player 11", "Player 156", "Link 0"]
    )
    assert is_faulty(tmp_path) or not damage_met


@pytest.mark.parametrize(
    ("files", "first_fault"),
    [
        ((patched(A, 21, 7, "B"), M), "actors.data, byte 21: this padding byte is not zero"),
        ((patched(A, 16, ord("Z"), "B"), M), "actors.data, byte 32: this record sorts before"),
        ((A + bytes(4), M), "actors.data, byte 76: the bytes from here belong to no record"),
        ((patched(A, 24, 20), M), "actors.data, byte 24: this offset does not point at the start"),
        ((patched(A, 24, 64), M), "actors.data, byte 24: a link is not returned by the other file"),
        ((patched(A, 24, 36), M), "actors.data, byte 28: this offset stands twice in one list"),
        ((patched(A, 22, 3, "<H"), M), "actors.data, byte 16: this record overlaps another"),
        ((A, patched(M, 8, 999)), "movies.data, byte 8: this offset does not point"),
        ((A, M[:-4]), "movies.data, byte 64: truncated or damaged"),
        ((M, A), "actors.data, byte 0: the actor file and the movie file are swapped"),
        (
            [
                f.replace(b"Bb", b"Aa")
                for f in oracle.encode([("Aa", "F", 2000), ("Bb", "F", 2000)])
            ],
            "actors.data, byte 24: this record repeats the one ahead",
        ),
        (
            oracle.encode((f"{i}", "Epic", 1959) for i in range(32_768)),
            "movies.data, byte 14: this count is over 32,767",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_check_names_the_first_fault_by_file_and_byte(tmp_path, files, first_fault):
    out, _ = cli("check", oracle.save(tmp_path, files), status=2)
    assert out.startswith(f"{tmp_path}/{first_fault}")


@pytest.mark.parametrize("name", ["three", "edges", "edges-big-endian"])
def test_check_passes_sound_databases(name):
    assert cli("check", CONFORMANCE / name)[0].endswith(": no faults\n")


def test_inspect_annotates_every_byte_even_of_a_damaged_record(tmp_path):
    out, _ = cli("inspect", "Cher", "--data", oracle.save(tmp_path, (patched(A, 28, 38), M)))
    assert [line.split(None, 1) for line in out.splitlines()[2:]] == [
        ["16", "43 68 65 72              name: Cher"],
        ["20", "00                       NUL, which ends the text"],
        ["21", "00                       padding, to an even length"],
        ["22", "02 00                    count: 2 (int16, little-endian)"],
        ["24", "10 00 00 00              offset 16 in movies.data: Clerks (1993)"],
        ["28", "26 00 00 00              offset 38 in movies.data: no record is there"],
    ]
    out, _ = cli("inspect", "Clerks (1993)", "--data", CONFORMANCE / "three")
    assert "5d                       year: 1993" in out
    assert "00 00                    padding, to a multiple of 4" in out


@pytest.mark.slow
def test_inspect_explains_every_byte_of_either_file(tmp_path, capsys):
    from imdb.cli.main import main

    def inspect(*arguments):
        status = main(["inspect", "--data", str(tmp_path), *arguments])
        return status, "".join(capsys.readouterr())

    oracle.save(tmp_path, (A + bytes(2), M))
    for file, data in [("actors", A), ("movies", M)]:
        for byte in range(len(data)):
            (marked,) = re.findall(
                r"(?m)^> *(\d+)  (\w\w(?: \w\w)*)", inspect(f"--offset={byte}", f"--file={file}")[1]
            )
            assert bytes.fromhex(marked[1])[byte - int(marked[0])] == data[byte]
    for byte, said in [
        ("2", "in the count"),
        ("0x8", "offset[1] = 32: Liberace"),
        ("42", "in the record of Liberace, which starts at byte 32"),
        ("26", "2 bytes past the start of the marked field"),
        ("77", "in no record"),
        ("78", "byte 78 is past the end; the last is 77"),
    ]:
        assert said in inspect("--offset", byte, "--file=actors")[1]
    assert re.findall(
        r"count: .*? \(|offset\[.*", inspect("--header", "--limit=2", "--file=movies")[1]
    ) == [
        "count: 3 films (",
        "offset[0] = 16: Clerks (1993)",
        "offset[2] = 64: Zoolander (1999)",
    ]
