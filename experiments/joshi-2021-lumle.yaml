# Joshi et al. (2021), Journal of Nepal Physical Society 7(2), doi:10.3126/jnphysoc.v7i2.38621: nine formulas on days.
# We do not have the record of Lumle, so this runs on Swiss stations, which it downloads:
#   heliobench reproduce joshi-2021-lumle
# For Lumle, replace `data` with { files: [lumle.csv], latitude: 28.3 } and remove report.station.
# The file needs radiation, sunshine, tmax, tmin, rh and rain for 2018-2020.
version: 1
name: joshi-2021-lumle
description: The protocol of Joshi et al. 2021 (Lumle), carried out on Swiss stations
data:
  files: [switzerland.csv]
  stations: stations.csv
  credit: MeteoSwiss (CC BY 4.0)
  fetch: # where the file above is missing
    {
      service: meteoswiss,
      from: 2018,
      to: 2020,
      stations: [BAS, BER, GVE, LUG, LUZ, NEU, OTL, PAY, RAG, SIO, SMA, STG],
    }
split:
  - { name: three-years, kind: in-sample, years: 2018-2020 } # as in the study
  - { name: held-out, train: 2018-2019, test: 2020 } # a test that the study does not make
models:
  - { label: M-1, model: angstrom-prescott }
  - { label: M-2, model: garcia }
  - { label: M-3, model: swartman-ogunlade }
  - { label: M-4, model: joshi-4 }
  - { label: M-5, model: joshi-5 }
  - { label: M-6, model: olomiyesan-oyedum }
  - { label: M-7, model: abdalla }
  - { label: M-8, model: joshi-8 }
  - { label: M-9, model: joshi-9 }
  # The published coefficients, applied as they are: do they travel?
  - { label: M-1 of Lumle, model: angstrom-prescott, coefficients: { a: 0.27, b: 0.526 } }
  - { label: M-9 of Lumle, model: joshi-9, coefficients: { a: 0.003, b: 0.523, c: 0.118, d: 0.0023 } }
report:
  station: BAS
  sections: [study, coefficients, climate]
  scores: [mbe, rmse, mpe, r2]
  claims:
    - { text: M-9 has the least RMSE, split: three-years, best: M-9 }
    - { text: M-9 has the greatest R², split: three-years, score: r2, best: M-9 }
    - text: M-2, without sunshine, has the greatest RMSE
      split: three-years
      among: [M-1, M-2, M-3, M-4, M-5, M-6, M-7, M-8, M-9]
      worst: M-2
    - { text: M-9 also wins on a year that it has not seen, split: held-out, best: M-9 }
    - text: With the coefficients of Lumle, M-9 beats M-1 elsewhere too
      split: three-years
      among: [M-1 of Lumle, M-9 of Lumle]
      best: M-9 of Lumle
  published:
    - title: Table 2, coefficients and scores at Lumle
      beside: coefficients-three-years
      columns: [Model, a, b, c, d, MBE, RMSE, MPE (%), R²]
      rows:
        - [M-1, 0.27, 0.526, null, null, 0.017, 1.352, 0.831, 0.904]
        - [M-2, 0.083, 0.621, null, null, -0.014, 2.596, 2.733, 0.645]
        - [M-3, 0.157, 0.56, 0.001, null, 0.02, 1.337, 0.817, 0.906]
        - [M-4, 0.253, 0.51, 0.003, null, 0.023, 1.352, 0.814, 0.904]
        - [M-5, 0.246, 0.534, 0.001, null, 0.042, 1.35, 0.821, 0.904]
        - [M-6, 0.247, 0.495, 0.055, null, 0.003, 1.342, 0.805, 0.905]
        - [M-7, 0.153, 0.561, 0.001, 0.001, 0.037, 1.338, 0.812, 0.906]
        - [M-8, 0.046, 0.542, 0.007, 0.002, 0.038, 1.323, 0.77, 0.908]
        - [M-9, 0.003, 0.523, 0.118, 0.002, -0.006, 1.297, 0.75, 0.912]
    - title: annual radiation at Lumle
      beside: climate-years
      columns: [Mean (MJ/m²/day), Mean (kWh/m²/day), Total (MJ/m²)]
      rows: [[15.55, 4.32, 5676.85]]
