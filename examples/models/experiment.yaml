# The example models, on simulated data. Remove those whose packages you lack, then: heliobench run experiment.yaml
name: outside-models
data:
  files: [../simulated-station.csv]
  latitude: 47.5
plugins: [./kernel-mean.ts]
models:
  - angstrom-prescott
  - gradient-boosting
  - kernel-mean
  - label: xgboost
    command: [python3, with_xgboost.py]
    target: clearness
    params: { max_depth: 3, learning_rate: 0.1, subsample: 0.8, min_child_weight: 5 }
    tune: { n_estimators: [30, 60, 120] }
  - label: lightgbm
    command: [python3, with_lightgbm.py]
    target: clearness
    params: { num_leaves: 8, learning_rate: 0.1, bagging_fraction: 0.8, bagging_freq: 1, min_data_in_leaf: 5 }
    tune: { num_iterations: [30, 60, 120] }
  - label: scikit-learn splines
    command: [python3, with_sklearn.py]
    target: clearness
    tune: { alpha: [0.1, 1, 10] }
  - label: pytorch lstm
    command: [python3, with_lstm.py]
    target: clearness
    tune: { steps: [150, 400] }
  - label: R projection pursuit
    command: [Rscript, with_ppr.R]
    target: clearness
    tune: { terms: [1, 2, 3] }
