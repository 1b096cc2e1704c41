"""Makes a Python function a model of heliobench. It needs pandas.

    import heliobench
    from sklearn.linear_model import Ridge

    heliobench.serve(lambda x, y, params, seed: Ridge(**params).fit(x, y))

heliobench puts this module on the path of each command that it starts.
"""

import json
import os
import platform
import random
import sys

import numpy as np
import pandas as pd


def serve(fit, predict=lambda model, x: model.predict(x)):
    """Makes each fit that heliobench asks for, in this one process.

    fit(x, y, params, seed) returns a model, and predict(model, x) returns one number for each row of x.
    x is a DataFrame of the inputs, indexed by station and date, and y is a Series of the target.
    """
    if len(sys.argv) < 5:
        sys.exit(f"Name this program in an experiment file, as in command: [python3, {sys.argv[0]}]")
    paths = sys.argv[-4:]
    while all(paths):
        _fit_once(fit, predict, *paths)
        if "HELIOBENCH_READY" not in os.environ:
            return
        print(os.environ["HELIOBENCH_READY"], file=sys.__stdout__, flush=True)
        paths = [sys.stdin.buffer.readline().decode().rstrip("\r\n") for _ in range(4)]


def _read(path):
    # An id such as 05906 or NA is text.
    text = {"station": str, "date": str}
    table = pd.read_csv(path, dtype=text, keep_default_na=False, float_precision="round_trip")
    return table.set_index(["station", "date"]).astype(float)


def _seed(seed):
    """A fit must not depend on those that this process made before it."""
    random.seed(seed)
    np.random.seed(seed)
    if "torch" in sys.modules:
        sys.modules["torch"].manual_seed(seed)


def _fit_once(fit, predict, train_path, test_path, out_path, settings_path):
    with open(settings_path, encoding="utf-8") as file:
        settings = json.load(file)
    x, test = _read(train_path), _read(test_path)
    rows, y = test.index, x.pop("radiation")
    _seed(settings["seed"])
    model = fit(x, y, settings["params"], settings["seed"])
    estimated = np.asarray(predict(model, test), dtype=float).ravel()
    if len(estimated) != len(rows):
        raise ValueError(f"predict returned {len(estimated)} numbers for {len(rows)} rows")
    pd.DataFrame({"estimated": estimated}, index=rows).to_csv(out_path, na_rep="NaN")
    with open(os.path.join(os.path.dirname(out_path), "versions.txt"), "w", encoding="utf-8") as file:
        file.write(_versions())


def _versions():
    """Python, and the packages from which the script imports."""
    used = vars(sys.modules["__main__"]).values()
    origins = (one.__name__ if isinstance(one, type(sys)) else getattr(one, "__module__", None) for one in used)
    names = sorted({origin.split(".")[0] for origin in origins if isinstance(origin, str)})
    own = getattr(sys, "stdlib_module_names", ())
    found = [(name, getattr(sys.modules.get(name), "__version__", None)) for name in names if name not in own]
    return ", ".join(f"{name} {version}" for name, version in [("Python", platform.python_version()), *found] if version)
