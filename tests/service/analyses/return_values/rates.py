import numpy as np


def rates(part):
    """Exceedances a year at each height asked for, of a sector, a season or the whole."""
    return np.array([row["exceedances_per_year"] or 0 for row in part["return_periods"]])
