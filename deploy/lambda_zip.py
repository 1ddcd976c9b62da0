"""Write a zip for AWS Lambda: the handler, what it imports, a database and its indexes."""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from imdb import DatabaseError, imdb
from imdb._describe.about import about, save
from imdb._queries.warm_cache import warm_cache
from imdb._store.database import records_of
from imdb._store.files import UNSW_NAMES

ROOT = Path(__file__).resolve().parent.parent
REQUIREMENTS = [
    "cffi",
    "isal",
    "mangum",
    "nicknames",
    "numpy",
    "pydantic",
    "rapidfuzz",
    "starlette",
]

# These are Lambda's documented limits, and the C library of Amazon Linux 2023, which is the system
# under its runtimes for Python 3.12 and later.
MAX_UNZIPPED_BYTES = 250 << 20
MAX_DIRECT_UPLOAD_BYTES = 50 << 20
GLIBC = (2, 34)
PLATFORMS = ["manylinux2014", "manylinux_2_28", "manylinux_2_34"]


def runtime_of(python: str) -> str | None:
    """Return the interpreter's version, such as "3.13", if it runs and is 3.12 or later."""
    code = "import sys; print(*sys.version_info[:2], sep='.'); sys.exit(sys.version_info < (3, 12))"
    try:
        return (
            subprocess.check_output([python, "-c", code], stderr=subprocess.DEVNULL)
            .decode()
            .strip()
        )
    except (OSError, subprocess.CalledProcessError):
        return None


def find_python() -> str | None:
    """Find a Python of the runtime's version, to compile the bytecode that Lambda cannot store."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    candidates = [sys.executable, "python3.13", "python3.12"]
    candidates += map(str, sorted(pyenv.glob("versions/3.1[23].*/bin/python"), reverse=True))
    return next(filter(runtime_of, candidates), None)


def install(folder: Path, python: str, runtime: str) -> None:
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-compile",
        "--target",
        str(folder),
    ]
    platforms = [f"--platform={name}_{platform.machine()}" for name in PLATFORMS]
    wheels = ["--only-binary=:all:", f"--python-version={runtime}", *platforms]
    subprocess.check_call([*pip, *wheels, *REQUIREMENTS])
    shutil.rmtree(folder / "bin", ignore_errors=True)
    subprocess.check_call([*pip, "--no-deps", str(ROOT)])
    shutil.copy(ROOT / "deploy" / "lambda_function.py", folder)

    unused = ["bin", "pycparser", "numpy/f2py", "numpy/_core/include", "imdb/_starter"]
    for path in [*map(folder.joinpath, unused), *folder.glob("numpy/**/tests")]:
        shutil.rmtree(path, ignore_errors=True)
    # The bytecode is unchecked, because unzipping changes the timestamps that usually validate it.
    compileall = ["-m", "compileall", "-q", "--invalidation-mode=unchecked-hash", "-s", str(folder)]
    subprocess.check_call([python, *compileall, str(folder)])


def add_database(folder: Path, db: imdb) -> None:
    (data := folder / "data").mkdir()
    for name, contents in zip(UNSW_NAMES, (db.actorFile, db.movieFile), strict=True):
        (data / name).write_bytes(contents)
    save(records_of(imdb(data)), about(records_of(db)))
    os.environ["IMDB_CACHE"] = str(folder / "cache")
    warm_cache(imdb(data), progress=True)
    # The saved digests are keyed by inode, so they are of no use on another machine.
    shutil.rmtree(folder / "cache" / "digests", ignore_errors=True)


def check(folder: Path) -> str:
    """Exit with an error unless Lambda could run this folder. Return a description of its size."""
    for library in folder.rglob("*.so*"):
        versions = re.findall(rb"\0GLIBC_(\d+)\.(\d+)", library.read_bytes())
        needs = max(((int(major), int(minor)) for major, minor in versions), default=(0, 0))
        if needs > GLIBC:
            sys.exit(
                f"{library.relative_to(folder)} needs glibc {needs[0]}.{needs[1]}, but Lambda has "
                f"{GLIBC[0]}.{GLIBC[1]}; make the zip on an older Linux"
            )
    total, data, cache = (
        sum(file.stat().st_size for file in part.rglob("*") if file.is_file())
        for part in (folder, folder / "data", folder / "cache")
    )
    sizes = (
        f"{total / 1e6:.0f} MB unzipped, of which {(data + cache) / 1e6:.0f} MB is data and indexes"
    )
    if total > MAX_UNZIPPED_BYTES:
        sys.exit(f"{sizes}; Lambda takes at most 250 MiB, so choose a smaller database")
    return sizes


def write_zip(folder: Path, output: Path) -> None:
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in sorted(folder.rglob("*")):
            file.chmod(0o755 if file.is_dir() else 0o644)  # Lambda runs as another user.
            archive.write(file, file.relative_to(folder))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", help="the database (default: as for the imdb command)")
    parser.add_argument("--output", type=Path, default=Path("dist/lambda.zip"))
    parser.add_argument("--python", default=find_python(), help="of the runtime: 3.12 or later")
    options = parser.parse_args()
    runtime = options.python and runtime_of(options.python)
    if sys.platform != "linux" or not runtime:
        sys.exit(
            "this needs Linux, and a Python of the runtime's version, 3.12 or later (--python)"
        )

    with tempfile.TemporaryDirectory() as scratch:
        try:
            add_database(Path(scratch), imdb(options.data))
            install(Path(scratch), options.python, runtime)
        except (DatabaseError, subprocess.CalledProcessError) as error:
            sys.exit(str(error))
        sizes = check(Path(scratch))
        write_zip(Path(scratch), options.output)
    size = options.output.stat().st_size
    print(f"Wrote {options.output}: {size / 1e6:.0f} MB; {sizes}.")
    print(f"Runtime python{runtime}, {platform.machine()}, handler lambda_function.lambda_handler.")
    print(
        "Upload it",
        "directly." if size <= MAX_DIRECT_UPLOAD_BYTES else "through S3: it is over 50 MiB.",
    )


if __name__ == "__main__":
    main()
