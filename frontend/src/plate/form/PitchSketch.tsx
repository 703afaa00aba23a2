import type { Layout } from "../types";
import "../plate.css";

const COLUMNS = [26, 70, 114];
const ROWS = [36, 68];

/** A dimension line with a tick at each end. */
const span = (x1: number, y1: number, x2: number, y2: number) => {
  const [dx, dy] = x1 === x2 ? [3, 0] : [0, 3];
  const tick = (x: number, y: number) => `M${x - dx} ${y - dy}L${x + dx} ${y + dy}`;
  return `M${x1} ${y1}L${x2} ${y2}${tick(x1, y1)}${tick(x2, y2)}`;
};

export function PitchSketch({ layout }: { layout: Layout }) {
  return (
    <svg
      className="sketch"
      viewBox="0 0 304 112"
      role="img"
      aria-label="xn is the pitch of the rows along the crossflow, yn the pitch of the holes in a row, d their diameter, and zn the gap between the plate and the wall"
    >
      <rect className="metal" x="4" y="22" width="126" height="74" rx="3" />
      {COLUMNS.flatMap((x, column) =>
        ROWS.map((y) => (
          <circle
            key={`${x} ${y}`}
            className="hole"
            cx={x}
            cy={layout === "staggered" && column === 1 ? y + 16 : y}
            r="6"
          />
        )),
      )}
      <path className="dimension" d={span(26, 15, 70, 15) + span(137, 36, 137, 68)} />
      <text className="symbol" x="48" y="10">
        xn
      </text>
      <text className="symbol" x="148" y="55">
        yn
      </text>
      <text x="67" y="109">
        From above
      </text>

      <path className="metal" d="M168 28h18v9h-18zM200 28h38v9h-38zM252 28h48v9h-48z" />
      <path className="jet" d="M193 26v36q0 8 10 8h16M245 26v36q0 8 10 8h16m-5-4 5 4-5 4" />
      <rect className="wall" x="168" y="78" width="132" height="18" />
      <path className="dimension" d={span(186, 19, 200, 19) + span(281, 38, 281, 77)} />
      <text className="symbol" x="193" y="12">
        d
      </text>
      <text className="symbol" x="292" y="61">
        zn
      </text>
      <text className="on-wall" x="234" y="91">
        hot wall
      </text>
      <text x="234" y="109">
        From the side
      </text>
    </svg>
  );
}
