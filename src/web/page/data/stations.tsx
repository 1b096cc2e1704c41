import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { counted } from '../../../common/wording.js';
import { describeYears, yearOf } from '../../../data/calendar.js';
import type { Station, StationRecord } from '../../../data/dataset.js';
import { COORDINATES, type Coordinate } from '../../../readers/text/coordinates.js';
import type { ReadData } from '../../engine/preview.js';
import { keysOf, typedFor, understood } from '../../state/positions.js';
import type { TypedPosition } from '../../state/state.js';
import { usePage } from '../context.js';
import { TextField } from '../parts/fields.js';

const FIELDS: Readonly<Record<Coordinate, { label: string; unit: string }>> = {
  latitude: { label: 'Latitude', unit: '°N' },
  longitude: { label: 'Longitude', unit: '°E' },
  altitude: { label: 'Altitude', unit: 'm' },
};

export function stationTitle({ id, name }: Station): string {
  return name === id ? id : `${name} (${id})`;
}

export function countedRows(count: number, { resolution }: StationRecord): string {
  return counted(count, resolution === 'daily' ? 'day' : 'month');
}

function extentOf(record: StationRecord): string {
  const years = [...new Set(Array.from(record.dates, yearOf))];
  return [countedRows(record.dates.length, record), describeYears(years)].filter(Boolean).join(': ');
}

const extents = new WeakMap<StationRecord, string>();

/** Four decimals of a degree are 11 metres. */
const shown = (value: number = Number.NaN): string => (Number.isFinite(value) ? String(Number(value.toFixed(4))) : '');

/** `27.7° north`. */
function inWords(name: Coordinate, value: number = 0): string {
  if (name === 'altitude') return `${shown(value)} m`;
  const sides = name === 'latitude' ? ['north', 'south'] : ['east', 'west'];
  return `${shown(Math.abs(value))}° ${sides[value < 0 ? 1 : 0]}`;
}

function StationRow({ record, read }: { record: StationRecord; read: ReadData }): JSX.Element {
  const { state, inputs, dispatch } = usePage();
  const { station } = record;
  const keys = keysOf(read.plans, station.id);
  const typed = typedFor(state, keys);
  const { site, faults, pairIn } = understood(typed);
  // A field that is emptied shows what the files say again, but not while the user is typing in it.
  const [edited, setEdited] = useState<Coordinate>();
  useEffect(() => setEdited(undefined), [inputs.files.length]);
  const place = (position: TypedPosition): void => dispatch({ type: 'place', keys, position });
  const edit = (name: Coordinate, text: string): void => {
    setEdited(name);
    place({ [name]: text });
  };
  const finish = (): void => {
    setEdited(undefined);
    if (pairIn) place({ latitude: shown(site.latitude), longitude: shown(site.longitude) });
  };
  const textOf = (name: Coordinate): string => {
    if (pairIn && name !== pairIn && name !== 'altitude') return shown(site[name]);
    return typed[name] || (edited === name ? '' : shown(station[name]));
  };
  const lacksLatitude = inputs.unplaced.includes(station.id) ? 'The latitude is needed.' : undefined;
  // A large network is drawn again at every key press.
  if (!extents.has(record)) extents.set(record, extentOf(record));
  return (
    <fieldset aria-label={stationTitle(station)} disabled={keys.size === 0}>
      <div class="station">
        <strong>{stationTitle(station)}</strong>
        <span class="quiet">{extents.get(record)}</span>
      </div>
      {COORDINATES.map((name) => (
        <TextField
          key={name}
          {...FIELDS[name]}
          value={textOf(name)}
          isRequired={name === 'latitude'}
          remark={site[name] === undefined ? undefined : `Read as ${inWords(name, site[name])}`}
          fault={faults[name]?.message ?? (name === 'latitude' ? lacksLatitude : undefined)}
          onInput={(text) => edit(name, text)}
          onDone={finish}
        />
      ))}
    </fieldset>
  );
}

export function Stations({ read }: { read: ReadData }): JSX.Element {
  return (
    <div class="stations">
      {read.dataset.map((record) => (
        <StationRow key={record.station.id} record={record} read={read} />
      ))}
    </div>
  );
}
