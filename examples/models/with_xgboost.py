"""Boosted trees from XGBoost."""

import heliobench
from xgboost import XGBRegressor


def fit(x, y, params, seed):
    return XGBRegressor(random_state=seed, **params).fit(x, y)


heliobench.serve(fit)
