# The protocol of ../bolat-sahin-turkey.yaml with the study's own six inputs. The US Climate Reference Network
# measures the land surface temperature (lst) beside radiation. Its files are downloaded:
#   heliobench reproduce bolat-sahin-usa
version: 1
name: bolat-sahin-usa
description: The protocol of Bolat & Şahin (Turkey), carried out with its own inputs on the US Climate Reference Network
data:
  files: [usa.csv.gz]
  stations: stations.csv
  credit: NOAA U.S. Climate Reference Network
  fetch: { service: uscrn, from: 2016, to: 2018, stations: all } # where the file above is missing
resolution: monthly
split: { train: 2016-2017, test: 2018 } # two years and one, as in the study
scope: pooled
models: # Each search uses only the two training years.
  - label: ELM
    model: elm
    inputs: &inputs [month, altitude, latitude, longitude, vpd, lst]
    tune: { hidden: [25, 50, 100, 200], ridge: { from: 0.0001, to: 1, factor: 10 } }
  - label: SVR
    model: epsilon-svr
    inputs: *inputs
    tune: { cost: &costs [1, 10, 100, 1000], gamma: &gammas [0.03, 0.1, 0.3], epsilon: [0.1, 0.5] }
  - { label: Nu-SVR, model: nu-svr, inputs: *inputs, tune: { cost: *costs, gamma: *gammas, nu: [0.3, 0.6] } }
  - { label: k-NN, model: knn, inputs: *inputs, tune: { k: { from: 1, to: 20 } } }
  - { label: LR, model: linear, inputs: *inputs }
report:
  sections: [stations]
  scores: [mbe, rmse, r]
  station_model: Nu-SVR # the model of the study's table of stations
