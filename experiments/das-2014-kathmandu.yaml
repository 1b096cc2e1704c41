# Das, Shakya & Bajracharya (2014), Proceedings of the IOE Graduate Conference: seven formulas on monthly means.
# The record of Kathmandu airport is not public, so this runs on Swiss stations, which it downloads:
#   heliobench reproduce das-2014-kathmandu
# For Kathmandu, replace `data` with { files: [kathmandu.csv], latitude: 27.7 } and remove report.station.
# The file needs radiation, sunshine, tmax, tmin and rh for 2002-2010.
version: 1
name: das-2014-kathmandu
description: The protocol of Das et al. 2014 (Kathmandu), carried out on Swiss stations
data:
  files: [switzerland.csv]
  stations: stations.csv
  credit: MeteoSwiss (CC BY 4.0)
  fetch: # where the file above is missing
    { service: meteoswiss, from: 2002, to: 2010, stations: [BAS, BER, GVE, LUG, LUZ, NEU, OTL, PAY, SIO, SMA, STG] }
resolution: monthly
split: # The study fits and scores on the same months, in three windows.
  - { name: 9-year, kind: in-sample, years: 2002-2010 }
  - { name: 6-year, kind: in-sample, years: [2002-2003, 2005-2008] }
  - { name: 1-year, kind: in-sample, years: 2002 }
models: # Models 4, 5 and 7 are reconstructed; see docs/models.md.
  - { label: 1 linear, model: angstrom-prescott }
  - { label: 2 quadratic, model: ogelman }
  - { label: 3 logarithmic, model: ampratwum-dorvlo }
  - { label: 4 exponential, model: almorox-hontoria }
  - { label: 5 Abdalla, model: abdalla-tmax }
  - { label: 6 Hargreaves, model: hargreaves }
  - { label: 7 Iqbal, model: adhikari }
report:
  station: BAS
  sections: [study, coefficients, bias, scores]
  scores: [rmse, mbe, mpe, r, t]
  claims:
    - { text: Model 7 has the least RMSE over nine years, split: 9-year, best: 7 Iqbal }
    - { text: Model 7 has the least bias over nine years, split: 9-year, score: mbe, best: 7 Iqbal }
    - { text: Model 5 has the least RMSE over six years, split: 6-year, best: 5 Abdalla }
    - { text: Model 7 has the least RMSE over one year, split: 1-year, best: 7 Iqbal }
    - { text: "Model 6, without sunshine, has the greatest RMSE", split: 9-year, worst: 6 Hargreaves }
  published: # An empty cell is not legible in our copy.
    - title: Table 3, nine years at Kathmandu
      beside: ranking-9-year
      columns: &scores [Model, RMSE, MBE, MPE (%), r, t]
      rows:
        - ["1", 3.1995, 0.1164, 11.7608, 0.3387, 0.3765]
        - ["2", 3.1933, 0.1156, 11.7613, 0.3381, 0.3749]
        - ["3", 3.2239, null, 11.867, 0.3348, 0.4148]
        - ["4", 3.1941, 0.1152, 11.7497, 0.3391, 0.3735]
        - ["5", 3.1283, 0.023, 11.2542, 0.3306, 0.076]
        - ["6", 3.3339, 0.1726, 13.3703, 0.2708, 0.5362]
        - ["7", 3.1263, 0.0205, 11.1326, 0.3318, 0.0677]
    - title: Table 4, six years at Kathmandu, to four decimals
      beside: ranking-6-year
      columns: *scores
      rows:
        - ["1", 3.2761, 0.1176, 8.8988, 0.3574, 0.3025]
        - ["2", 3.276, 0.1175, 8.9838, 0.3516, 0.3024]
        - ["3", 3.3008, 0.1323, 8.9707, 0.3555, 0.3381]
        - ["4", 3.2734, 0.1163, 8.9259, 0.3553, 0.2995]
        - ["5", 3.2098, 0.0515, 8.7447, 0.3517, 0.1353]
        - ["6", 3.3953, 0.1411, 10.0043, 0.2962, 0.3504]
        - ["7", 3.2102, 0.012, 8.8789, 0.3374, 0.0314]
    - title: Table 5, one year at Kathmandu, to four decimals
      beside: ranking-1-year
      columns: *scores
      rows:
        - ["1", 0.5203, 0.029, 0.2409, 0.9525, 0.185]
        - ["2", 0.5182, 0.0291, 0.2455, 0.9526, 0.1868]
        - ["3", 0.6303, 0.0375, 0.2481, 0.9385, 0.1979]
        - ["4", 0.5192, 0.0312, 0.2777, 0.9515, 0.1997]
        - ["5", 0.4806, 0.0208, 0.2403, 0.9562, 0.144]
        - ["6", 1.006, 0.0626, 0.8193, 0.8233, 0.2066]
        - ["7", 0.3658, -0.0099, 0.1413, 0.976, 0.0902]
    - title: Table 6, models 1 and 7 at Kathmandu, which the study quotes from Adhikari et al. 2013
      beside: coefficients-9-year
      columns: [Model, a, b, c, d, RMSE, MBE, MPE (%), r]
      rows:
        - ["1", null, null, null, null, 4.15, -2.32, 11.52, 0.44]
        - ["7", -0.0001, 0.324, -0.09, 0.08, 1.197, 0.866, 0.34, 0.93]
