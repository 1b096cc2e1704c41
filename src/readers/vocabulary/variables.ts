import type { Measured, Variable } from '../../data/variables.js';
import { Lexicon } from './words.js';

const TEMPERATURE = '(t|ta|tc|te|tair|airtc?|tmp|temp?|temperatur[ae]?)(2m)?';
const MAX = '(max|maxim(um|a|ale)|high(est)?)';
const MIN = '(min|minim(um|a|ale)|low(est)?)';
const RADIATION = '(rad|radn|radiation|radiacao|radiacion|irrad|irradiance|irradiation|exposure|strahlung|rayonnement)';

/** The usual names, matched against a header without its unit, its spaces and its FILLERS. They outrank all others. */
export const USUAL_NAMES: Readonly<Record<Measured, RegExp>> = {
  radiation: new RegExp(
    `^((global|solar|sol|shortwave|sw|s|g|glo|glob|horizontal)*${RADIATION}(global|solar)*|gsr|ghi|rs|rg|sr|solar|global(solar|horizontal)?|insolation|swdown|sw|rsds|slr(w|kw|mj|kj|fd|tf)?)$`,
  ),
  sunshine:
    /^((bright)?sun(shine)?(duration|hours?|hrs?|h)?|sshn?|ssd|bss|bssh|sh|sd|sund|sonnenschein(dauer)?|insolacao|ensoleillement)$/,
  tmax: new RegExp(`^(${TEMPERATURE}${MAX}|${MAX}${TEMPERATURE}|tx|tmx|tasmax)$`),
  tmin: new RegExp(`^(${TEMPERATURE}${MIN}|${MIN}${TEMPERATURE}|tn|tmn|tasmin)$`),
  tmean: new RegExp(`^(${TEMPERATURE}(mean|avg|ave|av|med|media|moy|m)?|tg|tas|t2m)$`),
  lst: new RegExp(`^(lst|landsurface${TEMPERATURE})$`),
  rh: /^(rh(um?|mean|avg|ave|2m)?|(rel(ative)?)?hum(idity)?|ur|humedad(relativa)?|umidade(relativa)?)$/,
  rain: /^(rain(fall)?|prec(ip(itation|itacao|itacion)?)?(amount)?|prcp|ppt|pcp|rr|rrr24|rf|pretime2020|niederschlag|lluvia|chuva|pluie)$/,
  cloud: /^(cloud(s|iness|cover|amount)?|tcc|cld)$/,
  pressure: /^((atm(ospheric)?|barometric|station|surface)?press?(ure)?|bp)$/,
  vpd: /^(vpd|vapou?rpressuredeficit)$/,
  satellite: /^satellite$/,
};

/** The auxiliary variables, matched in the same way. A direction, a gust or a highest speed is none of them. */
export const AUXILIARY_NAMES: Readonly<Partial<Record<Variable, RegExp>>> = {
  wind: /^(wind(sp(ee)?d|velocity|run)?|wi?ndsp|wspd|ws|wdsp|awnd|sfcwind|u2|u10|uz|ffavg|v(elocidade?|el)(del?|do)?vi?ento(medi[ao])?|(vitesse(du)?)?vent|windgeschwindigkeit|ruzgarhizi|kecepatanangin|(平均|평균)?(风速|風速|풍속))(10m?|2)?$/,
  wind_height: /^windheight$/,
  diffuse: new RegExp(
    `^(dhi|diffus(e|estrahlung|strahlung)?(solar|horizontal)*${RADIATION}?|${RADIATION}(solar)?dif(us[ae]|fuse?)|散射辐射|散乱日射量?)$`,
  ),
};

export const FILLERS =
  /^(daily|monthly|hourly|day|mean|avg|ave|average|total|tot|sum|air|2m|at|of|the|in|incoming|down|downward|downwelling|measured|observed|obs|psp|cmp?\d+|pyranometer)$/;

