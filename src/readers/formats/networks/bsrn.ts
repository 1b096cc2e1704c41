import { layoutAt } from '../../table/find-table.js';
import type { Format } from '../../table/layout.js';

const HEADERS = 'station,latitude,longitude,altitude,year,month,day,time,global,diffuse,temperature,humidity,pressure';
const MARK = 'BSRN logical record 0100';

/** The numbers on each line of a logical record. */
function recordIn(text: string, id: string): string[][] {
  const [, body = ''] = new RegExp(`^\\*[UC]${id}.*\\n([^*]*)`, 'm').exec(text) ?? [];
  return body.split('\n').map((line) => line.trim().split(/\s+/));
}

function asTable(text: string): string {
  const [[station, month, year]] = recordIn(text, '0001');
  // The latitude is counted from the South Pole, and the longitude from 180° west.
  const [, north, east, altitude] = /^\*[UC]0004.*\n(?:.*\n){5}\s*([\d.]+)\s+([\d.]+)\s+(-?\d+)/m.exec(text) ?? [];
  const site = north ? [(Number(north) - 90).toFixed(3), (Number(east) - 180).toFixed(3), altitude] : ['', '', ''];
  const lines = recordIn(text, '0100');
  const rows = lines.flatMap(([day, minute, global], at) => {
    const second = lines[at + 1];
    if (at % 2 === 1 || global === undefined || !second) return [];
    const time = `${Math.floor(Number(minute) / 60)}:${String(Number(minute) % 60).padStart(2, '0')}`;
    return [[station, ...site, year, month, day, time, global, second[0], ...second.slice(-3)].join()];
  });
  return [MARK, HEADERS, ...rows].join('\n');
}

/**
 * The station-to-archive files of the Baseline Surface Radiation Network, as pvlib's iotools/bsrn.py describes them. Each
 * minute of the basic measurements takes two lines, in UTC. The other records are not read.
 */
export const bsrn: Format = {
  name: 'BSRN',
  credit: 'Baseline Surface Radiation Network',
  reshape: { applies: ({ lines }) => /^\*[UC]0001/.test(lines[0]), table: asTable },
  layout: (head) =>
    head.lines[0] === MARK
      ? {
          ...layoutAt(head, 1, ','),
          known: {
            global: ['radiation', 'W/m2'],
            diffuse: ['diffuse', 'W/m2'],
            temperature: ['tmean', 'C'],
            humidity: ['rh', '%'],
            pressure: ['pressure', 'hPa'],
          },
          utc_offset: 0,
          stamps: 'start',
        }
      : undefined,
};
