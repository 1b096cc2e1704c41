import { describe, expect, it } from 'vitest';
import { type Typed, typedCodes, typedCoordinate, typedPosition } from '../../src/readers/text/typed.js';

const outcome = <Value>(typed: Typed<Value>): Value | string => ('value' in typed ? typed.value : typed.fault.code);

describe('typed coordinates', () => {
  it.each([
    ['latitude', '27.7', 27.7],
    ['latitude', '−27,7', -27.7],
    ['latitude', `27°42'N`, 27.7],
    ['latitude', `S 27° 42′ 36″`, -27.71],
    ['latitude', '27 42', 27.7],
    ['longitude', '85:18W', -85.3],
    ['altitude', '1 350 m', 1350],
    ['altitude', '12,5', 12.5],
  ] as const)('reads the %s %s', (name, text, value) => {
    expect(outcome(typedCoordinate(name, text))).toBeCloseTo(value, 9);
  });

  it.each([
    ['latitude', '27.7, 85.3', 'two-coordinates'],
    ['latitude', '27.7 85.3', 'two-coordinates'],
    ['latitude', '27.42.30', 'bad-coordinate'],
    ['latitude', `27°75'N`, 'bad-coordinate'],
    ['latitude', '85.3E', 'bad-coordinate'],
    ['longitude', '27.7N', 'bad-coordinate'],
    ['latitude', '91', 'bad-coordinate'],
    ['latitude', '', 'bad-coordinate'],
    ['altitude', '1.350', 'ambiguous-altitude'],
    ['altitude', '1,350', 'ambiguous-altitude'],
  ] as const)('refuses the %s %s', (name, text, code) => {
    expect(outcome(typedCoordinate(name, text))).toBe(code);
  });

  it.each(['27.5, -85.25', '27.5,-85.25', '(27,5; -85,25)', `27°30'N 85°15'W`])('takes %s as a position', (text) => {
    expect(outcome(typedPosition(text))).toEqual({ latitude: 27.5, longitude: -85.25 });
  });

  it.each(['27,5', '27 42', `27° 42'`])('does not take %s as a position', (text) => {
    expect(outcome(typedPosition(text))).toBe('bad-position');
  });
});

describe('typed codes for a missing value', () => {
  it.each([
    ['888,none', ['888', 'none']],
    ['888,999', ['888', '999']],
    ['-9,-99', ['-9', '-99']],
    ['-9, 9', ['-9', '9']],
    ['-9,9; 888', ['-9,9', '888']],
    ['-9,9', 'ambiguous-codes'],
    ['888, 999,9', 'ambiguous-codes'],
  ])('%s', (text, codes) => expect(outcome(typedCodes(text))).toEqual(codes));
});
