#!/usr/bin/env bash
# Gradescope runs this once, to build its image. $AUTOGRADER is for rehearsing it elsewhere.
set -euo pipefail
root=${AUTOGRADER:-/autograder}

# The package is installed from this wheel alone, and never by its name from an index.
wheels=("$root"/source/six_degrees-*.whl)
if [[ ${#wheels[@]} -ne 1 || ! -f ${wheels[0]} ]]; then
    echo "Add exactly one six-degrees wheel: zip -j gradescope.zip dist/six_degrees-*.whl" >&2
    exit 1
fi

export DEBIAN_FRONTEND=noninteractive
apt-get update
apt-get install -y {{packages}}
useradd --no-create-home student

# The default image, Ubuntu 22.04, has Python 3.10, and its python3.11 package is only a release
# candidate. So uv finds or fetches a Python that the marker supports, and keeps it apart.
python3 -m venv "$root/uv"
"$root/uv/bin/pip" install --quiet uv
UV_PYTHON_INSTALL_DIR=$root/python "$root/uv/bin/uv" venv --seed --python 3.12 "$root/marker"
"$root/marker/bin/pip" install --quiet "${wheels[0]}"
"$root/marker/bin/imdb" --version
