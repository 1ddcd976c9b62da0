"""Three tiny files in the form of IMDb's datasets, for the tests of building and downloading."""

NAMES = "nconst\tprimaryName\nnm0000002\tAnn\nnm123456789012\tAnn\nnm3\t\\N\nnm4\tBob\n"
TITLES = (
    "tconst\ttitleType\tprimaryTitle\tisAdult\tstartYear\n"
    'tt01\tmovie\t"Open\t0\t2000\ntt2\t tvMovie \tClosed"\t0\t2001\ntt3\tshort\tBrief\t0\t2002\n'
    "tt4\tmovie\tAdult\t1\t2003\ntt5\tmovie\tUndated\t0\t\\N\n"
)
PRINCIPALS = "tconst\tordering\tnconst\tcategory\n" + "".join(
    "{}\t1\t{}\t{}\n".format(*row.split())
    for row in [
        *["tt01 nm123456789012 actress"] * 2,
        *("tt2 nm0000002 actress", "tt2 nm3 actor", "tt2 nm99 actor", "tt99 nm4 actor"),
        *("tt3 nm4 actor", "tt4 nm4 actor", "tt5 nm4 actor", "tt2 nm4 self", "tt01 nm4 director"),
    ]
)
