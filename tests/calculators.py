"""Calculators, as the tests drive them."""

from tests.stations import answer_of, problem_of


class Calculator:
    """One calculator of a test client. `usual` members go into every request that does not replace them."""

    def __init__(self, client, name, **usual):
        self.client, self.url, self.usual = client, f"/v1/calculators/{name}", usual

    def post(self, form="json", **body):
        return self.client.post(self.url, params={"format": form}, json=self.usual | body)

    def ask(self, **body):
        return answer_of(self.post(**body))

    def refusal(self, **body):
        return problem_of(self.post(**body))
