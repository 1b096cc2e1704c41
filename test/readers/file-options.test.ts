import { describe, expect, it } from 'vitest';
import { read } from '../support/reading.js';

describe('options for one file', () => {
  const files = { 'a.csv': 'date,X1\n2019-06-01,250\n', 'b.csv': 'date,Radiation (MJ/m2),Y\n2019-06-01,4,21\n' };

  it('leaves the other files alone', async () => {
    const { rows, dataset, plans, said } = await read(files, {
      files: [
        { file: 'a.csv', columns: { radiation: 'X1' }, units: { radiation: 'W/m2' }, latitude: 10 },
        { file: 'b.csv', columns: { tmax: 3 }, station_id: 'B' },
      ],
      latitude: 20,
    });
    expect(rows.map(({ station, radiation, tmax }) => [station, radiation, tmax])).toEqual([
      ['B', '4', '21'],
      ['a', '21.6', ''],
    ]);
    expect(dataset.map(({ station }) => station.latitude)).toEqual([20, 10]);
    expect(plans.map(({ isIdMadeUp }) => isIdMadeUp)).toEqual([true, false]);
    expect(said).toBe('');
  });

  it('lets a general unit win over a header, with a warning that names the file', async () => {
    const { column, said } = await read({ 'b.csv': files['b.csv'] }, { units: { radiation: 'W/m2' } });
    expect(column('radiation')).toEqual([0.3456]);
    expect(said).toMatch(/b\.csv says .* MJ\/m²/);
  });
});
