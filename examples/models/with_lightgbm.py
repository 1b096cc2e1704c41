"""Boosted trees from LightGBM."""

import heliobench
import lightgbm


# LightGBM refuses a column name with a comma, such as "mean(dt, 31)", so it is given plain arrays.
def fit(x, y, params, seed):
    return lightgbm.train({"seed": seed, "verbose": -1, **params}, lightgbm.Dataset(x.to_numpy(), y))


def predict(model, x):
    return model.predict(x.to_numpy())


heliobench.serve(fit, predict)
