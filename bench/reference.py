"""The same experiments with pandas and the libraries of environment.yml, as a careful user would write them.

Usage: reference.py EXPERIMENT.yaml OUT_DIR PEER. It writes the files that `heliobench run --no-report` writes.
In run.json, `seconds` is the time of fitting and estimating alone, without imports, reading and writing.
"""
import json
import os
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

PEER = sys.argv[3]


def load(experiment, folder):
    source = experiment["data"]
    stations = pd.read_csv(folder / source["stations"], dtype={"station": str})
    data = pd.concat(pd.read_csv(folder / name, dtype={"station": str}) for name in source["files"])
    data = data.merge(stations, on="station")
    dates = pd.to_datetime(data.date, format="%Y-%m-%d").dt
    doy, phi = dates.dayofyear.to_numpy(), np.radians(data.latitude.to_numpy())
    delta = np.radians(23.45) * np.sin(2 * np.pi * (284 + doy) / 365)
    omega = np.arccos(np.clip(-np.tan(phi) * np.tan(delta), -1, 1))
    height = np.cos(phi) * np.cos(delta) * np.sin(omega) + omega * np.sin(phi) * np.sin(delta)
    data["h0"] = 86400 / np.pi * 1367e-6 * (1 + 0.033 * np.cos(2 * np.pi * doy / 365)) * height
    data["daylength"] = 24 * omega / np.pi
    data["year"], data["month"], data["phi"] = dates.year, dates.month, phi
    data["sunshine"] = data.get("sunshine", np.nan)
    data["s"], data["dt"], data["doy"] = data.sunshine / data.daylength, data.tmax - data.tmin, doy
    data["tmean"] = data.tmean.fillna((data.tmax + data.tmin) / 2)
    return data, stations[stations.station.isin(data.station.unique())]


def in_years(data, years):
    first, _, last = str(years).partition("-")
    return data[data.year.between(int(first), int(last or first)) & data.radiation.notna()]


class Elm:
    """The neurons are float32, in blocks of rows that stay in the cache. The blocks add up in float64."""

    BLOCK = 2048

    def __init__(self, hidden, ridge):
        self.hidden, self.ridge = hidden, ridge

    def blocks(self, x):
        x = np.column_stack([(x - self.mean) / self.deviation, np.ones(len(x))]).astype(np.float32)
        for first in range(0, len(x), self.BLOCK):
            # tanh is the sigmoid, scaled and shifted, and takes one pass.
            h = x[first : first + self.BLOCK] @ self.weights
            np.tanh(h, out=h)
            h[:, -1] = 1
            yield slice(first, first + self.BLOCK), h

    def fit(self, x, y):
        self.mean, self.deviation, random, size = x.mean(axis=0), x.std(axis=0), np.random.default_rng(1), self.hidden + 1
        weights = random.uniform(-1, 1, (x.shape[1] + 1, size))
        weights[:-1] *= np.sqrt(3 / x.shape[1])
        self.weights, y = (weights / 2).astype(np.float32), y.astype(np.float32)
        gram, moments = 4 * self.ridge * np.eye(size), np.zeros(size)
        for rows, h in self.blocks(x):
            gram += h.T @ h
            moments += y[rows] @ h
        self.beta = np.linalg.solve(gram, moments).astype(np.float32)
        return self

    def predict(self, x):
        return np.concatenate([h @ self.beta for _, h in self.blocks(x)])


class LeastSquares:
    def fit(self, x, y):
        self.beta = np.linalg.lstsq(np.column_stack([x, np.ones(len(x))]), y, rcond=None)[0]
        return self

    def predict(self, x):
        return x @ self.beta[:-1] + self.beta[-1]


def booster(params):
    trees, rate, leaves, min_leaf = params["trees"], params.get("learning_rate", 0.1), params.get("max_leaves", 31), params.get("min_leaf", 20)
    if PEER == "LightGBM":
        from lightgbm import LGBMRegressor

        return LGBMRegressor(n_estimators=trees, learning_rate=rate, num_leaves=leaves, min_child_samples=min_leaf, n_jobs=os.cpu_count(), verbose=-1)
    from xgboost import XGBRegressor

    return XGBRegressor(n_estimators=trees, learning_rate=rate, grow_policy="lossguide", max_depth=0, max_leaves=leaves, min_child_weight=min_leaf, reg_lambda=0)


