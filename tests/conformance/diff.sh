#!/bin/sh
# Feeds each recorded conversation to our programs, and diffs what they print against the
# reference's output. The game is played on both engines. `make conformance` runs this.
cd "$(dirname "$0")" || exit
status=0

check() {
    transcript=$1
    shift
    if "$@" <"$transcript.in" | diff --text "$transcript.out" -; then
        echo "same: $* < $transcript.in"
    else
        echo "DIFFERENT: $* < $transcript.in"
        status=1
    fi
}

for database in three edges edges-big-endian; do
    recorded=${database%-big-endian}
    check "$recorded/imdb-test" imdb-test "$database"
    for engine in fast textbook; do
        game="six-degrees $database --engine $engine"
        check "$recorded/six-degrees" $game
        check "$recorded/fewer-credits" $game --from-fewer-credits --max-links 7
        check "$recorded/cs107-six-degrees" $game --edition cs107
    done
done
exit $status
