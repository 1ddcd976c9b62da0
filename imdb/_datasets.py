"""The public datasets that `imdb download` knows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dataset:
    address: str
    files: tuple[str, ...]
    terms: str
    credit: str


DATASETS = {
    "wikipedia": Dataset(
        "https://raw.githubusercontent.com/prust/wikipedia-movie-data/master",
        ("movies.json",),
        "American films, gathered from Wikipedia by Peter Rust. The data is under CC BY-SA: "
        "credit its source, and share what you make from it on the same terms.",
        "Data from Wikipedia (CC BY-SA), gathered by Peter Rust.",
    ),
    "oracle-of-bacon": Dataset(
        "https://oracleofbacon.org",
        ("data.txt.bz2",),
        "Films gathered from Wikipedia by Patrick Reynolds for the Oracle of Bacon. The data is "
        "under CC BY-SA 3.0: credit its source, and share what you make from it on the same terms.",
        "Data from Wikipedia (CC BY-SA 3.0), gathered by Patrick Reynolds for the Oracle of Bacon.",
    ),
    "imdb": Dataset(
        "https://datasets.imdbws.com",
        ("name.basics.tsv.gz", "title.basics.tsv.gz", "title.principals.tsv.gz"),
        "IMDb's datasets are for personal and non-commercial use only, and may not be "
        "republished. Read the terms at https://developer.imdb.com/non-commercial-datasets/",
        "Information courtesy of IMDb (https://www.imdb.com). Used with permission.",
    ),
}
