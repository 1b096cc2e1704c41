import { createHash } from 'node:crypto';
import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, it } from 'vitest';
import { FOR_BROWSER } from '../../scripts/build-app.js';
import * as library from '../../src/index.js';
import codePages from '../../src/web/platform/code-pages.js';
import { memoryPlatform } from '../../src/web/platform/platform.js';
import { parseCsv } from '../support/command.js';
import { ROOT } from '../support/needs.js';
import { tidyFiles } from '../support/records.js';
import { network, onDisk, withColumn } from '../support/simulated.js';

const PROGRAM = `
import { executeTask } from './src/engine/execute-task.js';
import { memoryPlatform } from './src/web/platform/platform.js';
import { fill } from './src/workflows/fill.js';
import { fit } from './src/workflows/fit.js';
import { predict } from './src/workflows/predict.js';
import { run } from './src/workflows/run.js';

globalThis.allVerbs = async (texts, models) => {
  const files = new Map(Object.entries(texts).map(([name, text]) => [name, new TextEncoder().encode(text)]));
  const platform = memoryPlatform(files, {
    cores: 1,
    openExecutor: async ({ registry }) => ({
      slots: 1,
      execute: ({ task, records }) => executeTask(task, records(), registry),
      close: async () => {},
    }),
  });
  const data = { files: ['data.csv'], stations: 'stations.csv' };
  const { metrics } = await run(platform, { data, models }, { out: 'out' });
  await fit(platform, { data }, { model: 'knn', out: 'model.json' });
  return JSON.stringify({
    metrics,
    predictions: await predict(platform, 'model.json', data),
    filled: await fill(platform, data, { models: ['angstrom-prescott'] }),
    written: Object.fromEntries([...files].map(([name, bytes]) => [name, new TextDecoder().decode(bytes)])),
  });
};`;

/** What a Web Worker has, beyond the language. Nothing of Node's is among it. */
const WEB_GLOBALS = 'TextDecoder Blob URL atob performance setTimeout clearTimeout structuredClone console'.split(' ');
/** A class of this realm would give bytes that are no `Uint8Array` in the other. */
const ENCODER = `globalThis.TextEncoder = class {
  encode(text) { return new Uint8Array(outerEncoder.encode(text)); }
  encodeInto(text, bytes) { return outerEncoder.encodeInto(text, bytes); }
};`;

const MODELS = ['angstrom-prescott', 'bristow-campbell', 'epsilon-svr', 'world'];
const dataset = network({ stations: 1, firstYear: 2019 }).map((record) =>
  withColumn(record, 'radiation', (value, row) => (row >= 100 && row < 130 ? Number.NaN : value)),
);

describe('the workflows, bundled for a browser and given a platform in memory', () => {
  const { data } = onDisk(dataset);
  let found = {};
  beforeAll(async () => {
    const { outputFiles } = await build({ ...FOR_BROWSER, stdin: { contents: PROGRAM, resolveDir: ROOT } });
    const scope = createContext({
      ...Object.fromEntries(WEB_GLOBALS.map((name) => [name, globalThis[name]])),
      outerEncoder: new TextEncoder(),
    });
    runInContext(`globalThis.self = globalThis; ${ENCODER} ${outputFiles[0].text}`, scope);
    expect(runInContext('[typeof process, typeof Buffer, typeof require].join()', scope)).toBe(
      'undefined,undefined,undefined',
    );
    found = JSON.parse(await scope.allVerbs(tidyFiles(dataset), MODELS));
  });

  it('run as on Node, and write a results folder with its report', async () => {
    const { metrics } = await library.run({ data, models: MODELS }, { workers: 1 });
    expect(new Set(metrics.map(({ model }) => model))).toEqual(new Set(MODELS));
    expect(found.metrics).toEqual(metrics);
    expect(parseCsv(found.written['out/metrics.csv'])).toHaveLength(metrics.length);
    expect(found.written['out/report.html']).toContain('The best of 4 models');
  });

  it('fit, save and predict as on Node', async () => {
    const saved = await library.fit({ data }, { model: 'knn', workers: 1 });
    expect(found.predictions).toHaveLength(731);
    expect(found.predictions).toEqual(await library.predict(saved, data));
  });

  it('fill as on Node', async () => {
    expect(parseCsv(found.filled).filter((row) => row.radiation_source !== 'measured')).toHaveLength(30);
    expect(found.filled).toBe(await library.fill(data, { models: ['angstrom-prescott'], workers: 1 }));
  });
});

describe('the platform in memory', () => {
  it("hashes as Node does, also a part of an array's memory", () => {
    const values = ['Łódź', Float64Array.of(1, 2, 3).subarray(1)];
    const expected = values.reduce((hash, value) => hash.update(value), createHash('sha256')).digest('hex');
    expect(memoryPlatform(new Map(), {}).hash(values)).toBe(expected);
  });

  it('takes a name with wildcards for one file', async () => {
    const platform = memoryPlatform(new Map(['a[1]*.csv', 'a1.csv'].map((name) => [name, new Uint8Array()])), {});
    expect((await platform.findFiles('a[1]*.csv', '.')).map(({ name }) => name)).toEqual(['a[1]*.csv']);
    await expect(platform.findFiles('b.csv', '.')).rejects.toThrow('there is no file b.csv');
  });

  it.each([
    ['cp949', '일사량'],
    ['cp932', '全天日射量'],
    ['GB18030', '总辐射'],
    ['windows-1254', 'Güneşlenme'],
  ])('decodes %s as the command does', (encoding, text) => {
    expect(codePages.decode(iconv.encode(text, encoding), encoding)).toBe(text);
    expect([encoding, `${encoding}x`].map(codePages.encodingExists)).toEqual([true, false]);
  });
});
