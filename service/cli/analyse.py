"""`wavebasis analyse`: files in, answer out, with no server."""

from typing import Annotated

import typer

from service.cli.options import AsJson, Files, Pairs, split_pairs


def analyse(
    files: Files,
    analysis: Annotated[str, typer.Option(help="Any analysis of the API, such as summary.")] = "return-values",
    parameters: Pairs = None,
    as_json: AsJson = False,
) -> None:
    """Analyse wave files, with no server or database.

    -p takes the analysis's parameters, those of an upload (such as timezone and origin), and latitude and
    longitude to choose a cell of a grid and to match tracks. Where the API takes the name of something stored
    (reference, neighbours, tracks, covariate), give a file. index_column chooses among an index file's columns.
    """
    from service.children.starting import lasting_objects

    with lasting_objects():
        from service.cli.display import show_file_reading, show_reading, show_result
        from service.ingest import Source
        from service.questions.files import analyse_files

    sources = [Source(path.name, path.read_bytes()) for path in files]
    answer = analyse_files(sources, analysis, split_pairs(parameters))
    # What was assumed matters with --json too, so it goes to standard error.
    show_reading(answer.report.model_dump(mode="json"), stderr=as_json)
    for report in answer.input_reports:
        show_file_reading(report.model_dump(mode="json"), stderr=as_json)
    if as_json:
        typer.echo(answer.result.model_dump_json())
    else:
        show_result(answer.result.model_dump(mode="json"))
