/**
 * Full references, by the short citation that the report uses. Each was compared with a reference list in another
 * publication or program. A citation that is not here is listed in its short form.
 */
export const REFERENCES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'Adhikari et al. 2013':
      'Adhikari, K. R., Bhattarai, B. K., Gurung, S. (2013). Estimation of global solar radiation for four selected sites in Nepal using sunshine hours, temperature and relative humidity. Journal of Power and Energy Engineering 1, 1–9.',
    'Allen et al. 1998':
      'Allen, R. G., Pereira, L. S., Raes, D., Smith, M. (1998). Crop evapotranspiration: guidelines for computing crop water requirements. Irrigation and Drainage Paper 56. FAO, Rome.',
    'Ångström 1924':
      'Ångström, A. (1924). Solar and terrestrial radiation. Quarterly Journal of the Royal Meteorological Society 50, 121–126.',
    'Annandale et al. 2002':
      'Annandale, J., Jovanovic, N., Benadé, N., Allen, R. (2002). Software for missing data error analysis of Penman-Monteith reference evapotranspiration. Irrigation Science 21, 57–67.',
    'Bahel et al. 1987':
      'Bahel, V., Bakhsh, H., Srinivasan, R. (1987). A correlation for estimation of global solar radiation. Energy 12, 131–135.',
    'Bakirci 2009':
      'Bakirci, K. (2009). Correlations for estimation of daily global solar radiation with hours of bright sunshine in Turkey. Energy 34, 485–501.',
    'Breiman 2001': 'Breiman, L. (2001). Random forests. Machine Learning 45, 5–32.',
    'Breiman et al. 1984':
      'Breiman, L., Friedman, J., Olshen, R., Stone, C. (1984). Classification and Regression Trees. Wadsworth, Belmont.',
    'Bristow & Campbell 1984':
      'Bristow, K. L., Campbell, G. S. (1984). On the relationship between incoming solar radiation and daily maximum and minimum temperature. Agricultural and Forest Meteorology 31, 159–166.',
    'Chen et al. 2004':
      'Chen, R., Ersi, K., Yang, J., Lu, S., Zhao, W. (2004). Validation of five global radiation models with measured daily data in China. Energy Conversion and Management 45, 1759–1769.',
    'Cooper 1969': 'Cooper, P. I. (1969). The absorption of radiation in solar stills. Solar Energy 12, 333–346.',
    'Cover & Hart 1967':
      'Cover, T. M., Hart, P. E. (1967). Nearest neighbor pattern classification. IEEE Transactions on Information Theory 13, 21–27.',
    'Demšar 2006':
      'Demšar, J. (2006). Statistical comparisons of classifiers over multiple data sets. Journal of Machine Learning Research 7, 1–30.',
    'Despotovic et al. 2015':
      'Despotovic, M. et al. (2015). Review and statistical analysis of different global solar radiation sunshine models.',
    'Friedman 2001':
      'Friedman, J. (2001). Greedy function approximation: a gradient boosting machine. The Annals of Statistics 29(5).',
    'Glover & McCulloch 1958':
      'Glover, J., McCulloch, J. (1958). The empirical relation between solar radiation and hours of sunshine. Quarterly Journal of the Royal Meteorological Society 84, 172–175.',
    'Gupta et al. 2009':
      'Gupta, H. V., Kling, H., Yilmaz, K. K., Martinez, G. F. (2009). Decomposition of the mean squared error and NSE performance criteria: implications for improving hydrological modelling. Journal of Hydrology 377, 80–91.',
    'Hargreaves & Samani 1982':
      'Hargreaves, G. H., Samani, Z. A. (1982). Estimating potential evapotranspiration. Journal of the Irrigation and Drainage Division 108, 225–230.',
    'Hargreaves et al. 1985':
      'Hargreaves, G. L., Hargreaves, G. H., Riley, J. P. (1985). Irrigation water requirements for Senegal River basin. Journal of Irrigation and Drainage Engineering 111, 265–275.',
    'Huang et al. 2006':
      'Huang, G.-B., Zhu, Q.-Y., Siew, C.-K. (2006). Extreme learning machine: theory and applications. Neurocomputing 70, 489–501.',
    'Joshi et al. 2021':
      'Joshi, U. et al. (2021). Journal of Nepal Physical Society 7(2). doi:10.3126/jnphysoc.v7i2.38621.',
    'Kaplanis & Kaplani 2007':
      'Kaplanis, S., Kaplani, E. (2007). A model to predict expected mean and stochastic hourly global solar radiation I(h;nj) values. Renewable Energy 32, 1414–1425.',
    'Kasten & Czeplak 1980':
      'Kasten, F., Czeplak, G. (1980). Solar and terrestrial radiation dependent on the amount and type of cloud. Solar Energy 24, 177–189.',
    'Lundberg & Lee 2017':
      'Lundberg, S. M., Lee, S.-I. (2017). A unified approach to interpreting model predictions. Advances in Neural Information Processing Systems 30, 4765–4774.',
    'Mahmood & Hubbard 2002':
      'Mahmood, R., Hubbard, K. G. (2002). Effect of time of temperature observation and estimation of daily solar radiation for the Northern Great Plains, USA. Agronomy Journal 94, 723–733.',
    'Meza & Varas 2000':
      'Meza, F., Varas, E. (2000). Estimation of mean monthly solar global radiation as a function of temperature. Agricultural and Forest Meteorology 100, 231–241.',
    'Nash & Sutcliffe 1970':
      'Nash, J. E., Sutcliffe, J. V. (1970). River flow forecasting through conceptual models, part I: a discussion of principles. Journal of Hydrology 10, 282–290.',
    'Ögelman et al. 1984':
      'Ögelman, H., Ecevit, A., Tasdemiroğlu, E. (1984). A new method for estimating solar radiation from bright sunshine data. Solar Energy 33, 619–625.',
    'Prescott 1940':
      'Prescott, J. A. (1940). Evaporation from a water surface in relation to solar radiation. Transactions of the Royal Society of South Australia 64, 114–118.',
    'Rietveld 1978':
      'Rietveld, M. (1978). A new method for estimating the regression coefficients in the formula relating solar radiation to sunshine. Agricultural Meteorology 19, 243–252.',
    'Rumelhart et al. 1986':
      'Rumelhart, D. E., Hinton, G. E., Williams, R. J. (1986). Learning representations by back-propagating errors. Nature 323, 533–536.',
    'Samani 2000':
      'Samani, Z. (2000). Estimating solar radiation and evapotranspiration using minimum climatological data. Journal of Irrigation and Drainage Engineering 126, 265–267.',
    'Schölkopf et al. 2000':
      'Schölkopf, B., Smola, A. J., Williamson, R. C., Bartlett, P. L. (2000). New support vector algorithms. Neural Computation 12, 1207–1245.',
    'Supit & van Kappel 1998':
      'Supit, I., van Kappel, R. R. (1998). A simple method to estimate global radiation. Solar Energy 63, 147–160.',
    'Taylor 2001':
      'Taylor, K. E. (2001). Summarizing multiple aspects of model performance in a single diagram. Journal of Geophysical Research 106(D7), 7183–7192.',
    'Thornton & Running 1999':
      'Thornton, P. E., Running, S. W. (1999). An improved algorithm for estimating incident daily solar radiation from measurements of temperature, humidity, and precipitation. Agricultural and Forest Meteorology 93, 211–228.',
    'Vapnik 1995': 'Vapnik, V. N. (1995). The Nature of Statistical Learning Theory. Springer, New York.',
    'Willmott 1981': 'Willmott, C. J. (1981). On the validation of models. Physical Geography 2, 184–194.',
  }),
);
