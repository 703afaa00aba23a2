/** Okabe and Ito's colours, which stay apart under every common colour blindness. */
export const BLUE = "#0072b2";
export const ORANGE = "#d55e00";
export const SKY = "#56b4e9";
const GREEN = "#009e73";
export const GREY = "#7b8594";
export const INK = "#1b2430";
export const SERIES = [BLUE, ORANGE, GREEN, "#cc79a7", "#e69f00", INK];

/** Series differ in their dashes too, so that colour is never the only cue. */
export const DASHES = ["", "7 3", "2 3", "9 3 2 3", "4 4", "12 3"];

const hexes = (codes: string) => codes.split(" ").map((code) => `#${code}`);

// These change steadily in lightness. Viridis is Smith and van der Walt's; the others, Brewer's.
export const VIRIDIS = hexes("440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725");
export const BLUES = hexes("deebf7 c6dbef 9ecae1 6baed6 4292c6 2171b5 08519c");
export const REDS = hexes("fee8c8 fdd49e fdbb84 fc8d59 ef6548 d7301f b30000");

/** Black or white, whichever reads better on a colour that `colourAt` gave. */
export function inkOn(colour: string) {
  const [red = 0, green = 0, blue = 0] = (colour.match(/\d+/g) ?? []).map(
    (channel) => ((Number(channel) / 255 + 0.055) / 1.055) ** 2.4,
  );
  // Where the two contrasts, as WCAG measures them, are equal.
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "black" : "white";
}

/** The colour of `value` on a scale that spans `low` to `high`. */
export function colourAt(scale: readonly string[], value: number, low: number, high: number) {
  const share = high > low ? Math.min(Math.max((value - low) / (high - low), 0), 1) : 0.5;
  const place = share * (scale.length - 1);
  const index = Math.min(Math.floor(place), scale.length - 2);
  const channel = (colour = "", at: number) => Number.parseInt(colour.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map((at) => {
    const from = channel(scale[index], at);
    return Math.round(from + (channel(scale[index + 1], at) - from) * (place - index));
  });
  return `rgb(${mixed.join(" ")})`;
}
