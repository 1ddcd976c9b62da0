"""Text for a terminal. Whatever came from a file or a server passes through `safe` on its way."""

import sys

# C0 and C1 controls, line separators, and the marks that reorder the text around them.
_UNSAFE = [*range(0x20), *range(0x7F, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A)]
_SPELT_OUT = {code: ascii(chr(code))[1:-1] for code in _UNSAFE}
_SPELT_OUT_IN_JSON = {code: f"\\u{code:04x}" for code in _UNSAFE}


def safe(text: object, *, json: bool = False) -> str:
    """The text with its control characters spelt out, so that a terminal only shows it.

    With `json`, the text is one line of JSON, and keeps its meaning.
    """
    spelt_out = str(text).translate(_SPELT_OUT_IN_JSON if json else _SPELT_OUT)
    return spelt_out.encode(errors="backslashreplace").decode()


def eprint(*lines: object) -> None:
    """Write lines to stderr."""
    sys.stderr.write("".join(f"{safe(line)}\n" for line in lines))  # in one piece, for threads
    sys.stderr.flush()


def warn(*warnings: str) -> None:
    eprint(*(f"warning: {warning}" for warning in warnings))


def missing_extra_message(what: str, extra: str) -> str:
    how = f"in the checkout, pip install '.[{extra}]'; or put [{extra}] after your wheel's name"
    return f"{what} needs the {extra} extra: {how}"


def plural(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
