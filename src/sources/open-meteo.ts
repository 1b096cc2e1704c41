import { isoDate } from '../data/calendar.js';
import { OPEN_METEO_DAILY } from '../readers/formats/open-meteo.js';
import { isWholeJson } from './downloader.js';
import type { GridService } from './service.js';

export const openMeteo: GridService = {
  name: 'Open-Meteo',
  address: 'https://archive-api.open-meteo.com',
  credit: 'Source: Open-Meteo.com (CC BY 4.0). These are model estimates, not measurements',
  // It reaches back to 1940, but counts a decade as 235 of the 600 calls that it allows in a minute.
  firstYear: 2010,
  request(latitude, longitude, { from, to }) {
    const query = new URLSearchParams({
      latitude: String(latitude),
      longitude: String(longitude),
      start_date: isoDate(from),
      end_date: isoDate(to),
      daily: Object.keys(OPEN_METEO_DAILY).join(),
      timezone: 'auto',
    });
    return {
      path: `v1/archive?${query}`,
      expect: /"daily"\s*:/,
      brokenOff: /Unexpected error while streaming data.{0,200}/,
      isWhole: isWholeJson,
    };
  },
};
