.PHONY: all check clean

# Python needs no build, so this only looks for syntax errors.
all:
	python3 -m py_compile imdb.py search.py six_degrees.py imdb_test.py

check: all
	sh ../samples/check.sh

clean:
	rm -rf __pycache__
