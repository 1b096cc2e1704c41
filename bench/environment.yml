# The peers of `npm run bench -- peers`. Make it with: micromamba create -y -p ../peers -f bench/environment.yml
channels: [conda-forge]
dependencies:
  - python=3.12
  - numpy=2.5.4
  - pandas=3.0.6
  - scikit-learn=1.9.1
  - scikit-learn-intelex=2025.11.0
  - lightgbm=4.7.0
  - xgboost=3.4.2
  - pyyaml
