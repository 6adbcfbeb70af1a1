"""From wave files as people have them to one series, with an account of every row.

    archives   opens gzip and zip
    formats/   one reader a format; each gives a `Table` and knows nothing of what its cells mean
    columns    finds which column is which, by the tables in `names` and `producers`
    records    turns a table into sea states, through `times`, `values`, `flags` and `stations`
    merging    joins the files' records
    reading    runs all of these, and writes the report

What is read, and every assumption, is in docs/formats.md.
"""

from service.ingest.inputs import ReadLimits, ReadOptions, Source
from service.ingest.reading import Reading, read_sources
from service.ingest.report import ReadReport, SourceReport

__all__ = ["ReadLimits", "ReadOptions", "ReadReport", "Reading", "Source", "SourceReport", "read_sources"]