/** The symbols of papers. They mean a variable only before one of its units, and their case counts: N is the day length. */
export const SYMBOLS: readonly (readonly [RegExp, Measured])[] = [
  [/^(H|G|Q)_?(g|m|mes|meas|obs)?$/, 'radiation'],
  [/^(n|S)$/, 'sunshine'],
  [/^(P|R|Pr|PP|pp|CH)$/, 'rain'],
  [/^(HR|Hr|U|rF)$/, 'rh'],
];

/**
 * The words that headers and titles are made of. The lines of a list go through English; Spanish and Portuguese;
 * French, German and Italian; Czech, Polish and Dutch; Turkish and Indonesian; Chinese, Japanese and Korean.
 */
const TERMS = {
  filler: [
    'monthly hourly air 2m 2-m 1-5m 1-5-m 24h 24hr 2-meters 2-metres at of the in for and amount measured observed obs ambient outside out outdoor',
    'dry-bulb bright relative rel station atmospheric atm barometric surface-level value values data series cover flux density pyranometer',
    'de del la el en da do das dos na no ao ar aire mensual mensal horaria horario relativa atmosférica estación estação aut comp compensada bulbo-seco altura abrigo 150cm 150-cm pluviométrica ins inst',
    'du des d l à sous-abri mensuel mensuelle horaire hauteur atmosphérique der luft monats monatlich höhe aria della',
    'vzduchu měsíční powietrza względna relativní relatieve',
    'aylık saatlik hava nispi nisbi bağıl miktarı şiddeti aktüel udara bulanan relatif nisbi intensitas',
    '月 毎月 每月 逐 量 的 の 空气 空氣 相对 相對 相対 本站 测站 測站 現地 値 值 월 량 상대 현지',
  ],
  daily: [
    'daily day per-day today since-midnight so-far',
    'diaria diario diarias diarios',
    'quotidien quotidienne journalier journalière tages täglich tägliche giornaliera',
    'denní dobowa etmaal',
    'günlük harian',
    '日 每日 일',
  ],
  mean: [
    'mean avg ave average',
    'media medio med promedio prom',
    'moyenne moyen moy mittel mittlere mittlerer mittelwert',
    'průměr průměrná średnia gemiddelde',
    'ortalama ort rata-rata rerata rataan',
    '平均 均 평균',
  ],
  total: [
    'total totals tot sum',
    'suma soma totales',
    'totale somme summe',
    'úhrn som',
    'toplam jumlah',
    '20-20时 20-20时累计 合计 合計 总 總 総 積算 합계 합',
  ],
  max: [
    'max maximum high highest hi',
    'máxima máximo máximas',
    'maximale maxi maximal höchst höchste massima',
    'maximální maksymalna',
    'maksimum maks mak en-yüksek tertinggi',
    '最高 最大 최고 최대 최다',
  ],
  min: [
    'min minimum low lowest lo',
    'mínima mínimo mínimas',
    'minimale mini minimal tiefst tiefste',
    'minimální minimalna',
    'en-düşük terendah',
    '最低 最小 최저 최소',
  ],
  duration: [
    'duration hours hour hrs',
    'duración duração horas',
    'durée heures dauer stunden durata ore',
    'süresi süre lama lamanya durasi',
    '时数 時數 時数 时间 時間 时长 시간',
  ],
  temperature: [
    't tamb temp temperature temperatures tmp',
    'temperatura temperaturas',
    'temperatur',
    'teplota temperatuur',
    'sıcaklık sıcaklığı suhu',
    '气温 氣溫 気温 温度 溫度 温 溫 기온 온도',
  ],
  radiation: [
    'rad radiation irradiance irradiation solar-exposure solar-energy ghi gsr srad allsky-sfc-sw-dwn ssrd swgdn radglo24 r-solar',
    'radiación radiação irradiancia irradiación irradiação',
    'rayonnement strahlung einstrahlung radiazione',
    'záření promieniowanie straling',
    'radyasyon radyasyonu ışınım ışınımı güneşlenme-şiddeti radiasi iradiasi',
    '辐射 輻射 辐照度 辐照 曝辐量 日射 일사',
  ],
  /** Alone these name nothing; with a duration they are sunshine. */
  solar: [
    'solar global globl glob horizontal shortwave short-wave incoming incident downward downwelling downwards surface-solar',
    'sol incidente onda-corta',
    'solaire globale soleil sonnen solare',
    'globální słoneczne',
    'güneş küresel matahari surya',
    '太阳 太陽 全天 全天空 水平面 短波 태양 전천 수평면',
  ],
  sunshine: [
    'sunshine sun tsun ss sunhrs',
    'heliofanía heliofania-efectiva brillo-solar brilho-solar',
    'ensoleillement sonnenschein eliofania soleggiamento',
    'sluneční-svit usłonecznienie zonneschijn zonneschijnduur',
    'güneşlenme penyinaran lpm',
    '日照 일조',
  ],
  /** Sunshine in the Romance languages, but radiation in English. */
  insolation: ['insolation insolación insolação insol'],
  rh: [
    'humidity hum rh',
    'humedad umidade humidade umid umi',
    'humidité feuchte feuchtigkeit umidità',
    'vlhkost wilgotność vochtigheid',
    'nem nemi kelembapan kelembaban',
    '湿度 濕度 溼度 습도',
  ],
  rain: [
    'rain rainfall precipitation precip prec prcp prectot prectotcorr',
    'precipitación precipitaciones precipitação lluvia lluvias chuva chuvas pluviometría',
    'précipitations pluie pluies pluvio pluviométrie niederschlag niederschlags regen precipitazione pioggia',
    'srážky srážek opad opadów neerslag',
    'yağış curah-hujan hujan',
    '降水 降雨 雨量 강수 강우',
  ],
  cloud: [
    'cloud clouds cloudiness',
    'nubosidad nebulosidade',
    'nébulosité bewölkung bedeckungsgrad',
    'bulutluluk kapalılık tutupan-awan',
    '云量 雲量 운량 전운량',
  ],
  pressure: [
    'pressure barometer',
    'presión pressão',
    'pression druck pressione',
    'basınç basıncı tekanan',
    '气压 氣壓 気圧 기압',
  ],
  vpd: ['vapor-pressure-deficit vapour-pressure-deficit déficit-de-presión-de-vapor sättigungsdefizit 飽差 饱和差'],
  /** Quantities that are not ours, though their names may hold one of our words. */
  other: [
    'diffuse direct beam normal net reflected outgoing upward longwave long-wave extraterrestrial clear-sky clearsky tilted uv par dni dhi',
    'soil ground grass water sea dew dewpoint wet-bulb inside indoor panel module wind gust snow evap pet eto et0 discharge flow evaporation evapotranspiration vapor vapour',
    'relative-sunshine possible potential fraction ratio percentage anomaly anomalies range deviation std number-of rain-days rainy-days wet-days sunday flag quality',
    'difusa directa direta neta líquida reflejada refletida extraterrestre suelo solo agua rocío orvalho viento vento evaporación evaporação días-de días-con días-com heliofanía-relativa insolação-relativa insolación-relativa intemperie',
    'diffus diffuse directe réfléchi au-sol du-sol rosée vent neige jours-de diffusstrahlung direkt boden taupunkt schnee verdunstung',
    'větru sněhu půdy wiatru śniegu gruntu sneeuw',
    'toprak deniz rüzgar buharlaşma gün-sayısı tanah angin penguapan hari-hujan',
    '散射 直接 直达 净 淨 反射 长波 紫外 地温 地溫 地面 土壤 草 露点 露點 湿球 濕球 海 水温 水汽 蒸 风 風 雪 可照 日数 日數 百分率 散乱 直達',
    '지면 지중 초상 이슬점 해면 증기 증발 풍속 적설 가조 일수',
  ],
} as const;

export type Term = keyof typeof TERMS;
export const VARIABLE_WORDS: Lexicon<Term> = new Lexicon(TERMS);
