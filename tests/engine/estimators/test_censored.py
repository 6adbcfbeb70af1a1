import numpy as np
import pytest
from scipy import stats

from engine.estimators.censored import censored_weibull


def test_the_censored_weibull_fit_is_scipys():
    hours = 30 * np.random.default_rng(0).weibull(0.8, 200)
    seen = hours < 60
    hours = np.minimum(hours, 60)
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(hours, ~seen), floc=0)
    law = censored_weibull(hours + 5, seen, 5)
    assert (law.shape, law.scale) == pytest.approx((shape, scale), rel=1e-3)
