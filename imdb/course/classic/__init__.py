"""`six-degrees` and `imdb-test`, in the words and by the rules of each course's edition."""
