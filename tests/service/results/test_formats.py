from xml.etree import ElementTree


def test_a_seasons_name_stays_text_in_csv_and_svg(synthetic):
    season = "=<b>$x$:1-3"
    assert (
        synthetic.get("return-values/seasonal", seasons=season, format="csv")
        .text.splitlines()[1]
        .startswith("'=<b>$x$,")
    )
    assert (
        "=<b>$x$"
        in ElementTree.fromstring(
            synthetic.get("return-values/seasonal", seasons=season, format="svg").content
        ).itertext()
    )