def estimator(name, params):
    """Imports only what the job needs, as the import is part of the whole process's time."""
    if name == "gradient-boosting":
        return booster(params)
    if PEER == "scikit-learn-intelex":
        from sklearnex import patch_sklearn

        patch_sklearn(verbose=False)
    if name == "random-forest":
        from sklearn.ensemble import RandomForestRegressor

        return RandomForestRegressor(params["trees"], min_samples_leaf=params["min_leaf"], max_features=params["features"], n_jobs=-1, random_state=1)
    if name == "knn":
        from sklearn.neighbors import KNeighborsRegressor

        return KNeighborsRegressor(params["k"], n_jobs=-1)
    from sklearn.svm import SVR, NuSVR

    named = {"C" if key == "cost" else key: "poly" if value == "polynomial" else value for key, value in params.items()}
    return (SVR if name == "epsilon-svr" else NuSVR)(**named)


def grid_key(name):
    return "learn__" + ("C" if name == "cost" else name)


def learner(entry):
    if entry["model"] == "elm":
        return Elm(**entry["params"])
    if entry["model"] == "linear":
        return LeastSquares()
    model = estimator(entry["model"], entry.get("params", {}))
    if entry["model"] in ("gradient-boosting", "random-forest"):
        return model
    from sklearn.pipeline import Pipeline
    from sklearn.preprocessing import StandardScaler

    model = Pipeline([("scale", StandardScaler()), ("learn", model)])
    if "tune" not in entry:
        return model
    from sklearn.model_selection import GridSearchCV, LeaveOneGroupOut

    grid = {grid_key(name): values for name, values in entry["tune"].items()}
    return GridSearchCV(model, grid, scoring="neg_root_mean_squared_error", cv=LeaveOneGroupOut(), n_jobs=-1)


def learner_job(entry, train, test):
    """Gathers the rows, and returns the function that fits and estimates."""
    train, complete = train.dropna(subset=entry["inputs"]), test[entry["inputs"]].notna().all(axis=1).to_numpy()
    x, y, x_test = train[entry["inputs"]].to_numpy(), train.radiation.to_numpy(), test[entry["inputs"]].to_numpy()[complete]
    model, tuned = learner(entry), entry.get("tune", {})

    def work():
        model.fit(x, y, **(dict(groups=train.year) if tuned else {}))
        estimates = np.full(len(test), np.nan)
        estimates[complete] = model.predict(x_test)
        return estimates, {name: model.best_params_[grid_key(name)] for name in tuned}

    return work


def scores(measured, estimated):
    error, n = estimated - measured, len(measured)
    mbe, rmse, r = error.mean(), np.sqrt((error**2).mean()), np.corrcoef(measured, estimated)[0, 1]
    mpe = 100 * (error[measured > 0] / measured[measured > 0]).mean()
    t = np.sqrt((n - 1) * mbe**2 / (rmse**2 - mbe**2))
    return n, mbe, rmse, np.abs(error).mean(), mpe, r, r**2, 1 - rmse**2 / measured.var(), t


def main(path, out):
    experiment = yaml.safe_load(path.read_text())
    data, stations = load(experiment, path.parent)
    train, test = (in_years(data, experiment["split"][side]) for side in ("train", "test"))
    [entry] = experiment["models"]
    work = learner_job(entry, train, test)
    start = time.perf_counter()
    estimates, chosen = work()
    seconds = time.perf_counter() - start
    test, label = test[np.isfinite(estimates)], entry["model"]
    measured, groups = test.radiation.to_numpy(), {**test.groupby("station").indices, "ALL": slice(None)}
    estimated = np.clip(estimates[np.isfinite(estimates)], 0, test.h0.to_numpy())
    metrics = [(label, "test", station, *scores(measured[rows], estimated[rows])) for station, rows in groups.items()]
    columns = dict(station=test.station, date=test.date, measured=measured, estimated=estimated, h0=test.h0)

    out.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(metrics, columns="model split station n mbe rmse mae mpe r r2 nse t".split()).to_csv(out / "metrics.csv", index=False)
    pd.DataFrame(dict(model=label, split="test", fold=1, **columns)).to_csv(out / "predictions.csv", index=False)
    stations.to_csv(out / "stations.csv", index=False)
    climate = "radiation sunshine tmax tmin dt rh rain h0 daylength".split()
    data.groupby(["station", "year", "month"])[climate].mean().to_csv(out / "climate.csv")
    (out / "run.json").write_text(json.dumps({"experiment": experiment, "seconds": seconds, "fits": [{"search": chosen and {"chosen": chosen}}]}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
