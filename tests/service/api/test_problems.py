import pytest


@pytest.mark.parametrize(
    ("query", "status", "words"),
    [
        ("return-values?treshold_m=5", 422, "Did you mean threshold_m?"),
        ("revisions?limt=5", 422, "Did you mean limit?"),
        ("return-values?threshold_m=5&threshold_m=6", 422, "given twice"),
        ("return-values?threshold_m=nan", 422, "threshold_m"),
        ("return-values?return_periods=10,x", 422, "return_periods"),
        ("return-values?return_periods=-1", 422, "return_periods"),
        ("summary?start=2001&end=2000", 422, "earlier than end"),
        ("summary?start=yesterday", 422, "ISO 8601"),
        ("summary?start=2100", 422, "Widen start and end"),
        ("summary?component=swell", 422, "hs_swell"),
        ("summary?revision=7", 404, "newest is 1"),
        ("nothing", 404, "/docs"),
    ],
)
def test_a_bad_request_is_a_problem_that_says_what_to_change(client, synthetic, query, status, words):
    answer = client.get(f"{synthetic.url}/{query}")
    assert (answer.status_code, answer.json()["status"]) == (status, status)
    assert answer.headers["content-type"] == "application/problem+json"
    assert words in answer.json()["detail"]
