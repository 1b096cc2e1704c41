# Do learners beat the temperature formulas? Daily values at 25 stations of the US Climate Reference Network.
# Run it, and check it against our scores: heliobench reproduce empirical-vs-ml-usa
version: 1
name: empirical-vs-ml-usa
description: Temperature formulas against machine learning at 25 US stations, from Alaska to Florida
data:
  # The rule: 108 mainland stations have radiation, temperatures, humidity and rain on 330 days of each year. Sort them
  # by latitude into twelve equal bands, take the driest and the wettest of each in 2016-2017, and add the southernmost.
  fetch:
    service: uscrn
    from: 2016
    to: 2018
    stations:
      [
        "27516",
        "25381",
        "94060",
        "04223",
        "04125",
        "54810",
        "04128",
        "04141",
        "04138",
        "54794",
        "94082",
        "54797",
        "53149",
        "03733",
        "53136",
        "63849",
        "53139",
        "63855",
        "03048",
        "53961",
        "53154",
        "63831",
        "22016",
        "53960",
        "92826",
      ]
split:
  - { name: years, train: 2016-2017, test: 2018 } # a fit for each station
  - name: stations # one fit for all, tested at every third station of the list, which it has not seen
    train: 2016-2017
    test: 2018
    test_stations: ["94060", "54810", "04138", "54797", "53136", "63855", "53154", "53960"]
models:
  # From tmax and tmin alone.
  - hargreaves
  - hargreaves-samani
  - bristow-campbell
  - donatelli-campbell
  - goodin
  - chen-temperature
  # With rain or humidity too.
  - de-jong-stewart
  - liu-scott
  - antonanzas-torres
  # Each learner runs once for each input set below, and is tuned on the training years.
  - linear
  - knn
  - elm
  - epsilon-svr
  - nu-svr
  - gradient-boosting
  - auto
input_sets:
  temperature: [tmax, tmin] # what the first six formulas know
  all: [tmax, tmin, tmean, rain, rh, lst]
