import type { Variable } from '../../data/variables.js';
import { unaccented } from '../vocabulary/words.js';

/** A value in tidy units is factor · value + offset. */
export interface Unit {
  readonly label: string;
  readonly factor: number;
  readonly offset?: number;
  /** `day` and `month` are said outright; `power` is a mean, and its factor is for 24 hours; `daylength` is a share of it. */
  readonly per?: 'day' | 'month' | 'power' | 'daylength';
}

type Kind =
  'radiation' | 'duration' | 'temperature' | 'share' | 'depth' | 'cloud' | 'pressure' | 'vapour' | 'speed' | 'height';

const KINDS: Readonly<Record<Variable, Kind>> = {
  radiation: 'radiation',
  sunshine: 'duration',
  tmax: 'temperature',
  tmin: 'temperature',
  tmean: 'temperature',
  lst: 'temperature',
  rh: 'share',
  rain: 'depth',
  cloud: 'cloud',
  pressure: 'pressure',
  vpd: 'vapour',
  satellite: 'radiation',
  wind: 'speed',
  wind_height: 'height',
  diffuse: 'radiation',
};

type Spelling = readonly [pattern: RegExp, label: string, factor: number, offset?: number];

const PRESSURES: readonly Spelling[] = [
  [/^(hpa|mb|mbar|millibars?|百帕)$/, 'hPa', 1],
  [/^kpa$/, 'kPa', 10],
  [/^pa$/, 'Pa', 0.01],
  [/^mmhg$/, 'mmHg', 1.333224],
  [/^inhg$/, 'inHg', 33.86389],
];

const SPELLINGS: Readonly<Record<Kind, readonly Spelling[]>> = {
  radiation: [
    [/^mj(\/?m[2m]?)?$/, 'MJ/m²', 1],
    [/^j(oules?)?\/?cm2$/, 'J/cm²', 0.01],
    [/^kwh(\/?m2)?$/, 'kWh/m²', 3.6],
    [/^w(atts?)?\/?m2$/, 'W/m²', 0.0864],
    [/^(ly|lang|langleys?|g?cal\/?cm2)$/, 'langley', 0.041868],
    [/^kj(\/?m2)?$/, 'kJ/m²', 0.001],
    [/^wh(\/?m2)?$/, 'Wh/m²', 0.0036],
    [/^j\/?m2$/, 'J/m²', 1e-6],
    [/^kw\/?m2$/, 'kW/m²', 86.4],
  ],
  duration: [
    [/^(h|hrs?|hh?:mm|hours?|horas?|heures?|std|stunden?|saat|sa|jam|ore|小?[时時]|時間|시간)$/, 'h', 1],
    [/^(mins?|mn|minut(es?|os?|en)|dakika|menit|分[钟鐘]?|분)$/, 'min', 1 / 60],
    [/^(s|secs?|seconds?|secondes|segundos|sekund(en)?|秒)$/, 's', 1 / 3600],
    [/^(n\/n|s\/s[o0]|s\/smax)$/, 'n/N', 1],
    [/^(%n\/n|n\/n%)$/, 'n/N%', 0.01],
  ],
  temperature: [
    [
      /^(°|o|deg(rees?|res?)?|grad(os)?|graus|derajat)?(c|cel[sc]ius|centigrade|centigrados)$|^(derece|[摄攝]氏度?|度)$/,
      '°C',
      1,
    ],
    [/^(°|o|deg(rees?)?)?(f|fahrenheit)$/, '°F', 5 / 9, -160 / 9],
    [/^(°|deg)?(k|kelvin)$/, 'K', 1, -273.15],
  ],
  share: [
    [/^(%(rh)?|percent|procent|prozent|persen|pct)$/, '%', 1],
    [/^(fraction|0-1)$/, 'fraction', 100],
  ],
  depth: [
    [/^(mm|mill?imet(er|re|ro)s?|(mm=)?kg\/?m2|l\/?m2|毫米)$/, 'mm', 1],
    [/^(in|inch|inches)$/, 'inch', 25.4],
    [/^cm$/, 'cm', 10],
    [/^m$/, 'm', 1000],
    [/^mm\/(h|hr|hour)$/, 'mm/h', 24],
    [/^mm\/min$/, 'mm/min', 1440],
    [/^(mm\/s|kg\/?m2\/?s(-1)?)$/, 'mm/s', 86_400],
  ],
  cloud: [
    [/^(o[kc]tas?|octants?|eighths?|achtel|octavos|0-8|1\/8)$/, 'oktas', 1],
    [/^(%|percent|procent|pct)$/, '%', 0.08],
    [/^(tenths?|decimos|1\/10|0-10|10分比|10분위|成)$/, 'tenths', 0.8],
    [/^(fraction|0-1)$/, 'fraction', 8],
  ],
  pressure: PRESSURES,
  vapour: PRESSURES.map(([pattern, label, factor]) => [pattern, label, factor / 10]),
  speed: [
    [/^(m\/?s(ec)?(-1)?|mps|met(er|re)s?\/sec(ond)?|米\/秒)$/, 'm/s', 1],
    [/^(km\/?hr?(-1)?|kph|kmph)$/, 'km/h', 1 / 3.6],
    [/^(kn|kts?|knots?|nudos|noeuds)$/, 'knots', 1852 / 3600],
    [/^(mph|mi(les)?\/h(ou)?r?)$/, 'mph', 0.44704],
    [/^km\/?(d|day)(-1)?$/, 'km/day', 1 / 86.4],
  ],
  height: [[/^m$/, 'm', 1]],
};

