import type { JSX } from 'preact';
import type { Place } from '../../../common/diagnostics/diagnostic.js';
import { SERIES_PROVIDERS } from '../../../features/providers.js';
import { COORDINATES } from '../../../readers/text/coordinates.js';
import { controlOf, describeOffer, describeSetting, type Offer, type Setting, tickOf } from '../../controls/labels.js';
import { typedValue } from '../../controls/values.js';
import type { Value } from '../../state/choices.js';
import { FILE_OPTIONS } from '../../state/file-plans.js';
import { keysOf } from '../../state/positions.js';
import { WHOLE_FILE } from '../../state/state.js';
import type { Step } from '../../state/steps.js';
import { type Chooser, dataChooser, fileChooser, type Page, stepChooser, usePage } from '../context.js';
import { Button, FileButton } from './fields.js';
import { OptionField } from './option-field.js';

/** The user's files that a remedy is for: those that it names, or those of its station, or else all. */
function filesFor({ state, inputs }: Page, { files }: Offer, { station }: Place): string[] {
  const names = state.files.map(({ file }) => file.name);
  const named = names.filter((name) => files.some((file) => file === name || file.startsWith(`${name}/`)));
  const ofStation = station === undefined ? [] : [...keysOf(inputs.read?.plans ?? [], station).keys()];
  const all = state.files.filter(({ role }) => role === 'records').map(({ file }) => file.name);
  return [named, ofStation].find((some) => some.length > 0) ?? all;
}

/** It places one station. Until the files are read, that is the only station of a file. */
function positionChooser(page: Page, offer: Offer, place: Place): Chooser | undefined {
  const { read, hasSeveralStations } = page.inputs;
  const station = place.station ?? (hasSeveralStations ? undefined : read?.dataset[0]?.station.id);
  const files = filesFor(page, offer, place);
  if (read ? station === undefined : files.length > 1) return undefined;
  const keys = read ? keysOf(read.plans, station as string) : new Map([[files[0], WHOLE_FILE]]);
  return {
    chosen: {},
    choose: ({ option, value = '' }) => page.dispatch({ type: 'place', keys, position: { [option]: String(value) } }),
  };
}

function chooserFor(page: Page, offer: Offer, place: Place, step?: Step): Chooser | undefined {
  const [{ option, value }] = offer.settings;
  // In step 2, the station's own fields are at hand.
  const hasField = page.inputs.read && !step && value === undefined;
  if (COORDINATES.some((name) => name === option)) return hasField ? undefined : positionChooser(page, offer, place);
  if (FILE_OPTIONS.includes(option)) return fileChooser(page, filesFor(page, offer, place));
  if (option === 'select') return dataChooser(page);
  return step?.options.includes(option) ? stepChooser(page, step) : undefined;
}

/** As its control would give it; undefined where the user must choose it. */
function valueIn({ option, value = '' }: Setting): Value | undefined {
  if (controlOf(option).kind === 'switch') return tickOf(option);
  const typed = typedValue(option, String(value));
  return 'value' in typed ? typed.value : value;
}

/** One button where the remedy is complete, and else the control of its option. */
export function RemedyControl(props: {
  offer: Offer;
  place: Place;
  step?: Step;
  onAnswer?: () => void;
}): JSX.Element | null {
  const [page, { offer, place, step }] = [usePage(), props];
  const [{ option, subject }] = offer.settings;
  const role = option === 'stations' ? 'records' : SERIES_PROVIDERS.find(({ id }) => id === option)?.id;
  if (role) {
    return (
      <FileButton label={describeSetting({ option })} isMultiple onFiles={(files) => page.addFiles(files, role)} />
    );
  }
  const chooser = chooserFor(page, offer, place, step);
  if (!chooser || (controlOf(option).kind === 'pairs' && subject === undefined)) return null;
  const changes = offer.settings.map((setting) => ({ ...setting, value: valueIn(setting) }));
  if (changes[0].value === undefined) return <OptionField option={option} subject={subject} chooser={chooser} />;
  const answer = (): void => {
    chooser.choose(...changes);
    props.onAnswer?.();
  };
  return <Button onClick={answer}>{describeOffer(offer)}</Button>;
}
