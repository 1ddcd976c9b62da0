#!/bin/sh
# Run this in the folder that has the programs. It compares their output with each sample's.
# NAME.in is a sample's standard input, and NAME.args has its arguments, one on each line.
samples=$(dirname "$0")
export IMDB_DATA="$samples/../data"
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

# This takes the start of the samples' names, and then the command.
check() {
    program=$1
    shift
    for expected in "$samples/$program"-*.out; do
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

check imdb-test {{listing_command}}
check six-degrees {{game_command}}
echo "$passed of $((passed + failed)) samples match."
[ "$failed" -eq 0 ]
