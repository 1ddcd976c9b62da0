"""On a terminal, a stage's line keeps moving. Each program here waits until it has been seen to."""

import pexpect
import pytest
from pseudo_terminal import terminal
from support import cli

PROGRAM = """
from imdb._io.messages import eprint
from imdb._io.progress import stage
with stage("Working", {total}, show=True) as advance:
    advance(1)
    input()
    eprint("a remark")
print("done")
"""


@pytest.mark.parametrize(
    ("total", "shown"), [(None, r"Working\.\.\. 00:0[1-9]"), (4, r"Working:  25%.*00:0[1-9],")]
)
def test_the_clock_runs_while_no_work_is_reported(total, shown):
    with terminal("python", "-c", PROGRAM.format(total=total)) as child:
        child.expect(shown)
        child.sendline()
        child.expect(r"\r +\ra remark\r\n")  # The bar is wiped before the remark is written.
        child.expect_exact("done")
        child.expect(pexpect.EOF)


def test_quick_work_adds_nothing_to_a_log():
    assert cli("export")[1] == ""
