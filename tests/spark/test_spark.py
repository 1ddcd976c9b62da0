"""The search and the readers on a real Spark, which listens on loopback only."""

import gzip
import json
import lzma
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from graph_files import BAD, CASES, DIRECTED, EXPECTED, LINKS, LONG, ONE_MACHINE, SOUND, save
from support import BIN, CONFORMANCE, ROOT, cli, shared, tool

from imdb import InputError, NotFoundError
from imdb.graph import Graph

pytestmark = pytest.mark.slow

LOOPBACK = {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_LOCAL_HOSTNAME": "localhost"}


@pytest.fixture(scope="module")
def api():
    tool("java")
    pytest.importorskip("pyspark", reason="needs the spark extra")
    import imdb.spark

    with pytest.MonkeyPatch.context() as patch:
        for name, value in (LOOPBACK | {"PYSPARK_PYTHON": sys.executable}).items():
            patch.setenv(name, value)
        yield imdb.spark


@pytest.fixture(scope="module")
def spark(api):
    from pyspark.sql import SparkSession

    with (
        SparkSession.builder.master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.python.sql.dataFrameDebugging.enabled", "false")
        .getOrCreate() as session
    ):
        session.sparkContext.setLogLevel("OFF")
        yield session


def lines(edges):
    return "".join(f"{a} {b}\n" for a, b in edges)


def persisted_count(spark):
    return spark.sparkContext._jsc.getPersistentRDDs().size()


@pytest.mark.parametrize(
    ("seed", "label", "directed"), [(1, int, False), (2, "n{}".format, False), (3, int, True)]
)
def test_levels_parents_and_paths_equal_the_c_engines(api, spark, tmp_path, seed, label, directed):
    rng = random.Random(seed)
    pairs = [
        (label(rng.randrange(300)), label(rng.randrange(300)))
        for _ in range(800 if directed else 450)
    ]
    graph, source = Graph(pairs, directed=directed), pairs[0][0]
    edges = spark.createDataFrame(
        [(0.5, b, a) for a, b in pairs],
        "weight double, target {0}, source {0}".format("int" if label is int else "string"),
    )
    with api.search(
        edges, source, directed=directed, checkpoint=tmp_path if seed == 2 else None
    ) as result:
        rows = result.nodes.orderBy("node").collect()
        assert (result.counts, result.unreached()) == tuple(vars(graph.center(source)).values())
    assert [-1 if row.distance is None else row.distance for row in rows] == graph.levels(
        source
    ).tolist()
    assert all(row.parent == graph.path(source, row.node)[-2] for row in rows if row.distance)
    target = next(row.node for row in rows if row.distance == 3)
    with api.search(edges, source, target, directed=directed) as result:
        assert (result.outcome, result.path, len(result.counts)) == (
            "found",
            graph.path(source, target),
            4,
        )
    assert (persisted_count(spark), os.listdir(tmp_path)) == (0, [])
    assert spark.conf.get("spark.sql.adaptive.enabled") == "true"


@pytest.mark.parametrize("name", DIRECTED)
def test_a_directed_file_has_the_same_links(api, spark, tmp_path, name):
    contents, options = DIRECTED[name]
    edges = api.read_edges(spark, save(tmp_path, contents), **options)
    assert {tuple(row) for row in edges.collect() if row.src != row.dst} == LINKS
    assert edges.schema["dst"].metadata == {"directed": True}


def test_direction_is_declared_or_shown_or_asked_for(api, spark, tmp_path):
    def counts(edges, **options):
        with api.search(edges, 1, **options) as result:
            return result.directed, result.counts, result.unreached()

    declared = api.read_edges(spark, save(tmp_path, DIRECTED["SNAP"][0]))
    assert counts(declared.where("src > 0")) == (True, [1], 2)
    assert counts(declared, reverse=True) == (True, [1, 1, 1], 0)
    assert counts(declared, directed=False) == (False, [1, 1, 1], 0)
    mutual = api.read_edges(spark, save(tmp_path, "# Directed graph\n1 2\n2 1\n"))
    assert counts(mutual) == (False, [1, 1], 0)
    with pytest.raises(InputError, match="2 of its 3 links have a reverse"):
        api.read_edges(spark, save(tmp_path, DIRECTED["an option"][0]))
    with pytest.raises(InputError, match="2 of its 3 links have a reverse"):
        counts(spark.createDataFrame(list(LINKS) * 2, "src int, dst int"))
    with pytest.raises(InputError, match="may go only one way"):
        counts(spark.createDataFrame([(1, 2)], "follower int, followee int"))
    gephi = spark.createDataFrame(
        [(2, 1, "Directed"), (2, 3, "Undirected")], "Source int, Target int, Type string"
    )
    assert (counts(gephi), counts(gephi, reverse=True)[1]) == ((True, [1], 2), [1, 1, 1])
    with pytest.raises(InputError, match="give directed=True to read_edges"):
        counts(api.read_edges(spark, save(tmp_path, "1 2\n")), directed=True)
    gephi.coalesce(1).write.parquet(str(tmp_path / "gephi"))
    assert {*map(tuple, api.read_edges(spark, tmp_path / "gephi").collect())} == LINKS


def test_an_unknown_node_no_path_and_the_depth_limit_differ(api, spark, tmp_path):
    edges = api.read_edges(spark, save(tmp_path, "1 2\n2 3\n8 9\n"))
    for target, depth, outcome in [
        (9, None, "exhausted"),
        (3, 1, "depth-limit"),
        (3, 2, "found"),
        (1, 0, "found"),
    ]:
        with api.search(edges, 1, target, max_depth=depth) as result:
            assert (result.outcome, bool(result.path)) == (outcome, outcome == "found")
    for ends in [(7, 1), (1, "x")]:
        with pytest.raises(NotFoundError):
            api.search(edges, *ends)
    assert persisted_count(spark) == 0


def test_a_level_that_vanishes_is_no_empty_level(api, spark, tmp_path):
    edges, folder = api.read_edges(spark, save(tmp_path, "1 2\n2 3\n")), tmp_path / "ck[1]"

    def lose_files(distance, _):
        for file in folder.glob("*/1/*.parquet"):
            file.unlink()

    spark.conf.set("spark.sql.files.ignoreMissingFiles", "true")
    try:
        with pytest.raises(InputError, match="Spark cannot use this folder") as caught:
            api.search(edges, 1, 3, checkpoint=folder, on_level=lose_files)
    finally:
        spark.conf.unset("spark.sql.files.ignoreMissingFiles")
    assert (caught.value.file, os.listdir(folder)) == (str(folder), [])


def test_files_in_a_subfolder_are_not_passed_over(api, spark, tmp_path):
    save(tmp_path, "1 2\n")
    (tmp_path / "more").mkdir()
    save(tmp_path / "more", "2 3\n")
    with pytest.raises(InputError, match=r"files in subfolders, such as .*/more/.*a pattern"):
        api.read_edges(spark, tmp_path)
    assert api.read_edges(spark, tmp_path / "*/*").count() == 1


def test_a_checkpoint_that_is_a_file_is_named(api, spark, tmp_path):
    file = save(tmp_path, "1 2\n")
    with pytest.raises(InputError, match="not a directory") as caught:
        api.search(api.read_edges(spark, file), 1, checkpoint=file)
    assert caught.value.file == str(file)


def test_edges_that_shrink_when_they_are_read_again_give_no_answer(api, spark, tmp_path):
    file = save(tmp_path, "1 2\n2 3\n3 4\n")

    def lose_the_cache(*_):
        file.write_text("1 2\n")
        spark.catalog.clearCache()

    with pytest.raises(InputError, match="there were 3, and Spark now reads 1"):
        api.search(api.read_edges(spark, file), 1, 4, on_level=lose_the_cache)


def test_a_size_that_was_not_observed_does_not_end_the_search(api, spark, tmp_path, monkeypatch):
    from pyspark.sql import Observation

    edges = api.read_edges(spark, save(tmp_path, "1 2\n"))
    monkeypatch.setattr(Observation, "get", {"size": 0, "hit": 0})
    with pytest.raises(InputError, match="counted 0 nodes in the levels, but holds 1"):
        api.search(edges, 1, 2)


def test_a_chain_of_200_levels_keeps_neither_lineage_nor_old_rounds(
    api, spark, tmp_path, monkeypatch
):
    from imdb.spark._checkpoints import Checkpoints

    plans, kept, real_save = [], [], Checkpoints.save

    def watch(self, table):
        plans.append(table._jdf.queryExecution().executedPlan().toString())
        return real_save(self, table)

    monkeypatch.setattr(Checkpoints, "save", watch)
    edges = api.read_edges(spark, save(tmp_path, lines((i, i + 1) for i in range(200))))
    with api.search(
        edges, 0, 200, on_level=lambda *_: kept.append(persisted_count(spark))
    ) as result:
        assert result.path == list(range(201))
    assert max(kept) <= 17
    rounds = [plan for plan in plans if "InMemoryTableScan" in plan]
    assert rounds[-1].count("\n") == rounds[5].count("\n")
    # One shuffle is inside the cached arcs, and is never run again; the other is the new level's.
    assert re.findall(r"Exchange hashpartitioning\((\w+)", rounds[-1]) == ["node", "src"]


@pytest.mark.parametrize("name", SOUND)
def test_a_file_means_the_same_graph(api, spark, tmp_path, name):
    contents, options, edges = SOUND[name]
    rows = api.read_edges(spark, save(tmp_path, contents), directed=False, **options).collect()
    assert {tuple(sorted(row)) for row in rows if row.src != row.dst} == edges


@pytest.mark.parametrize("name", BAD)
def test_a_bad_line_is_the_same_error(api, spark, tmp_path, name):
    contents, line, cause = BAD[name]
    with pytest.raises(InputError, match=re.escape(f"graph.txt, line {line}: {cause}")):
        api.read_edges(spark, save(tmp_path, contents))


def nodes_and_edges(frame):
    rows = frame.collect()
    edges = {tuple(sorted(row)) for row in rows if row.src != row.dst}
    return sorted({id for row in rows for id in row}), edges


@pytest.mark.parametrize("name", EXPECTED)
def test_the_cases_are_the_same_graph_or_their_format_is_named(api, spark, name):
    formats = {".gml": "GML", ".graphml": "GraphML", ".graph": "METIS", ".net": "Pajek"}
    if format := formats.get(Path(name).suffix):
        with pytest.raises(InputError, match=f"this is {format}, which Spark does not read"):
            api.read_edges(spark, CASES / name)
    else:
        graph = Graph.read(CASES / name)
        expected = list(graph.nodes), set(graph.edges())
        assert nodes_and_edges(api.read_edges(spark, CASES / name)) == expected


@pytest.mark.parametrize("name", ONE_MACHINE)
def test_what_only_one_machine_reads_is_sent_there(api, spark, tmp_path, name):
    with pytest.raises(InputError, match="read it on one machine instead"):
        api.read_edges(spark, save(tmp_path, ONE_MACHINE[name][0]))


def test_a_files_name_means_that_file(api, spark, tmp_path):
    (tmp_path / "e 1.txt").write_text("8 9\n")
    for name in ("e [1].txt", "e {1,2}*?.txt", "100%20 +#é.txt", "a:b/e.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("1 2\n")
        assert nodes_and_edges(api.read_edges(spark, tmp_path / name))[1] == {(1, 2)}
    with pytest.raises(InputError, match=re.escape("has a colon; rename it (a:b)")):
        api.read_edges(spark, tmp_path / "e [0-1].*")
    (tmp_path / "a:b").rename(tmp_path / "ab")
    assert nodes_and_edges(api.read_edges(spark, tmp_path / "e [0-1].*"))[1] == {(8, 9)}


@pytest.mark.parametrize(
    ("name", "contents", "cause", "better"),
    [
        ("_e.txt", b"1 2\n", "starts with '_'; rename it", "e.txt"),
        ("a:b.txt", b"1 2\n", "a colon in its name; rename it", "e.txt"),
        ("e.txt", gzip.compress(b"1 2\n", mtime=0), "add .gz to it", "e.txt.gz"),
        ("e.gz", b"1 2\n", "its name says .gz", "e.txt"),
        ("e.xz", lzma.compress(b"1 2\n"), "compressed with xz", None),
        ("e.txt", "1 2\n".encode("utf-16"), "text must be UTF-8", None),
        ("e.txt", b"", "no edges", None),
    ],
)
def test_what_spark_cannot_open_has_its_true_cause(
    api, spark, tmp_path, name, contents, cause, better
):
    (tmp_path / name).write_bytes(contents)
    with pytest.raises(InputError, match=cause):
        api.read_edges(spark, tmp_path / name)
    if better:
        renamed = (tmp_path / name).rename(tmp_path / better)
        assert nodes_and_edges(api.read_edges(spark, renamed))[1] == {(1, 2)}


def test_the_files_of_a_folder_share_a_header(api, spark, tmp_path):
    (tmp_path / "0").touch()
    (tmp_path / "1").write_text("n,from,to\n1,a,b\n")
    (tmp_path / "2").write_text("n,from,to\n1,b,c\n")
    assert nodes_and_edges(api.read_edges(spark, tmp_path))[1] == {("a", "b"), ("b", "c")}
    (tmp_path / "2").write_text("from,to,n\nb,c,1\n")
    with pytest.raises(InputError, match="not every file starts with 'n,from,to'"):
        api.read_edges(spark, tmp_path)


@pytest.mark.parametrize("ends", ["1, 2", "'1', '2'", "1::UBIGINT, 2", f"{LONG}0::UBIGINT, 2"])
def test_parquet_is_the_same_graph(api, spark, tmp_path, ends):
    import duckdb

    file = tmp_path / "e.parquet"
    duckdb.sql(f"COPY (FROM (SELECT 0.5, {ends}) t(weight, to_id, from_id)) TO '{file}'")
    graph = Graph.read(file)
    assert nodes_and_edges(api.read_edges(spark, file)) == (list(graph.nodes), set(graph.edges()))


def test_other_encodings_are_refused_and_not_misread(api, spark, tmp_path):
    (tmp_path / "a b").write_bytes("Ann,Bob\nZoë,Bob\n".encode("latin-1"))
    with pytest.raises(InputError, match="a b, line 2: on Spark, text must be UTF-8"):
        api.read_edges(spark, tmp_path / "a b")


def test_the_known_values(api, spark):
    marvel = api.read_edges(spark, shared("marvel/Marvel-graph.txt"))
    with api.search(marvel, 5306) as result:
        assert (result.counts, result.unreached()) == ([1, 1741, 4656, 51], 37)
    with api.search(marvel, 5306, 14) as result:
        assert len(result.path) == 3
    with api.search(api.read_edges(spark, shared("snap/facebook_combined.txt")), 0) as result:
        assert result.counts == [1, 347, 1171, 1742, 519, 117, 142]


def test_a_real_directed_graph(api, spark):
    graph = Graph.read(path := shared("directed/Wiki-Vote.txt"))
    with api.search(api.read_edges(spark, path), 30) as result:
        assert (result.counts, result.unreached()) == tuple(vars(graph.center(30)).values())


def test_bacon_numbers_from_the_command_line(api, tmp_path):
    import duckdb

    cli("export", CONFORMANCE / "three", "-o", tmp_path / "edges.parquet")
    arguments = "graph", "levels", tmp_path / "edges.parquet", "Cher", "--json"
    out, err = cli(*arguments, "--spark", "local[2]", "--output", tmp_path / "out")
    assert out == cli(*arguments)[0]
    assert "Level 2: 2 nodes\n" in err
    rows = duckdb.sql(f"FROM '{tmp_path}/out/*.parquet' WHERE node = 'Madonna'").fetchall()
    assert rows == [("Madonna", 2, '"Moonstruck" (1988)')]


def test_under_spark_submit(api, tmp_path):
    command = [BIN / "spark-submit", "--master", "local[1]", "--conf", "spark.ui.enabled=false"]
    command += [
        ROOT / "imdb" / "__main__.py",
        "graph",
        "path",
        save(tmp_path, "1 2\n2 3\n"),
        "1",
        "3",
    ]
    result = subprocess.run(
        [*command, "--spark", "submit", "--max-depth", "1", "--json"],
        capture_output=True,
        text=True,
    )
    answer = next(line for line in result.stdout.splitlines() if line.startswith("{"))
    assert (json.loads(answer)["reason"], result.returncode) == ("beyond-limit", 1)


def descendants(pid):
    for children in Path(f"/proc/{pid}/task").glob("*/children"):
        for child in map(int, children.read_text().split()):
            yield child
            yield from descendants(child)


@pytest.fixture
def cluster(api, tmp_path):
    """The environment in which `local-cluster` starts executors as separate processes."""
    import pyspark

    if not Path("/proc/self/task").exists():
        pytest.skip("needs Linux, for /proc")
    # local-cluster writes its executors' logs under SPARK_HOME, so it gets one of its own.
    (home := tmp_path / "home").mkdir()
    for part in ("bin", "jars", "python"):
        (home / part).symlink_to(Path(pyspark.__file__).parent / part)
    (home / "RELEASE").touch()
    return os.environ | {"SPARK_HOME": str(home), "SPARK_SCALA_VERSION": "2.13"}


def test_a_checkpoint_folder_that_is_not_shared_is_named(cluster, tmp_path):
    arguments = "graph", "path", save(tmp_path, "1 2\n2 3\n"), 1, 3
    # Each process has its own working directory, so this is another folder in each.
    options = "--spark", "local-cluster[2,1,1024]", "--checkpoint", "/proc/self/cwd/ck"
    out, err = cli(*arguments, *options, status=2, env=cluster, cwd=tmp_path)
    assert "imdb: /proc/self/cwd/ck: Spark wrote 1 row here, but read back 0; it must be" in err
    assert (out, os.listdir(tmp_path / "ck")) == ("", [])


def test_separate_executors_and_one_killed_midway(cluster, tmp_path):
    rng = random.Random(3)
    edges = [(i, i + rng.randrange(1, 400)) for i in range(2000) for _ in range(2)]
    command = [BIN / "imdb", "graph", "levels", save(tmp_path, lines(edges)), "0", "--json"]
    command += ["--spark", "local-cluster[2,1,1024]", "--checkpoint", tmp_path / "checkpoint"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=cluster, text=True, **pipes) as driver:
        assert any(line.startswith("Level 3") for line in driver.stderr)
        executors = [
            pid
            for pid in descendants(driver.pid)
            if b"ExecutorBackend" in Path(f"/proc/{pid}/cmdline").read_bytes()
        ]
        assert len(executors) == 2
        os.kill(executors[0], 9)
        out, err = driver.communicate()
    assert driver.returncode == 0, err
    assert json.loads(out)["counts"] == Graph(edges).center(0).counts


def test_what_is_missing_is_said_in_one_line(tmp_path):
    arguments = "graph", "levels", "edges.txt", "0", "--spark", "local"
    hide = "import sys; sys.modules['pyspark'] = None; from imdb.cli.main import main; sys.exit(main())"
    result = subprocess.run(
        [sys.executable, "-c", hide, *arguments], capture_output=True, text=True
    )
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "needs the spark extra" in result.stderr
    (tmp_path / "pyspark.py").touch()
    environment = os.environ | {"JAVA_HOME": str(tmp_path), "PYTHONPATH": str(tmp_path)}
    _, err = cli(*arguments, status=2, env=environment)
    assert (err.count("\n"), "needs Java 17" in err) == (1, True)
