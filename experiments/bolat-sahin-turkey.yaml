# Bolat & Şahin, Siirt University: five learners on monthly means, pooled over 53 Turkish stations.
# Those records are not public, so this runs on Swiss and Dutch stations, which it downloads:
#   heliobench reproduce bolat-sahin-turkey
# For Turkey, name your file and its stations under `data`, put lst in place of tmean under `inputs`, train on
# 2000-2001, test on 2002, and remove report.station. The file needs radiation, lst and vpd.
version: 1
name: bolat-sahin-turkey
description: >-
  The protocol of Bolat & Şahin (Turkey), carried out on Swiss and Dutch stations. Mean air temperature (tmean)
  stands in for the study's land surface temperature (lst), which these stations do not measure
data:
  files: [switzerland.csv, netherlands.csv]
  stations: stations.csv
  credit: [MeteoSwiss (CC BY 4.0), KNMI]
  fetch: # where the files above are missing
    - {
        service: meteoswiss,
        from: 2016,
        to: 2018,
        stations: [BAS, BER, GVE, LUG, LUZ, NEU, OTL, PAY, RAG, SIO, SMA, STG],
      }
    - {
        service: knmi,
        from: 2016,
        to: 2018,
        stations: [249, 251, 257, 260, 269, 273, 277, 278, 279, 283, 286, 348, 356],
      }
resolution: monthly
split: { train: 2016-2017, test: 2018 }
scope: pooled
models: # Each search runs on the two training years alone.
  - label: ELM
    model: elm
    inputs: &inputs [month, altitude, latitude, longitude, vpd, tmean]
    tune: { hidden: [25, 50, 100, 200], ridge: { from: 0.0001, to: 1, factor: 10 } }
  - label: SVR
    model: epsilon-svr
    inputs: *inputs
    tune: { cost: &costs [1, 10, 100, 1000], gamma: &gammas [0.03, 0.1, 0.3], epsilon: [0.1, 0.5] }
  - { label: Nu-SVR, model: nu-svr, inputs: *inputs, tune: { cost: *costs, gamma: *gammas, nu: [0.3, 0.6] } }
  - { label: k-NN, model: knn, inputs: *inputs, tune: { k: { from: 1, to: 20 } } } # the study has k = 10
  - { label: LR, model: linear, inputs: *inputs }
report:
  station: BAS
  sections: [study, stations]
  scores: [mbe, rmse, r]
  station_model: Nu-SVR # the model of the study's table of stations
  claims:
    - { text: Nu-SVR has the least RMSE, best: Nu-SVR }
    - { text: Nu-SVR has the greatest r, score: r, best: Nu-SVR }
    - { text: Linear regression has the greatest RMSE, worst: LR }
    - { text: SVR has the least bias, score: mbe, best: SVR }
    - { text: ELM beats k-NN, among: [ELM, k-NN], best: ELM }
  published:
    - title: Table 1, the five methods in Turkey
      beside: ranking
      columns: [Model, MBE, RMSE, r]
      rows:
        - [ELM, -0.264, 1.7746, 0.9612]
        - [SVR, -0.0043, 1.9599, 0.9515]
        - [k-NN, 0.145, 2.4546, 0.925]
        - [LR, 0.1588, 5.2533, 0.7243]
        - [Nu-SVR, -0.2652, 1.4972, 0.9728]
    - title: from Table 2, Nu-SVR at the four stations of 53 that the study singles out
      beside: stations
      columns: [Station, MBE, RMSE, r]
      rows:
        - [Kars (least RMSE), -0.3083, 0.5266, 0.9962]
        - [Isparta (greatest RMSE), 1.7653, 3.1973, 0.8993]
        - [Adıyaman (least bias), 0.007, 0.5777, 0.9945]
        - [Batman (greatest bias), 2.0765, 2.8554, 0.989]
