import { POWER_PARAMETERS } from '../readers/formats/nasa-power.js';
import { isWholeJson } from './downloader.js';
import { compactDate, type GridService } from './service.js';

export const nasaPower: GridService = {
  name: 'NASA POWER',
  address: 'https://power.larc.nasa.gov',
  credit:
    'Source: the POWER project of NASA Langley Research Center. These are satellite and model estimates, not measurements',
  firstYear: 1984,
  request(latitude, longitude, { from, to }) {
    const query = new URLSearchParams({
      parameters: Object.keys(POWER_PARAMETERS).join(),
      community: 'ag',
      latitude: String(latitude),
      longitude: String(longitude),
      start: compactDate(from),
      end: compactDate(to),
      format: 'json',
      'time-standard': 'LST',
    });
    return { path: `api/temporal/daily/point?${query}`, expect: /"parameter"\s*:/, isWhole: isWholeJson };
  },
};
