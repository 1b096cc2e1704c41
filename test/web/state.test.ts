// Random sequences of what a user does, against a plain account of what each file should then hold.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { outcomeOf } from '../../src/web/engine/calls.js';
import { cardsOf, changesToRead, changesToShare } from '../../src/web/state/file-plans.js';
import { inputsOf } from '../../src/web/state/inputs.js';
import { keysOf } from '../../src/web/state/positions.js';
import { EMPTY, reduce } from '../../src/web/state/state.js';
import { stepsOf } from '../../src/web/state/steps.js';

const MEGAJOULES = { 'MJ/m2': 1, 'kWh/m2': 3.6 };
const NAMES = ['daily.csv', 'hill.csv', 'pasted.txt'];
/** What may be typed as a latitude, and what it means. */
const LATITUDES = { '': Number.NaN, '27.7': 27.7, '6°30′S': -6.5, '12.5, 85.3': 12.5, '95': Number.NaN };
const MODELS = [{ id: 'hargreaves' }];
const COMPARISON = {
  ranking: { ranked: [{ model: 'hargreaves' }] },
  models: [{ label: 'hargreaves', id: 'hargreaves' }],
};

/** A file as the user knows it. Its first value tells it from every other. */
function textOf({ header, value }) {
  const rows = [0, 1, 2].map((day) => `2020-06-0${day + 1},${value + day / 4},${20 + day}`);
  return [`date,${header},tmax`, ...rows].join('\n');
}

/** The page without its view, and beside it the account. */
class Session {
  state = EMPTY;
  files = [];
  count = 0;
  options = {};
  /** The account at the start of the last comparison that ended, and of one that still runs. */
  ended = undefined;
  running = undefined;

  do(action) {
    this.state = reduce(this.state, action);
  }

  /** The file at a place in the list, in the account and in the page. */
  pick(at) {
    const place = at % this.files.length;
    return { own: this.files[place], held: this.state.files[place], name: this.state.files[place].file.name };
  }

  account() {
    const settings = this.files.map(({ unit, use, latitude }) => [unit, use, latitude]);
    const neighbours = this.files.length > 1 && this.options.neighbours;
    return {
      files: this.files.map(({ value }) => value).join(),
      all: JSON.stringify([settings, this.options.test, neighbours || false]),
    };
  }

  async read() {
    const { call, files } = inputsOf(this.state);
    if (files.length > 0)
      this.do({ type: 'end', outcome: { call, ...(await outcomeOf(call, { cores: 1 }, () => {})) } });
  }

  add(name, stated) {
    const own = { stated, header: `Radiation (${stated})`, value: 4 + ++this.count / 100 };
    own.namesake = this.files[this.state.files.findIndex(({ file }) => file.name === name)];
    this.files.push(own);
    this.do({ type: 'add', role: 'records', files: [new File([textOf(own)], name)] });
  }

  remove(at) {
    const { own, name } = this.pick(at);
    this.files = this.files.filter((other) => other !== own);
    if (this.files.length === 0) this.options = {};
    this.do({ type: 'remove', names: [name] });
  }

  replace(at) {
    const { own, name } = this.pick(at);
    const earlier = this.files.find((other) => other === own.namesake);
    // A column that was chosen by its header needs that header in the corrected file.
    if (!earlier || (earlier.use && earlier.header !== own.header)) return;
    const { stated, header, value } = own;
    this.files = this.files.flatMap((other) =>
      other === own ? [] : other === earlier ? { ...earlier, stated, header, value } : other,
    );
    this.do({ type: 'replace', name });
  }

  setUnit(at, unit) {
    const { own, name } = this.pick(at);
    if (own.use === 'sunshine') return;
    own.unit = unit;
    this.do({
      type: 'chooseForFiles',
      names: [name],
      changes: [{ option: 'units', subject: 'radiation', value: unit }],
    });
  }

  readAsSunshine(at) {
    const { own, held, name } = this.pick(at);
    if (own.use) return;
    const card = cardsOf(inputsOf(this.state), held).find(({ header }) => header === own.header);
    Object.assign(own, { use: 'sunshine', unit: undefined });
    const hours = { option: 'units', subject: 'sunshine', value: 'h' };
    this.do({ type: 'chooseForFiles', names: [name], changes: [...changesToRead(card, 'sunshine', false), hours] });
  }

