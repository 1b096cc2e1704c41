import { Lexicon } from './words.js';

/** The whole headers of columns that say where and when. The lines go through the languages as in variables.ts. */
const ROLES = {
  station: [
    'station station-id station-no station-number station-code station-name stn stn-id stn-no stn-number stn-code stn-name station-id-c',
    'site site-id site-no site-number site-code site-name',
    'estación estação código-estación código-estação estação-código cod-estación cod-estação id-estación nombre-estación código-de-estación código-da-estação indicativo',
    'poste num-poste code-station nom-station stations-id stationsnummer stationsname stazione stanice stacja',
    'istasyon istasyon-no istasyon-adı stasiun nama-stasiun id-stasiun id-wmo',
    '站号 站號 区站号 台站号 台站 站点 站点编号 站名 站点名称 测站 測站 地点 地点名 地点番号 観測所 観測所番号 지점 지점명 지점번호 관측소',
  ],
  date: [
    'date date-time timestamp timestamps yyyymmdd yyyy-mm-dd year-month yyyymm date-and-time',
    'fecha data fecha-hora fecha-y-hora data-hora data-medição aaaammdd',
    'aaaammjj date-heure datum zeitstempel',
    'tarih tanggal tgl',
    '日期 年月日 年月 日付 日時 年月日時 日期时间 观测日期 觀測日期 일시 날짜 일자 년월일 연월일',
  ],
  time: [
    'time hhmm utc gmt est cst mst pst akst hst cet',
    'hora hora-medição horario',
    'heure zeit uhrzeit',
    'saat zaman jam waktu',
    '时间 時間 时刻 時刻 观测时间 觀測時間 시각 시간',
  ],
  year: [
    'year years yr yyyy yy',
    'año anio anho',
    'année années an jahr anno jaar rok',
    'yıl tahun thn',
    '年 年份 년 연도 년도',
  ],
  month: [
    'month months mon mnth mo mm',
    'mes meses',
    'mois monat mese maand měsíc miesiąc',
    'ay aylar bulan bln',
    '月 月份 월',
  ],
  day: ['day dy dd dom', 'día', 'jour tag giorno dag den dzień', 'gün hari', '日 일'],
  doy: [
    'doy day-of-year day-of-the-year yday jday julian julian-day day-number day-no',
    'día-juliano día-del-año dia-do-ano',
    'jour-julien',
    '日序 年积日 通日',
  ],
  hour: ['hour hh hr', 'stunde', '时 時 小时 时次 시'],
  minute: ['minute mi', 'minuto', 'dakika menit', '分 분'],
  meridiem: ['am-pm'],
  radiation_source: ['radiation-source'],
  daylength: ['dayl dayl-s'],
} as const;

export type Role = keyof typeof ROLES;
export const ROLE_NAMES = Object.keys(ROLES) as readonly Role[];
export const ROLE_WORDS: Lexicon<Role> = new Lexicon(ROLES);

/** Headers that matter only in some layouts. A `place` is taken for the station where dates would otherwise repeat. */
const PARTS = {
  element: [
    'element elements element-id element-code elem parameter parameters param variable variables var datatype abbreviation',
    'elemento parámetro variável paramètre élément messgrösse parametre unsur 要素 項目 项目 요소 항목',
  ],
  value: [
    'value values val obs observation data-value reading result amount',
    'valor valores dato valeur wert messwert valore değer nilai 值 値 数值 數值 数値 观测值 값',
  ],
  unit: ['unit units unidad unidade unité einheit birim satuan 单位 單位 単位 단위'],
  place: [
    'id code name location location-id place city town district wmo wmo-id',
    'código nombre nome ciudad cidade municipio localidad local lugar nom ville ort stadt il şehir kota lokasi',
    '城市 名称 名稱 地区 地名 도시 지역',
  ],
  summary: [
    'total totals sum mean means average averages avg annual ann year max maximum min minimum std sd count',
    'suma soma media promedio anual máxima mínima moyenne somme annuel année summe mittel jahr',
    'toplam ortalama yıllık jumlah rata-rata rerata tahunan 合计 合計 平均 全年 年平均 年 합계 평균 연평균',
  ],
} as const;

export const PART_WORDS: Lexicon<keyof typeof PARTS> = new Lexicon(PARTS);

export const COORDINATE_TERMS = {
  latitude: 'lat latitud latitude latitudine breite breitengrad enlem lintang 纬度 緯度 위도',
  longitude: 'lon long lng longitud longitude longitudine lange laenge langengrad boylam bujur 经度 經度 経度 경도',
  altitude:
    'alt alti altitud altitude elev elevation elevacion elevasi station.height hght hohe stationshohe rakim yukseklik ketinggian 海拔 海拔高度 標高 고도 해발고도',
} as const;

/** The words after or before a coordinate, without accents. */
export const SIDES = {
  south: 's south sur sul sud guney ls 南',
  west: 'w west oeste ouest bati bb 西',
  north: 'n north norte nord kuzey lu 北',
  east: 'e east este leste est ost dogu bt 东 東',
} as const;
