"""Time a process from its start to its first answer, beside `python -c pass`. This needs Linux.

Both run in a new environment with a plain install. A development environment would flatter the
ratio, since its packages' hooks slow down even `pass`.
"""

import random
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from common import DATA, HERE, duration, report, synthetic, timed

RUNS = 60
BIN = DATA / "plain-install" / "bin"


def first_answer(directory: str, source: str, target: str) -> tuple[float, int]:
    """Return the seconds until the answer, and the resident bytes then, apart from the maps."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    start = time.perf_counter()
    with subprocess.Popen([BIN / "six-degrees", directory], bufsize=0, **pipes) as game:
        game.stdin.write(f"{source}\n{target}\n".encode())
        output = b""
        while output.count(b"quit]: ") < 3:
            output += game.stdout.read(1 << 16)
        seconds = time.perf_counter() - start
        assert b" was in " in output or b"No path" in output
        resident, in_map = 0, False
        for line in Path(f"/proc/{game.pid}/smaps").read_text().splitlines():
            if not line.split()[0].endswith(":"):
                in_map = line.endswith(".data")
            elif line.startswith("Rss:") and not in_map:
                resident += 1024 * int(line.split()[1])
        game.communicate()
    return seconds, resident


def main() -> None:
    subprocess.check_call([sys.executable, "-m", "venv", "--clear", BIN.parent])
    subprocess.check_call([BIN / "pip", "install", "--quiet", HERE.parent])
    # Older Pythons put setuptools in every new environment, and it has such a hook.
    subprocess.run(
        [BIN / "pip", "uninstall", "--yes", "setuptools"], capture_output=True, check=True
    )
    db = synthetic()
    names, rng = list(db.actors()), random.Random(1)
    baseline, games = [], []
    for _ in range(RUNS):
        baseline.append(timed(lambda: subprocess.check_call([BIN / "python", "-c", "pass"]))[0])
        games.append(first_answer(db.directory, *rng.sample(names, 2)))
    seconds, resident = zip(*games, strict=True)
    print(f"Start-up, synthetic scale 1, medians of {RUNS}")
    report("python -c pass", duration(np.median(baseline)))
    report("six-degrees, to its first answer", duration(np.median(seconds)))
    report("ratio", f"{np.median(seconds) / np.median(baseline):.1f}")
    report("most memory beyond the maps", f"{max(resident) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
