"""From what a course system or a student packs, to rows of marks."""

import io
import shutil
import stat
import zipfile
from pathlib import Path

import pytest

SCHEME = """\
version = 2
edition = "cs110"
files = ["fault.txt", "notes.txt"]
starter = "starter"
commands = { imdb-test = "sh harness.sh" }
weights = { imdb-test = 1 }
"""
RIGHT, WRONG = "none", "unsigned-year"


@pytest.fixture(autouse=True)
def _course(tmp_path, solution):
    """The teacher's harness runs the solution with whichever fault the student's file names."""
    (tmp_path / "scheme.toml").write_text(SCHEME)
    (tmp_path / "starter").mkdir()
    for name, text in {
        "harness.sh": f'exec {solution} cs110 imdb-test "$(cat fault.txt)" "$@"',
        "fault.txt": "no-1900",
        "notes.txt": "",
    }.items():
        (tmp_path / "starter" / name).write_text(text)


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return packed.getvalue()


def save(files, name="submissions.zip"):
    Path(name).write_bytes(zipped(files))
    return name


def cells(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows.values()]


CANVAS = {
    "leeann_4021_77310_fault-1.txt": RIGHT,
    "leeann_4021_77311_notes.txt": "",
    "oʼneillbo_LATE_4022_77400_hw_1_2_final-2.zip": zipped({"hw/src/Fault.txt": WRONG}),
    "wu_cy_4023_text.html": "<p>Sorry</p>",
}
MOODLE = {
    "Ann Lee_5512_assignsubmission_file/fault.txt": RIGHT,
    "Ann Lee_5512_assignsubmission_onlinetext/onlinetext.html": "",
    "Bo O'Neill_5513_assignsubmission_file_/hw.ZIP": zipped({"hw\\fault.txt": WRONG}),
    "Cy Wu_5514_assignsubmission_file_report_2.pdf": "",
}
GRADESCOPE = {
    "assignment_71_export/submission_901/fault.txt": RIGHT,
    "assignment_71_export/submission_902/a/b/fault.txt": WRONG,
    "assignment_71_export/submission_metadata.yml": """\
---
submission_901:
  :submitters:
  - :name: Ann Lee
    :sid: '0042'
    :email: ann@example.edu
  :created_at: 2026-10-01 09:30:00.000000000 Z
submission_902:
  :submitters:
  - :name: Bo O'Neill
    :sid: 0043
  - :name: Cy Wu
    :sid:
    :email: cy@example.edu
""",
}


@pytest.mark.parametrize("form", ["zip", "folder", "entries"])
@pytest.mark.parametrize(
    ("files", "rows"),
    [
        (CANVAS, [("leeann", "4021", "100"), ("oʼneillbo", "4022", "96.3"), ("wu_cy", "4023", "0")]),
        (MOODLE, [("Ann Lee", "5512", "100"), ("Bo O'Neill", "5513", "96.3"), ("Cy Wu", "5514", "0")]),
        (GRADESCOPE, [("Ann Lee", "0042", "100"), ("Bo O'Neill", "0043", "96.3"), ("Cy Wu", "cy@example.edu", "96.3")]),
    ],
    ids=["canvas", "moodle", "gradescope"],
)  # fmt: skip
def test_a_download_gives_each_students_name_id_and_mark(mark_class, files, rows, form):
    shutil.unpack_archive(save(files), "unpacked")
    paths = {
        "zip": ["submissions.zip"],
        "folder": ["unpacked"],
        "entries": Path("unpacked").iterdir(),
    }
    assert sorted(cells(mark_class(*paths[form]), "name", "id", "total")) == rows


def test_canvass_late_marks_strays_and_one_student_again(mark_class, report):
    rows = mark_class(save(CANVAS | {"my notes.txt": "", "__MACOSX/._x": ""}))
    assert cells(rows, "late", "problem") == [
        ("no", ""),
        ("yes", "notes.txt was not handed in, so the starter's was used."),
        ("no", "It has none of fault.txt, notes.txt, loose or in a zip archive."),
    ]
    assert mark_class.said.count("Left out") == mark_class.said.count("Left out my notes.txt") == 1
    assert "fault-1.txt was taken for fault.txt" in report("leeann_4021")

    again = {"leeann_4021_77310_fault.txt": WRONG, "wu_cy_LATE_4023_77999_fault.txt": RIGHT}
    rows = mark_class(save(again), "--force", "--student=4023")
    assert cells(rows, "late", "total") == [("no", "100"), ("yes", "96.3"), ("yes", "100")]
    assert "It has none" not in rows["wu_cy_4023"]["problem"]


