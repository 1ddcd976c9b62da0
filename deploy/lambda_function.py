"""The AWS Lambda entry point. It lies at the top of the zip, beside `data` and `cache`."""

import os

from mangum import Mangum

from imdb import imdb
from imdb.web import create_app

_HERE = os.path.dirname(os.path.abspath(__file__))
os.environ["IMDB_CACHE"] = os.path.join(_HERE, "cache")

lambda_handler = Mangum(create_app(imdb(os.path.join(_HERE, "data"))), lifespan="off")
