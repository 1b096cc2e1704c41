"""A scikit-learn pipeline: ridge regression on splines of the inputs, and on their products."""

import heliobench
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline, make_union
from sklearn.preprocessing import PolynomialFeatures, SplineTransformer, StandardScaler


def fit(x, y, params, seed):
    terms = make_union(SplineTransformer(), PolynomialFeatures(interaction_only=True))
    return make_pipeline(StandardScaler(), terms, Ridge(**params)).fit(x, y)


heliobench.serve(fit)
