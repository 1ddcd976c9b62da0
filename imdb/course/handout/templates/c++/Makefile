CXXFLAGS = -std=c++17 -g -Wall -Wextra
HEADERS = $(wildcard *.h)

.PHONY: all check clean
all: {{game}} {{listing}}

{{game}}: six-degrees.o imdb.o
	$(CXX) $(CXXFLAGS) -o $@ $^

{{listing}}: imdb-test.o imdb.o
	$(CXX) $(CXXFLAGS) -o $@ $^

%.o: %.cpp $(HEADERS)
	$(CXX) $(CXXFLAGS) -c $<

check: all
	sh ../samples/check.sh

clean:
	rm -f {{game}} {{listing}} *.o
