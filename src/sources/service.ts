import { isoDate } from '../data/calendar.js';
import type { ByteSource } from '../readers/source.js';
import type { Site } from '../readers/text/coordinates.js';
import type { Download, Downloader } from './downloader.js';

/** The first and the last day that are wanted. */
export interface Days {
  readonly from: number;
  readonly to: number;
}

interface Provider {
  readonly name: string;
  readonly address: string;
  readonly credit: string;
  /** Where a download starts unless the user says otherwise. */
  readonly firstYear: number;
}

/** What a service says that a station has. A member is absent where the service does not say. */
export interface Coverage {
  /** The period of its daily data. */
  readonly period?: Days;
  readonly hasRadiation?: boolean;
  readonly radiationPeriod?: Days;
  /** It has no data at all on the wanted days. */
  readonly isAbsent?: boolean;
}

/** A station in a service's list. */
export type ListedSite = Site & Coverage;

/** A network of stations. */
export interface StationService extends Provider {
  /** Where `wanted` names some, the others may be left out. */
  stations(downloader: Downloader, days: Days, wanted?: readonly string[]): Promise<Map<string, ListedSite>>;
  /** For a service whose list of stations does not say what they have. An open period ends with `today`. */
  coverage?(downloader: Downloader, days: Days, today: number): Promise<Map<string, Coverage>>;
  /** The id as the service spells it. */
  stationId(typed: string): string;
  station(downloader: Downloader, id: string, days: Days): Promise<ByteSource[]>;
}

/** A model that covers the globe. */
export interface GridService extends Provider {
  /** The request for a place's days. */
  request(latitude: number, longitude: number, days: Days): Download;
}

export type Service = StationService | GridService;

export function compactDate(date: number): string {
  return isoDate(date).replaceAll('-', '');
}
