import pytest

from service.calculators import CALCULATORS
from tests.builders import required_examples
from tests.calculators import Calculator


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"counts": [[1, 2]]}, "6 rows with 2 numbers"),
        ({"counts": [[0, 0]] * 6}, "Every count is zero"),
        ({"counts": [[0.5, 0.1]] * 6}, "total_count"),
        ({"counts": [[9, 9]] * 2 + [[0, 0]] * 4}, "too few classes"),
        ({"period_edges_s": [9, 6, 3]}, "must rise"),
    ],
)
def test_a_faulty_scatter_diagram_is_explained(client, change, words):
    example = required_examples(CALCULATORS["scatter-extremes"])
    assert words in Calculator(client, "scatter-extremes").refusal(**example | change)["detail"]
