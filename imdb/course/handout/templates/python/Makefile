.PHONY: all {{game}} {{listing}} check clean
all: {{game}} {{listing}}

# Python needs no build, so these only look for syntax errors.
{{game}}:
	python3 -m py_compile imdb.py search.py six_degrees.py

{{listing}}:
	python3 -m py_compile imdb.py imdb_test.py

check: all
	sh ../samples/check.sh

clean:
	rm -rf __pycache__
