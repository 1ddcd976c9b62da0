"""No row is ever lost: what a build reads is what it writes plus what it reports."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from imdb import InputError
from imdb._tables import csv_batches, stored
from imdb.build import _staging, build

ROW = st.tuples(
    st.sampled_from(["Al", "Bo", "Zoë", "", "N/A"]),
    st.sampled_from(["Tide", "Ebb", "#1"]),
    st.sampled_from(["1999", "2001", "", "1700"]),
    st.sampled_from([0, 1, 50, 3000]).map("x".__mul__),
)


@given(
    st.lists(ROW | st.sampled_from([(), ("", "")]), max_size=20), st.integers(1, 5), st.booleans()
)
@pytest.mark.slow
def test_every_row_is_written_or_reported(read, monkeypatch, rows, size, quoted):
    monkeypatch.setattr(csv_batches, "_BLOCKS_PER_FILE", size)
    monkeypatch.setattr(stored.Stored.blocks, "__defaults__", (stored.ignore, 64))
    rows = [("Al", "Tide", "1999", ""), *rows]
    lines = (",".join(f'"{cell}"' if quoted else cell for cell in row) for row in rows)
    credits = [row for row in rows if len(row) == 4]
    good = [(a, t, int(y)) for a, t, y, _ in credits if a not in ("", "N/A") and y > "1700"]
    assert read("actor,title,year,plot\n" + "\n".join(lines)) == set(good)
    assert sum(read.left_out.values()) == len(credits) - len(set(good))


@pytest.mark.parametrize("after", [0, 3])
def test_a_long_row_at_the_16_mib_mark(read, after):
    filler = f"Al\tTide\t1999\t{'x' * 4082}\n" * 4095
    pad = "Pad\tTide\t1999\t".ljust((1 << 24) - 76 - 7 - len(filler) - 1, "x")
    rows = f"{filler}{pad}\nLong\tTide\t1999\t{'y' * 1200}\n" + "After\tTide\t1999\tz\n" * after
    names = {name for name, _, _ in read("actor\ttitle\tyear\tplot\n" + rows)}
    assert names - {"After"} == {"Al", "Pad", "Long"}
    assert read.report.credits + sum(read.left_out.values()) == 4097 + after


TWO_ROWS = "actor,title,year\nAl,Tide,1999\nBo,Tide,1999\n"


def test_a_row_lost_in_reading_stops_the_build(read, monkeypatch):
    make = csv_batches.make_batch
    monkeypatch.setattr(csv_batches, "make_batch", lambda a, b, rows: make(a, b, f"{rows} LIMIT 1"))
    with pytest.raises(InputError, match="source0: of 2 rows, 1 were read, so nothing was written"):
        read(TWO_ROWS)


def test_a_credit_lost_later_stops_the_build(read, monkeypatch, tmp_path):
    monkeypatch.setattr(_staging.Staging, "leave_out", lambda *arguments: None)
    with pytest.raises(InputError, match="3 credits were read, but 2 written and 0 left out"):
        read(TWO_ROWS + "Al,Tide,1999\n")
    assert not (tmp_path / "db").exists()


@pytest.mark.parametrize("heading", ["actor", "cast"])
def test_a_rare_row_with_too_many_cells_is_left_out_and_counted(tmp_path, heading):
    second = "|Bo Reed" * (heading == "cast")
    rows = [f"Al Fox{second},Film {number},1999\n" for number in range(30)]
    rows[20] = "Cy Moss,Paris, Texas,1984\n"
    (tmp_path / "s.csv").write_text(f"{heading},title,year\n" + "".join(rows))
    report = build(tmp_path / "s.csv", tmp_path / "db")
    assert (report.films, [each.count for each in report.left_out]) == (29, [1])
    assert "more cells than headings" in report.left_out[0].reason
