# Limbu et al. (2023), The Himalayan Physics 10(1): Ångström-Prescott against Tiwari-Sangeeta, on monthly means.
# The record of Biratnagar is not public, so this runs on Swiss stations, which it downloads:
#   heliobench reproduce limbu-2023-biratnagar
# For Biratnagar, replace `data` with { files: [biratnagar.csv], latitude: 26.48, altitude: 72 } and remove
# report.station. The file needs radiation and sunshine for 2014 and 2015.
version: 1
name: limbu-2023-biratnagar
description: The protocol of Limbu et al. 2023 (Biratnagar), carried out on Swiss stations
data:
  files: [switzerland.csv]
  stations: stations.csv
  credit: MeteoSwiss (CC BY 4.0)
  fetch: # where the file above is missing
    {
      service: meteoswiss,
      from: 2014,
      to: 2015,
      stations: [BAS, BER, GVE, LUG, LUZ, NEU, OTL, PAY, RAG, SIO, SMA, STG],
    }
resolution: monthly
split:
  - { name: next-year, train: 2014, test: 2015 } # fit one year, apply it to the next
  - { name: first-year, kind: in-sample, years: 2014 }
  - { name: both-years, kind: in-sample, years: 2014-2015 } # the study's tables cover both
models:
  - angstrom-prescott
  - tiwari-sangeeta # It fits nothing; the table of coefficients has the means of its a and b.
report:
  station: BAS
  sections: [study, coefficients, climate]
  scores: [mbe, mpe, rmse]
  trend_degree: 6
  seasons: { winter: [12, 1, 2], spring: [3, 4, 5], summer: [6, 7, 8], autumn: [9, 10, 11] }
  claims:
    - { text: Ångström-Prescott has the lesser RMSE, split: both-years, best: angstrom-prescott }
    - { text: Ångström-Prescott has the lesser bias, split: both-years, score: mbe, best: angstrom-prescott }
    - { text: Its coefficients carry over to the next year and still win, split: next-year, best: angstrom-prescott }
    - { text: "Spring is the brightest season, as the monsoon dims the summer", brightest_season: spring }
  published:
    - title: Table 1, coefficients at Biratnagar (the second row is not what its own formula gives)
      beside: coefficients-both-years
      columns: [Model, a, b]
      rows: [[Ångström-Prescott, 0.25, 0.23], [Tiwari-Sangeeta, 0.13, 0.24]]
    - title: Table 2, errors at Biratnagar
      beside: ranking-both-years
      columns: [Model, MBE, MPE (%), RMSE]
      rows: [[Ångström-Prescott, -0.05, 0.093, 0.3], [Tiwari-Sangeeta, 8.25, 25.74, 11.23]]
    - title: the values of Figure 2, each year at Biratnagar
      beside: climate-years
      columns: [Year, Mean (MJ/m²/day), R², p]
      rows: [["2014", 11.36, 0.92, 0.012], ["2015", 12.48, 0.85, 0.05]]
    - title: the values of Figure 3, the seasons at Biratnagar
      beside: climate-seasons
      columns: [Season, Radiation 2014, Radiation 2015, Sunshine (h)]
      rows:
        - [winter, 9.67, 10.58, 5.91]
        - [spring, 13.56, 14.83, 8.46]
        - [summer, 10.32, 11.67, 6.31]
        - [autumn, 11.92, 12.99, 6.88]