  applyToAll(at) {
    const { own, held } = this.pick(at);
    if (this.files.some(({ use }) => use) || !own.unit) return;
    for (const other of this.files) other.unit = own.unit;
    for (const other of this.state.files) {
      const changes = changesToShare(held.choices, cardsOf(inputsOf(this.state), other));
      this.do({ type: 'chooseForFiles', names: [other.file.name], changes });
    }
  }

  typeLatitude(at, text) {
    const { own, name } = this.pick(at);
    const { plans } = inputsOf(this.state).read;
    own.latitude = Number.isNaN(LATITUDES[text]) ? undefined : LATITUDES[text];
    const keys = keysOf(plans, plans.find(({ source }) => source === name).stations[0]);
    this.do({ type: 'place', keys, position: { latitude: text } });
  }

  setOption(option, value) {
    this.options[option] = value;
    this.do({ type: 'chooseForStep', step: 'compare', changes: [{ option, value }] });
  }

  steps() {
    return stepsOf(this.state, inputsOf(this.state), MODELS);
  }

  start() {
    this.running = { call: this.steps().compare.call, ...this.account() };
  }

  end(hasFailed) {
    if (!this.running) return;
    [this.ended, this.running] = [{ ...this.running, hasFailed }, undefined];
    const answer = hasFailed ? { fault: { code: 'failed' } } : { result: COMPARISON };
    this.do({ type: 'end', outcome: { call: this.ended.call, notes: [], ...answer } });
  }

  compare(hasFailed) {
    this.start();
    this.end(hasFailed);
  }

  checkFiles() {
    const { read, fault, unplaced } = inputsOf(this.state);
    expect(fault).toBeUndefined();
    expect(read?.dataset.length ?? 0).toBe(this.files.length);
    for (const [at, { value, stated, unit = stated, use, latitude = Number.NaN }] of this.files.entries()) {
      const [id] = read.plans.find(({ source }) => source === this.pick(at).name).stations;
      const { station, columns } = read.dataset.find((record) => record.station.id === id);
      expect([...columns.keys()].sort()).toEqual([use ?? 'radiation', 'tmax']);
      expect(columns.get(use ?? 'radiation')[0]).toBeCloseTo(use ? value : value * MEGAJOULES[unit], 6);
      expect([station.latitude, unplaced.includes(id)]).toEqual([latitude, Number.isNaN(latitude)]);
    }
  }

  checkResults() {
    const [{ compare, best }, now, { ended }] = [this.steps(), this.account(), this];
    const isOfTheseFiles = this.files.length > 0 && ended?.files === now.files;
    const isCurrent = isOfTheseFiles && ended.all === now.all;
    expect(Boolean(compare.shown.result)).toBe(isOfTheseFiles && !ended.hasFailed);
    expect(Boolean(compare.shown.fault)).toBe(isCurrent && ended.hasFailed);
    expect(compare.shown.isOutOfDate).toBe(isOfTheseFiles && !isCurrent && !ended.hasFailed);
    expect(best).toBe(isCurrent && !ended.hasFailed ? 'hargreaves' : undefined);
  }
}

const [place, unit] = [fc.nat(5), fc.constantFrom(...Object.keys(MEGAJOULES))];
const act = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const add = act('add', fc.constantFrom(...NAMES), unit);
const ACTION = fc.oneof(
  add,
  add,
  act('remove', place),
  act('replace', place),
  act('setUnit', place, fc.option(unit, { nil: undefined })),
  act('readAsSunshine', place),
  act('applyToAll', place),
  act('typeLatitude', place, fc.constantFrom(...Object.keys(LATITUDES))),
  act('setOption', fc.constant('test'), fc.constantFrom('2019', undefined)),
  act('setOption', fc.constant('neighbours'), fc.constantFrom(true, undefined)),
  act('start'),
  act('end', fc.boolean()),
  act('compare', fc.boolean()),
);

it('shows only what follows from the files and the choices, after any sequence of changes', async () => {
  const property = fc.asyncProperty(fc.array(ACTION, { minLength: 8, maxLength: 25 }), async (actions) => {
    const session = new Session();
    for (const [name, ...args] of actions) {
      if (name !== 'add' && session.files.length === 0) continue;
      session[name](...args);
      if (inputsOf(session.state).isReading) await session.read();
      session.checkFiles();
      session.checkResults();
    }
  });
  await fc.assert(property, { seed: 31, numRuns: 60 });
});
