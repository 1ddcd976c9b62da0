"""The database of the browser tests. Its names hold markup and quotes, which must stay text."""

ANN, BOB = "Ann <img src=x onerror=alert(1)>", 'Bob "B" O\'Neil &amp; Co'
SCRIPT = "</script><script>alert(2)</script>"
CREDITS = [
    (ANN, SCRIPT, 1990),
    ("Emma (I)", SCRIPT, 1990),
    ("Emma (I)", "Late", 2010),
    (BOB, "Late", 2010),
    ("Kevin Bacon", "Late", 2010),
    (ANN, "Old & <b>", 1950),
    ("Emma (II)", "Old & <b>", 1950),
    ("Emma (II)", "Older", 1949),
    (BOB, "Older", 1949),
    ("Hermit", "Alone", 2000),
]
CREDITS += [
    (f"Rung {i + end}", f"Step {i} {j}", 2000)
    for i in range(12)
    for j in range(31)
    for end in (0, 1)
]

# These are the two shortest chains from Ann to Bob. The first is the better known.
NEW_WAY = ANN, SCRIPT, "Emma (I)", "Late", BOB
OLD_WAY = ANN, "Old & <b>", "Emma (II)", "Older", BOB