def link_to(target):
    entry = zipfile.ZipInfo("fault.txt")
    entry.external_attr = stat.S_IFLNK << 16
    return zipped({entry: target})


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: zipped({"fault.txt": RIGHT, "a/../../escaped": ""}), "path that leads out"),
        (lambda: zipped({"fault.txt": RIGHT, "..\\escaped": ""}), "path that leads out"),
        (lambda: zipped({"fault.txt": RIGHT, f"{Path.cwd()}/escaped": ""}), "path that leads out"),
        (lambda: link_to(str(Path("scheme.toml").absolute())), "link that leads out"),
        (lambda: zipped({"fault.txt": RIGHT, "a/" * 200 + "b": ""}), "over 100 deep"),
        (lambda: zipped(dict.fromkeys(map(str, range(3)), bytes(1 << 20))), "It has over"),
        (lambda: zipped({"fault.txt": RIGHT})[:-30], "hw.zip is damaged"),
        (lambda: zipped({"fault.txt": RIGHT}).replace(b"\xcb\xcb", b"\xff\xff"), "is damaged"),
        (lambda: zipped({"a/fault.txt": RIGHT, "b/fault.txt": WRONG}), "different copies"),
    ],
)
def test_a_bad_archive_is_refused_for_its_student_alone(mark_class, monkeypatch, make, said):
    monkeypatch.setattr("imdb.course.marking.handed_in._MAX_BYTES", 2 << 20)
    rows = mark_class(save({"ann_1_10_fault.txt": RIGHT, "bo_2_20_hw.zip": make()}))
    assert (cells(rows, "total"), said in rows["bo_2"]["problem"]) == ([("100",), ("0",)], True)
    assert not Path("escaped").exists()


def test_only_the_named_files_count_and_the_report_says_which(mark_class, report):
    files = {
        "hw/fault.txt": RIGHT,
        "hw/backup/fault.txt": WRONG,
        "hw/harness.sh": "exit 1",
        "starter/fault.txt": "no-1900\r\n",
    }
    assert mark_class(save(files, "ann.zip"))["ann.zip"] == {"imdb-test": "100", "total": "100"}
    assert "fault.txt was taken from ann.zip/hw/fault.txt" in report("ann.zip")
    assert "notes.txt was not handed in" in report("ann.zip")
    assert "not ann.zip/hw/backup/fault.txt, ann.zip/hw/harness.sh" in report("ann.zip")


def test_two_uploads_of_one_file_are_not_chosen_between(mark_class):
    rows = mark_class(save({"ann_1_10_fault.txt": RIGHT, "ann_1_11_fault-1.txt": WRONG}))
    assert "different copies of fault.txt" in rows["ann_1"]["problem"]


def test_a_student_cannot_pass_for_a_classmate(mark_class):
    forged = {"ann_1_10_fault.txt": WRONG, "bo_2_10_fault.txt": WRONG}
    rows = mark_class(save({"ann_1_10_fault.txt": RIGHT, "eve_3_30_hw.zip": zipped(forged)}))
    assert cells(rows, "name", "total") == [("ann", "100"), ("eve", "0")]
    rows = mark_class("--force", save(forged, "eve.zip"), save({"fault.txt": RIGHT}, "di.zip"))
    assert cells(rows, "total") == [("100",), ("0",), ("0",), ("100",)]
    assert "a class's download" in rows["eve.zip"]["problem"]


def test_a_scheme_that_names_no_files_takes_a_whole_upload(submit, mark_class):
    files = {f"hw/{file.name}": file.read_text() for file in submit("ann").iterdir()}
    download = {"ann_1_10_hw-3.zip": zipped(files), "ann_1_11_report.pdf": ""}
    download |= {f"bo_2_20_{name[3:]}": text for name, text in files.items()}
    assert cells(mark_class(save(download)), "total") == [("100",), ("100",)]


@pytest.mark.parametrize(
    ("contents", "said"),
    [
        (zipped(CANVAS)[:-30], "all.zip: this zip archive is cut off or damaged"),
        (zipped({"submission_metadata.yml": "a: ["}), "all.zip/submission_metadata.yml: this is"),
        (zipped({"submission_metadata.yml": "- a"}), "all.zip/submission_metadata.yml: this is"),
    ],
    ids=["cut", "no YAML", "other YAML"],
)
def test_a_damaged_download_is_refused_whole(mark, contents, said):
    Path("all.zip").write_bytes(contents)
    status, printed = mark("--scheme=scheme.toml", "all.zip")
    assert (status, printed.startswith(f"imdb: {said}")) == (2, True)


def test_a_browsers_number_and_an_installed_package_are_no_obstacle(mark_class):
    files = {"src/fault (1).txt": RIGHT, ".venv/lib/site-packages/pip/fault.txt": WRONG}
    (row,) = mark_class(save({"ann_1_10_hw.zip": zipped(files)})).values()
    assert (row["total"], row["problem"]) == (
        "100",
        "notes.txt was not handed in, so the starter's was used.",
    )


def test_a_student_is_found_by_a_name_as_a_mac_stores_it(mark_class):
    download = save({"Jose\u0301_7_assignsubmission_file/fault.txt": RIGHT})
    assert cells(mark_class("--student=Jos\u00e9", download), "id") == [("7",)]
