"""Functions that turn an option's text into a value, for argparse's `type`."""

from argparse import ArgumentTypeError

from .._arguments import Years, parse_years


def count(text: str) -> int:
    """Read a whole number from 0 up."""
    if not (text.isascii() and text.isdigit() and len(text) < 20):
        raise ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def positive(text: str) -> int:
    if count(text) == 0:
        raise ArgumentTypeError("expected 1 or more")
    return int(text)


def seconds(text: str) -> float:
    if not 0 < float(text) < 1e9:
        raise ArgumentTypeError(f"expected a number of seconds above 0, not {text!r}")
    return float(text)


def year_range(text: str) -> Years | None:
    try:
        return parse_years(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def comma_list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]
