#!/bin/sh
# Run this in the folder that has the programs. It compares their output with each sample's.
# NAME.in is a sample's standard input, and NAME.args has its arguments, one on each line.
samples=$(dirname "$0")
passed=0 failed=0

# This takes a sample's path without its ending, and then the command.
run() {
    sample=$1
    shift
    if [ -f "$sample.in" ]; then
        "$@" <"$sample.in"
    else
        while IFS= read -r name; do set -- "$@" "$name"; done <"$sample.args"
        "$@" </dev/null
    fi
}

# This takes the start of the samples' paths, and then the command.
check() {
    start=$1
    shift
    for expected in "$start"-*.out; do
        # A program that loops is stopped after ten seconds of computing.
        if difference=$(ulimit -t 10; run "${expected%.out}" "$@" | diff -a "$expected" -); then
            passed=$((passed + 1))
        else
            failed=$((failed + 1))
            echo "differs: $expected"
            [ "$failed" -eq 1 ] && printf '%s\n' "$difference" | head -n 10
        fi
    done
}

# This takes a folder of samples, and the folder of their database.
check_both() {
    export IMDB_DATA="$2"
    check "$1/imdb-test" {{listing_command}}
    check "$1/six-degrees" {{game_command}}
}

check_both "$samples" "$samples/../data"
check_both "$samples/edge-cases" "$samples/edge-cases/data"
echo "$passed of $((passed + failed)) samples match."
[ "$failed" -eq 0 ]
