# Do learners beat the sunshine formulas? Daily values at twelve stations of MeteoSwiss.
# Run it, and check it against our scores: heliobench reproduce empirical-vs-ml-switzerland
version: 1
name: empirical-vs-ml-switzerland
description: Sunshine formulas against machine learning at twelve Swiss stations
data:
  fetch:
    service: meteoswiss
    from: 2016
    to: 2018
    stations: [BAS, BER, GVE, LUG, LUZ, NEU, OTL, PAY, RAG, SIO, SMA, STG]
split:
  - { name: years, train: 2016-2017, test: 2018 } # a fit for each station
  # One fit for all, tested at every third station of the list, which it has not seen.
  - { name: stations, train: 2016-2017, test: 2018, test_stations: [GVE, NEU, RAG, STG] }
models:
  # From sunshine alone.
  - angstrom-prescott
  - ogelman
  - bahel
  - almorox-hontoria
  - elagib-mansell-power
  # With temperature or humidity too.
  - abdalla
  - chen-hybrid
  - joshi-9
  # Each learner runs once for each input set below, and is tuned on the training years.
  - linear
  - knn
  - elm
  - epsilon-svr
  - nu-svr
  - gradient-boosting
  - auto
input_sets:
  sunshine: [sunshine] # what the first five formulas know
  all: [sunshine, tmax, tmin, tmean, rain, rh]
