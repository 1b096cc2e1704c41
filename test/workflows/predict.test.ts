import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { recordBetween } from '../../src/data/dataset.js';
import { fit, predict } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { withNotes } from '../support/notes.js';
import { date, tidyFiles } from '../support/records.js';
import { blank, dataOf, network, onDisk, region, withColumn, without } from '../support/simulated.js';

const [first, second] = network({ firstYear: 2019 });

describe('predict', () => {
  it('needs no radiation, counts rows without an input, and warns of strange ones', async () => {
    const model = await fit({ data: dataOf(first) }, { model: 'joshi-5' });
    const strange = withColumn(
      blank(without(first, 'radiation', 'tmin'), 'sunshine', (row) => row < 3),
      'tmean',
      (_, row) => (row % 3 === 0 ? 55 : 10),
    );
    const { result, said } = await withNotes((options) => predict(model, dataOf(strange), options));
    expect(result[2]).toEqual({ station: 'SIM1', date: '2019-01-03', estimated: null, lower: null, upper: null });
    expect(said).toMatch(
      /tmean is far outside the training range[\s\S]*no estimate for 3 rows of 731, because they lack sunshine/,
    );
  });

  it('a saved model gives its validated bias as estimated minus measured', async () => {
    const models = [{ label: 'too bright', formula: 'K = a + b*s', coefficients: { a: 0.5, b: 0.5 } }];
    const { fits } = await fit({ data: dataOf(first), models }, { model: 'too bright' });
    expect(fits[0].validation.mbe).toBeGreaterThan(2);
  });

  it('widens its intervals with the level', async () => {
    const model = await fit({ data: dataOf(first) }, { model: 'ogelman' });
    const [narrow, wide] = await Promise.all(
      [0.5, 0.95].map(async (level) => (await predict(model, dataOf(first), { level }))[180]),
    );
    const bounds = [wide.lower, narrow.lower, narrow.estimated, narrow.upper, wide.upper];
    expect(bounds).toEqual([...new Set(bounds)].sort((a, b) => a - b));
  });

  it('at a new station takes a pooled fit or a borrowed one, and else names the choices', async () => {
    const [own, pooled] = await Promise.all(
      ['station', 'pooled'].map((scope) => fit({ data: dataOf(first) }, { model: 'ogelman', scope })),
    );
    await expect(predict(own, dataOf(second))).rejects.toThrow(
      /fitted per station, at SIM1.*--use-station SIM1.*--scope pooled/,
    );
    expect(await predict(own, dataOf(second), { useStation: 'SIM1' })).toEqual(await predict(pooled, dataOf(second)));
  });

  it('applies published coefficients with no radiation at all, and then has no intervals', async () => {
    const data = dataOf(without(first, 'radiation'));
    const models = [{ label: 'lumle', model: 'angstrom-prescott', coefficients: { a: 0.25, b: 0.5 } }];
    const rows = await predict(await fit({ data, models }, { model: 'lumle' }), dataOf(second));
    expect(rows[0]).toMatchObject({ estimated: expect.any(Number), lower: null, upper: null });
    expect(await predict(await fit({ data }, { model: 'fao56-sunshine' }), dataOf(second))).toEqual(rows);
  });

  it('refuses a file that is cut short, newer, altered or no model', async () => {
    const { data, folder } = onDisk([first]);
    const out = join(folder, 'model.json');
    await fit({ data }, { model: 'elm', out });
    const text = readFileSync(out, 'utf8');
    for (const [changed, message] of [
      [text.slice(0, 500), /damaged or cut short/],
      [text.replace('"version": 1', '"version": 2'), /format version 2.*Upgrade/],
      [text.replace('"scaling"', '"scale"'), /damaged/],
      ['date,tmax', /not a saved model/],
    ]) {
      writeFileSync(out, changed);
      await expect(predict(out, data)).rejects.toThrow(message);
    }
  });

  it('reads a model file that replaced another, also as UTF-16', async () => {
    const { data, folder } = onDisk([first]);
    const out = join(folder, 'model.json');
    await fit({ data }, { model: 'bahel', out });
    const expected = await predict(await fit({ data }, { model: 'ogelman', out }), data);
    const text = readFileSync(out, 'utf8');
    for (const mark of ['\ufeff', '']) {
      for (const bytes of [Buffer.from(mark + text, 'utf16le'), Buffer.from(mark + text, 'utf16le').swap16()]) {
        writeFileSync(out, bytes);
        expect(await predict(out, data)).toEqual(expected);
      }
    }
  });

  it('stops where no station has its inputs, and warns where one lacks them', async () => {
    const model = await fit({ data: dataOf(first) }, { model: 'joshi-5', scope: 'pooled' });
    const lacking = without(second, 'sunshine');
    await expect(predict(model, dataOf(lacking))).rejects.toThrow(
      /SIM2 has no sunshine.*It uses sunshine.*--column sunshine=….*heliobench fill/,
    );
    expect((await withNotes((options) => predict(model, dataOf(first, lacking), options))).said).toMatch(
      /SIM2 has no sunshine/,
    );
  });

  it("says which position it takes for a file that only shares its name with the model's station", async () => {
    const csv = tidyFiles([first])['data.csv'].replace(/^\w+,/gm, '');
    const files = [join(scratch({ 'daily.csv': csv }), 'daily.csv')];
    const { latitude } = first.station;
    const model = await fit({ data: { files, latitude } }, { model: 'ogelman' });
    const saidOf = async (place) => (await withNotes((options) => predict(model, { files, ...place }, options))).said;
    expect(await saidOf({})).toMatch(new RegExp(`station "daily".*latitude ${latitude}.*--latitude`));
    expect(await saidOf({ latitude })).toBe('');
    expect(await saidOf({ latitude: latitude + 0.5 })).toMatch(
      /has the id of a station of the model, but lies elsewhere/,
    );
  });

  it('widens its intervals far from the training years, and says so', async () => {
    const data = dataOf(network({ stations: 1, firstYear: 2011 })[0]);
    const model = await fit({ data }, { model: 'ogelman', train: '2011-2012' });
    const older = {
      ...model,
      fits: model.fits.map((own) => ({ ...own, training: { ...own.training, periods: undefined } })),
    };
    const [{ result, said }, plain] = [
      await withNotes((options) => predict(model, data, options)),
      await predict(older, data),
    ];
    const ratioAt = (row) =>
      (result.at(row).estimated - result.at(row).lower) / (plain.at(row).estimated - plain.at(row).lower);
    expect([ratioAt(180), ratioAt(-180) > 1.03]).toEqual([1, true]);
    expect(said).toMatch(/holds near the measured years only/);
  });

  it('estimates only the stations that a model with neighbours was fitted at, and refuses others without them', async () => {
    const [own, other] = region(2);
    const data = dataOf(own, other);
    const [alone, informed] = await Promise.all(
      [false, true].map((neighbours) => fit({ data, neighbours, models: [{ model: 'linear' }] }, { model: 'linear' })),
    );
    const firstOnly = (model) => ({ ...model, fits: model.fits.slice(0, 1) });
    expect(await predict(firstOnly(informed), data)).toHaveLength(731);
    await expect(predict(firstOnly(alone), data)).rejects.toThrow(/fitted per station/);
  });

  it('warns of a season that the model was not trained on', async () => {
    const winter = recordBetween(first, date('2019-01-01'), date('2019-03-01'));
    const [short, long] = await Promise.all(
      [winter, first].map((own) => fit({ data: dataOf(own) }, { model: 'ogelman' })),
    );
    const saidBy = async (model) => (await withNotes((options) => predict(model, dataOf(first), options))).said;
    expect(await saidBy(short)).toMatch(/not trained on the season of \d+ rows/);
    expect(await saidBy(long)).toBe('');
  });

  it('gives the pretrained estimates, with intervals, where no radiation was measured', async () => {
    const data = dataOf(without(first, 'radiation'));
    const rows = await predict(await fit({ data }, { model: 'world' }), data);
    expect(rows.filter(({ lower, estimated, upper }) => lower < estimated && estimated < upper)).toHaveLength(731);
  });
});
