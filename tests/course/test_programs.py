"""When they are piped, the two classic programs must print the reference's bytes."""

import codecs
import os
import signal
import subprocess
import sys

import oracle
import pytest
from support import BIN, CONFORMANCE, ROOT, run

THREE, EDGES = CONFORMANCE / "three", CONFORMANCE / "edges"


@pytest.mark.parametrize("program", ["six-degrees", "imdb-test"])
@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace(b"\n", b"\r\n"),
        lambda text: codecs.BOM_UTF8 + text,
        lambda text: text.decode().replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.rstrip(b"\n"),
    ],
    ids=["crlf", "bom", "utf-16", "no last newline"],
)
def test_input_as_people_save_it(program, resave):
    typed = resave((THREE / f"{program}.in").read_bytes())
    assert run(program, THREE, input=typed).stdout == (THREE / f"{program}.out").read_bytes()


def test_utf8_input_finds_latin1_names_and_prints_them_as_stored():
    result = run("six-degrees", EDGES, input="Émile Peña\nZoë Ångström\n".encode())
    assert 'Émile Peña was in "Été à Köln" (1987) with Zoë'.encode("latin-1") in result.stdout


@pytest.mark.parametrize("typed", [b"", b"Cher", b"Cher\n", b"Nobody\nNobody", b"Cher\0\n\xff\n"])
def test_the_end_of_input_ends_the_game(typed):
    result = run("six-degrees", THREE, input=typed)
    assert result.stdout.endswith(b"[or <enter> to quit]: Thanks for playing!\n")
    assert result.returncode == 0


@pytest.mark.parametrize("program", ["six-degrees", "imdb-test"])
def test_too_many_arguments(program):
    result = run(program, "one", "two")
    assert (result.returncode, result.stdout) == (1, b"")
    assert result.stderr == f"Usage: {program} <data-files-path>\n".encode()


def test_no_database(tmp_path):
    game, browser = run("six-degrees", tmp_path), run("imdb-test", tmp_path)
    assert game.stdout == (
        b"Failed to properly initialize the imdb database.\nPlease check to make sure the source "
        b"files exist and that you have permission to read them.\n"
    )
    assert f"{tmp_path}: no database here".encode() in game.stderr
    assert browser.stdout == b""
    assert browser.stderr == b"Data directory not found! Aborting...\n" + game.stderr
    assert game.returncode == browser.returncode == 1


def test_an_actor_without_credits(tmp_path):
    oracle.write(tmp_path, [("B", "Film", 2000)], uncredited=["A"])
    assert b"A doesn't appear to be" in run("imdb-test", tmp_path, input=b"A\n").stdout
    assert b"No path between" in run("six-degrees", tmp_path, input=b"A\nB\n").stdout


def test_the_default_database_is_the_starter_unless_the_environment_names_one():
    result = run("six-degrees", input=b"Kevin Bacon\nJack Nicholson\n")
    assert b'Kevin Bacon was in "A Few Good Men" (1992) with Jack Nicholson.' in result.stdout
    assert result.stderr == b""
    chosen = run("imdb-test", input=b"Liberace\n", env=os.environ | {"IMDB_DATA": str(THREE)})
    assert b"Liberace has starred in 3 films." in chosen.stdout


def test_they_run_from_a_checkout():
    command = [sys.executable, ROOT / "imdb_test.py", THREE]
    typed = (THREE / "imdb-test.in").read_bytes()
    assert subprocess.check_output(command, input=typed) == (THREE / "imdb-test.out").read_bytes()


@pytest.mark.parametrize("program", ["six-degrees", "imdb-test"])
@pytest.mark.parametrize(("ending", "status"), [("interrupt", 130), ("closed pipe", 141)])
def test_quiet_endings(program, ending, status):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([BIN / program, THREE], **pipes) as process:
        assert process.stdout.read(5) in (b"Actor", b"Pleas")
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
            process.stdin.write(b"Cher\nMadonna\n")
            process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", status)


def test_piped_play_loads_nothing_heavy():
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    log = run("six-degrees", THREE, input=b"Cher\nMadonna\n", env=environment).stderr.decode()
    loaded = {line.split("|")[-1].strip().partition(".")[0] for line in log.splitlines()}
    assert "_cffi_backend" in loaded
    assert not loaded & {"numpy", "duckdb", "prompt_toolkit", "rapidfuzz", "sqlite3", "httpx"}


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [([], {"argparse"}), ([str(THREE)], {"argparse"}), (["--edition=cs107"], set())],
)
def test_piped_play_imports_only_what_it_uses(arguments, unused):
    """Without `site`, no other package's start-up hook can import these first."""
    code = f"import sys, six_degrees; six_degrees.main({arguments}); print(*sys.modules)"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), *sys.path])}
    command = [sys.executable, "-S", "-c", code]
    loaded = subprocess.check_output(command, input="Cher\nMadonna\n", env=environment, text=True)
    assert " was in " in loaded
    assert not {*loaded.split()} & {*unused, "shutil", "platformdirs", "threading", "heapq"}


def test_piped_names_must_be_exact_and_no_word_is_a_command():
    said = run("six-degrees", THREE, input=b"cher\nquit\nhelp\n").stdout
    assert said.count(b"We couldn't find") == 3
