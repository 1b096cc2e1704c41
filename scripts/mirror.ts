// The download services on loopback, with the real values of ../shared. Its mirror.py lacks KNMI, which is added here.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';

type Row = Record<string, string>;

/** KNMI's code for each of our variables, and how many of its units make one of ours. */
const KNMI_COLUMNS: Readonly<Record<string, readonly [name: string, factor: number]>> = {
  Q: ['radiation', 100],
  SQ: ['sunshine', 10],
  TX: ['tmax', 10],
  TN: ['tmin', 10],
  TG: ['tmean', 10],
  UG: ['rh', 1],
  RH: ['rain', 10],
  NG: ['cloud', 1],
};

function knmiService(shared: string): (form: URLSearchParams) => string {
  const table = (name: string): Row[] => parse(readFileSync(join(shared, 'data/tidy', name)), { columns: true });
  let days: Row[] | undefined;
  return (form) => {
    days ??= table('netherlands.csv');
    const [stns, start, end, vars] = ['stns', 'start', 'end', 'vars'].map((key) => form.get(key) ?? '');
    const codes = vars.split(':').filter((code) => code in KNMI_COLUMNS);
    const ids = new Set(stns === 'ALL' ? days.map(({ station }) => station) : [stns]);
    const sites = table('stations.csv').filter(({ station }) => ids.has(station));
    const rows = days.flatMap((day) => {
      const date = day.date.replaceAll('-', '');
      if (!ids.has(day.station) || date < start || date > end) return [];
      const cells = codes
        .map((code) => KNMI_COLUMNS[code])
        .map(([name, factor]) => day[name] && Math.round(Number(day[name]) * factor));
      return [[day.station, date, ...cells].join()];
    });
    const head = sites.map(
      (site) => `# ${['station', 'longitude', 'latitude', 'altitude', 'name'].map((key) => site[key]).join('  ')}`,
    );
    return [...head, `# ${['STN', 'YYYYMMDD', ...codes].join()}`, ...rows, ''].join('\n');
  };
}

export interface Mirror {
  readonly address: string;
  stop(): void;
}

export async function startMirror(shared: string): Promise<Mirror> {
  const python = spawn('python3', ['-B', join(shared, 'services/mirror.py')], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [line] = await once(python.stdout, 'data');
  const knmi = knmiService(shared);
  const answer = async (request: IncomingMessage): Promise<[number, string | Buffer]> => {
    if (request.method === 'POST') return [200, knmi(new URLSearchParams(await text(request)))];
    const response = await fetch(`${String(line).trim()}${request.url}`);
    return [response.status, Buffer.from(await response.arrayBuffer())];
  };
  const server = createServer((request, response) =>
    answer(request).then(
      ([status, body]) => response.writeHead(status).end(body),
      () => response.destroy(),
    ),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop(): void {
      python.kill();
      server.close().closeAllConnections();
    },
  };
}
