/** The API speaks SI. These are the units in which people read and type. */

export type UnitSystem = "celsius" | "kelvin" | "us";

/** SI value = (shown value + offset) * scale. */
export interface Unit {
  symbol: string;
  scale: number;
  offset: number;
}

const unit = (symbol: string, scale = 1, offset = 0): Unit => ({ symbol, scale, offset });
const units = (metric: Unit, us = metric, kelvin = metric) => ({ celsius: metric, kelvin, us });

const INCH = 0.0254;
const FOOT = 0.3048;
const POUND = 0.45359237;
const RANKINE = 5 / 9;
const BTU = 1055.05585262;
const BTU_PER_HOUR = BTU / 3600;
const PSI = (POUND * 9.80665) / INCH ** 2;

const QUANTITIES = {
  number: units(unit("")),
  fraction: units(unit("%", 0.01)),
  length: units(unit("mm", 1e-3), unit("in", INCH)),
  area: units(unit("mm²", 1e-6), unit("in²", INCH ** 2)),
  pressure: units(unit("bar", 1e5), unit("psi", PSI)),
  temperature: units(unit("°C", 1, 273.15), unit("°F", RANKINE, 459.67), unit("K")),
  temperatureDifference: units(unit("K"), unit("°F", RANKINE)),
  massFlow: units(unit("g/s", 1e-3), unit("lb/s", POUND)),
  velocity: units(unit("m/s"), unit("ft/s", FOOT)),
  angularVelocity: units(unit("rad/s")),
  // The API takes these two as they are shown.
  rpm: units(unit("rpm")),
  angle: units(unit("°")),
  power: units(unit("W"), unit("Btu/h", BTU_PER_HOUR)),
  htc: units(unit("W/m²K"), unit("Btu/h·ft²·°F", BTU_PER_HOUR / FOOT ** 2 / RANKINE)),
  conductivity: units(unit("W/mK"), unit("Btu/h·ft·°F", BTU_PER_HOUR / FOOT / RANKINE)),
  specificHeat: units(unit("J/kgK"), unit("Btu/lb·°F", BTU / POUND / RANKINE)),
  viscosity: units(unit("µPa·s", 1e-6)),
  flowFunction: units(unit("kg√K/(s·Pa)")),
} satisfies Record<string, Record<UnitSystem, Unit>>;

export type Quantity = keyof typeof QUANTITIES;

/** Units that may be typed after a number, though no system shows them. */
const ALSO_TYPED: Partial<Record<Quantity, Unit[]>> = {
  length: [unit("m"), unit("cm", 1e-2), unit("µm", 1e-6), unit("um", 1e-6), unit('"', INCH)],
  area: [unit("m²"), unit("cm²", 1e-4)],
  pressure: [unit("Pa"), unit("kPa", 1e3), unit("MPa", 1e6), unit("mbar", 100)],
  temperatureDifference: [unit("°C")],
  massFlow: [unit("kg/s"), unit("kg/h", 1 / 3600)],
  angularVelocity: [unit("rpm", Math.PI / 30)],
  viscosity: [unit("Pa·s"), unit("Pa s")],
  power: [unit("kW", 1e3)],
};

const BY_SERVICE_UNIT: Record<string, Quantity> = {
  m: "length",
  m2: "area",
  Pa: "pressure",
  K: "temperature",
  "kg/s": "massFlow",
  "m/s": "velocity",
  "rad/s": "angularVelocity",
  rpm: "rpm",
  deg: "angle",
  W: "power",
  "W/(m2 K)": "htc",
  "W/(m K)": "conductivity",
  "kg K^0.5/(s Pa)": "flowFunction",
};

/** The quantity that the service measures in `symbol`, if the page can convert it. */
export const quantityIn = (symbol: string): Quantity | undefined => BY_SERVICE_UNIT[symbol];

export const unitOf = (quantity: Quantity, system: UnitSystem): Unit =>
  QUANTITIES[quantity][system];

/** The quantity of a spread or margin: a difference of temperatures has no offset. */
export const differenceOf = (quantity: Quantity): Quantity =>
  quantity === "temperature" ? "temperatureDifference" : quantity;

/** The unit that a person means by `symbol`: "degC", "c" and "°C" are one. */
export function findUnit(quantity: Quantity, symbol: string): Unit | undefined {
  const plain = (text: string) =>
    text
      .normalize("NFKC")
      .toLowerCase()
      .replace(/°|deg|\s|\^/g, "");
  const known = [...Object.values(QUANTITIES[quantity]), ...(ALSO_TYPED[quantity] ?? [])];
  return known.find((candidate) => plain(candidate.symbol) === plain(symbol));
}

/** Drops the last bits, so that 25.41 mm is 0.02541 m and not its binary neighbour. */
export const tidy = (value: number): number => Number(value.toPrecision(14));

export const toSI = (shown: number, { scale, offset }: Unit): number =>
  tidy((shown + offset) * scale);

export const fromSI = (value: number, { scale, offset }: Unit): number =>
  offset ? Math.round((value / scale - offset) * 1e9) / 1e9 : tidy(value / scale);
