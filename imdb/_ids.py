"""The one rule for what an integer id is: a whole number that fits in 64 bits, with a sign."""

import re

MIN_ID, MAX_ID = -(2**63), 2**63 - 1


def _digits_up_to(most: int) -> str:
    """A regular expression for the numbers from 0 to `most`, in no more digits than it has."""
    top = str(most)
    as_long = [
        f"{top[:at]}[0-{int(digit) - 1}][0-9]{{{len(top) - at - 1}}}"
        for at, digit in enumerate(top)
        if digit != "0"
    ]
    return f"(?:[0-9]{{1,{len(top) - 1}}}|{'|'.join(as_long)}|{top})(?![0-9])"


# Python and Java read these alike, so the rule holds on Spark too.
UNSIGNED_ID = _digits_up_to(MAX_ID)
INTEGER_ID = f"(?:-?{UNSIGNED_ID}|{MIN_ID}(?![0-9]))"


def as_id(text: str) -> int | str:
    """Return an id as a user typed it: an integer if it can be one, so 007 is 7."""
    return int(text) if re.fullmatch(INTEGER_ID, text) else text


def as_plain_id(text: str) -> int | str:
    """Where ids may be of both types: an integer only if that loses nothing, so 007 is text."""
    id = as_id(text)
    return id if str(id) == text else text
