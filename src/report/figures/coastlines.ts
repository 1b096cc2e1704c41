import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';

type Ring = readonly (readonly [longitude: number, latitude: number])[];
/** The outlines of the land. Longitudes run on past ±180°, so that no outline jumps. */
export type Land = readonly Ring[];

export interface Window {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
}

function unwrapped(ring: readonly (readonly number[])[]): Ring {
  let [last] = ring[0];
  const points = ring.map(([longitude, latitude]): [number, number] => {
    last = longitude + 360 * Math.round((last - longitude) / 360);
    return [last, latitude];
  });
  // The coast of Antarctica goes once around the globe, and is closed through the pole.
  const [[first]] = points;
  return Math.abs(last - first) > 180 ? [...points, [last, -90], [first, -90]] : points;
}

/** Natural Earth's land at 1:50 million, which is in the public domain. It has no national borders. */
export async function loadLand(): Promise<Land> {
  const { default: atlas } = await import('world-atlas/land-50m.json', { with: { type: 'json' } });
  const topology = atlas as unknown as Topology<{ land: GeometryCollection }>;
  return feature(topology, topology.objects.land)
    .features.flatMap(({ geometry }) => (geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : []))
    .map(unwrapped);
}

function isOnOneSide(points: Ring, { west, east, south, north }: Window): boolean {
  const sides = [([x]: Ring[number]) => x <= west, ([x]: Ring[number]) => x >= east];
  return [...sides, ([, y]: Ring[number]) => y <= south, ([, y]: Ring[number]) => y >= north].some((isBeyond) =>
    points.every(isBeyond),
  );
}

/** The outlines that reach into a window, pressed onto its edges outside it, and without details below `finest` degrees. */
export function landWithin(land: Land, window: Window, finest: number): Land {
  const { west, east, south, north } = window;
  const outlines = [-360, 0, 360].flatMap((turn) => {
    const turned = { ...window, west: west - turn, east: east - turn };
    return land.filter((ring) => !isOnOneSide(ring, turned)).map((ring) => ({ ring, turn }));
  });
  return outlines
    .map(({ ring, turn }) => {
      const kept: [number, number][] = [];
      for (const [longitude, latitude] of ring) {
        const [x, y] = [Math.min(east, Math.max(west, longitude + turn)), Math.min(north, Math.max(south, latitude))];
        const [before, last] = [kept[kept.length - 2], kept[kept.length - 1]];
        if (last && Math.abs(x - last[0]) + Math.abs(y - last[1]) < finest) continue;
        if (before && isOnOneSide([before, last, [x, y]], window)) kept.pop();
        kept.push([x, y]);
      }
      return kept;
    })
    .filter((ring) => ring.length > 2);
}
