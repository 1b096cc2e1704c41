import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { warning } from '../../../common/diagnostics/diagnostic.js';
import { counted, rounded } from '../../../common/wording.js';
import { dateOf, isoDate, yearOf } from '../../../data/calendar.js';
import { recordBetween, type StationRecord } from '../../../data/dataset.js';
import { variableLabel } from '../../controls/labels.js';
import type { ReadData } from '../../engine/preview.js';
import { SelectField } from '../parts/fields.js';
import { Part, Table } from '../parts/layout.js';
import { Messages } from '../parts/message.js';
import { Coverage, Series, shownColumns, unitOf } from './plots.js';
import { flaggedStretches } from './series.js';
import { stationTitle } from './stations.js';

const FIRST_ROWS = 5;

function FirstRows({ record }: { record: StationRecord }): JSX.Element {
  const columns = [...shownColumns(record)];
  const [, lead] = columns.find(([name]) => name === 'radiation') ?? columns[0];
  const first = [...lead.keys()].filter((row) => !Number.isNaN(lead[row])).slice(0, FIRST_ROWS);
  const rows = first.map((row) => [
    isoDate(record.dates[row], record.resolution),
    ...columns.map(([, values]) => rounded(values[row], 2)),
  ]);
  const headers = columns.map(([name]) => (
    <span key={name} title={variableLabel(name)}>
      {name} <small>{unitOf(name)}</small>
    </span>
  ));
  return <Table label="The first rows" headers={['date', ...headers]} rows={rows} firstNumber={1} />;
}

function RecordView({ read, at }: { read: ReadData; at: number }): JSX.Element {
  const [wanted, setWanted] = useState('radiation');
  const [year, setYear] = useState('');
  const record = read.dataset[at];
  const names = [...shownColumns(record).keys()];
  if (names.length === 0) return <p class="quiet">This station has no values.</p>;
  const name = names.includes(wanted) ? wanted : names[0];
  const findings = read.findings.filter(({ station }) => station === record.station.id);
  const choices = names.map((own): [string, string] => {
    const count = findings.filter(({ variable }) => variable === own).length;
    return [own, variableLabel(own) + (count > 0 ? ` (${counted(count, 'finding')})` : '')];
  });
  const years = [...new Set(Array.from(record.dates, yearOf))].map(String);
  const [from, until] = years.includes(year) ? [dateOf(Number(year)), dateOf(Number(year) + 1)] : [-Infinity, Infinity];
  const [plotted, checked] = [record, read.checked[at]].map((own) => recordBetween(own, from, until));
  const periods = years.map((own): [string, string] => [own, own]);
  const isPlaced = Number.isFinite(record.station.latitude);
  const verdict = findings.length > 0 ? 'No model is fitted to a value that was set aside.' : 'Nothing was found.';
  return (
    <>
      <Part title="The first rows" lead="After conversion to the units that the models use.">
        <FirstRows record={record} />
      </Part>
      <Part title="Coverage over time">
        <Coverage record={record} />
      </Part>
      <Part
        title="Quality control"
        lead={isPlaced ? verdict : 'Give the latitude, to check the values against the sun.'}
      >
        <div class="fields">
          <SelectField label="Variable to plot" value={name} choices={choices} onChange={setWanted} />
          {years.length > 1 && (
            <SelectField
              label="Year to plot"
              value={years.includes(year) ? year : ''}
              choices={[['', 'All years'], ...periods]}
              onChange={setYear}
            />
          )}
        </div>
        <Series record={plotted} checked={checked} name={name} flagged={flaggedStretches(record, name, findings)} />
        <Messages
          diagnostics={findings.map(({ kind, station, message, parts = [message] }) =>
            warning(kind, { parts }, { place: { station } }),
          )}
        />
      </Part>
    </>
  );
}

/** The values of one station at a time. */
export function StationView({ read }: { read: ReadData }): JSX.Element {
  const [id, setId] = useState<string>();
  // Long series are drawn again only when they change, not at every key press in another field.
  return useMemo(() => {
    const { dataset, findings } = read;
    const at = Math.max(
      0,
      dataset.findIndex(({ station }) => station.id === id),
    );
    const choices = dataset.map(({ station }): [string, string] => {
      const count = findings.filter((finding) => finding.station === station.id).length;
      return [station.id, stationTitle(station) + (count > 0 ? `: ${counted(count, 'finding')}` : '')];
    });
    return (
      <>
        {dataset.length > 1 && (
          <div class="part fields">
            <SelectField label="Station to look at" value={dataset[at].station.id} choices={choices} onChange={setId} />
          </div>
        )}
        <RecordView read={read} at={at} />
      </>
    );
  }, [read, id]);
}