export function unitLabels(name: Variable): string[] {
  return SPELLINGS[KINDS[name]].map(([, label]) => label);
}

/** `MJ m⁻² d⁻¹`, `mj/m^2/day` and `MJ per square metre per day` all become `mj/m2/day`. */
function normalised(text: string): string {
  return unaccented(text.replace(/[º˚]/g, '°').replace('&sup2;', '2').replace('&deg;', '°'))
    .toLowerCase()
    .replace(/mega ?joules?|兆焦耳?/, 'mj')
    .replace('÷', '/')
    .replace('wsaat', 'wh')
    .replace(/平方米|平方公尺/, 'm2')
    .replace(/(?<=[/\s.·*2])(dia|jour|j|tag|gun|hari|日|天|일)(?=(-1)?\)?$)/, 'day')
    .replace(/(?<=[/\s.·*2])(mes|mois|monat|ay|bulan|mon?|月|월)(?=(-1)?\)?$)/, 'month')
    .replaceAll('−', '-')
    .replace(/\bper\b/g, '/')
    .replace(/(square |sq\.? ?)m(et(er|re)s?)?/, 'm2')
    .replace(/cm sq\.?/, 'cm2')
    .replace(/[\s^*·_()[\]]|\.(?!\d)/g, '')
    .replace(/w-?hr?/, 'wh')
    .replace(/(c?m)-2/, '/$1 2')
    .replace(/\/?(?<=2|mm|h|ly)(day|d|month)(-1)?$/, '/$1')
    .replace(/\/?(?<=2)(h|hr|min)-1$/, '/$1')
    .replace(/\/(day|d)\/(c? ?m ?2)$/, '/$2/$1')
    .replaceAll(' ', '');
}

/** Undefined for text that is no unit of this variable. */
export function parseUnit(name: Variable, text: string): Unit | undefined {
  const whole = normalised(text.slice(0, 60));
  const spelt = (some: string): Spelling | undefined => SPELLINGS[KINDS[name]].find(([pattern]) => pattern.test(some));
  const [, scale, rest, period] = spelt(whole)
    ? [whole, undefined, whole]
    : (/^(0[.,]0?1|1\/10|tenths?(?:of)?(?=[^s]|s.))?(.*?)(?:\/(day|d|month|h|hr|hour|min))?$/s.exec(whole) ?? []);
  const spelling = spelt(rest ?? '');
  if (!spelling) return undefined;
  const [, label, factor, offset] = spelling;
  const divisor = scale === undefined ? 1 : /^0.01/.test(scale) ? 100 : 10;
  if (label.startsWith('n/N')) return scale || period ? undefined : { label, factor, per: 'daylength' };
  // An amount for each hour or minute is a mean power, as W/m² is.
  const rate = period && /^(h|min)/.test(period) ? (period === 'min' ? 1440 : 24) : undefined;
  if (rate) {
    const isAmount = KINDS[name] === 'radiation' && !/W\//.test(label);
    return isAmount ? { label: `${label}/${period}`, factor: (rate * factor) / divisor, per: 'power' } : undefined;
  }
  const per = /W\/|mm\//.test(label) ? 'power' : period && (period === 'month' ? 'month' : 'day');
  const suffix = per === 'month' || per === 'day' ? `/${per}` : '';
  return {
    label: `${scale ? `${1 / divisor} ` : ''}${label}${suffix}`,
    factor: factor / divisor,
    offset,
    per: per || undefined,
  };
}

/** For units that the code itself names. */
export function unit(name: Variable, text: string): Unit {
  return parseUnit(name, text) as Unit;
}
