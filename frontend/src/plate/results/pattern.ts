import { bandsOf } from "../bands";
import type { Simulation } from "../types";

/** Where the holes are, in metres from the plate's corner. It matches the exported drawings. */
export function patternOf({ design, conditions, coverage }: Simulation) {
  const bands = bandsOf(design, conditions);
  const rows = bands
    .flatMap((band) =>
      Array.from({ length: band.rows }, (_, i) => ({ band, x: band.start + (i + 0.5) * band.xn })),
    )
    .map(({ band, x }, row) => {
      const { yn, d } = band;
      // Holes too wide for half a pitch of stagger would cut the edge.
      const stagger = d < yn / 2 ? yn / 2 : (yn - d) / 2;
      const shift = band.layout === "staggered" ? stagger / 2 : 0;
      return { band, x, firstY: yn / 2 + (row % 2 ? shift : -shift) };
    });
  return { bands, rows, hasStrip: coverage < 0.9995 };
}
