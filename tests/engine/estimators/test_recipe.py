import numpy as np
import pytest
from scipy import optimize, stats

from engine.estimators.recipe import Recipe
from tests.builders import quantiles

TRUTHS = {
    "gpd": stats.genpareto(-0.1, 4, 1.5),
    "exponential": stats.expon(4, 1.5),
    "weibull": stats.weibull_min(1.3, 4, 1.5),
    "gumbel": stats.gumbel_r(6, 1),
    "frechet": stats.genextreme(-0.15, 6, 1),
    "gev": stats.genextreme(0.15, 6, 1),
    "lognormal": stats.lognorm(0.2, 0, 6),
}


@pytest.mark.parametrize("estimator", ["mle", "least_squares", "moments", "l_moments"])
@pytest.mark.parametrize("name", TRUTHS)
def test_every_estimator_recovers_its_own_law_singly_and_in_a_batch(name, estimator):
    recipe = Recipe(name, estimator, threshold=4)
    sample = quantiles(TRUTHS[name], 5000)
    level = recipe(sample).single().isf(0.002)
    assert level == pytest.approx(TRUTHS[name].isf(0.002), rel=0.02)
    assert recipe(np.array([sample + 1, sample])).isf(0.002)[1] == pytest.approx(level)


@pytest.mark.parametrize(
    ("name", "fixed"), [("weibull", {"floc": 4}), ("gumbel", {}), ("gev", {}), ("lognormal", {"floc": 0})]
)
def test_maximum_likelihood_is_at_least_as_likely_as_scipys(name, fixed):
    sample = np.sort(TRUTHS[name].rvs(40, random_state=3))
    family = TRUTHS[name].dist
    theirs = -family.nnlf(family.fit(sample, **fixed), sample)
    assert theirs - 1e-6 <= Recipe(name, "mle", 4)(sample).single().logpdf(sample).sum() <= theirs + 1e-3


def test_the_gevs_profile_bounds_are_where_the_brute_force_deviance_is_critical():
    sample = np.sort(TRUTHS["gev"].rvs(30, random_state=3))
    recipe = Recipe("gev", "mle")
    law = recipe(sample).single()
    for [bound] in recipe.profile(law, sample, 0.95).bounds(np.array([0.01])):

        def cost(free, bound=bound):
            return stats.genextreme.nnlf(
                (free[0], bound - free[1] * stats.genextreme.isf(0.01, free[0]), free[1]), sample
            )

        least = min(optimize.minimize(cost, [c, 1], method="Nelder-Mead").fun for c in (-0.2, 0.2))
        assert 2 * (least + law.logpdf(sample).sum()) == pytest.approx(3.841, abs=0.08)


def test_weibull_least_squares_follows_godas_plotting_rule():
    rank, root = np.arange(40, 0, -1), np.sqrt(1.4)
    sample = 3 + 2 * (-np.log((rank - 0.20 - 0.27 / root) / (40 + 0.20 + 0.23 / root))) ** (1 / 1.4)
    fitted = Recipe("weibull", "least_squares", 2)(sample).single()
    assert fitted.parameters == pytest.approx({"location": 3, "scale": 2, "shape": 1.4})
