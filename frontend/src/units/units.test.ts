import { describe, expect, test } from "vitest";
import { formatChance, formatNumber } from "./format";
import { inUnits } from "./messages";
import { readNumber, readNumbers } from "./parse";
import { fromSI, type Quantity, type UnitSystem, unitOf } from "./quantities";
import { unitsOf } from "./useUnits";

const read = (text: string, quantity: Quantity = "number", system: UnitSystem = "celsius") =>
  readNumber(text, quantity, unitOf(quantity, system));

describe("a typed number", () => {
  test.each([
    ["1.5", 1.5],
    ["1,5", 1.5],
    [" ,5 ", 0.5],
    ["2,", 2],
    ["0,125", 0.125],
    ["−3,2", -3.2],
    ["1,5e-3", 0.0015],
    ["1E3", 1000],
    ["12 500", 12500],
    ["12\u202f500,5", 12500.5],
    ["1'000", 1000],
    ["1,234.5", 1234.5],
    ["1.234,5", 1234.5],
    ["1,000,000", 1e6],
  ])("%s is %d", (text, value) => expect(read(text)).toEqual({ value }));

  test.each([
    "abc",
    "1,2,3",
    "1.2.3",
    "1..2",
    "1 2",
    "-",
    "NaN",
    "Infinity",
    "1e999",
    "0x10",
    "1e",
  ])("%s is refused", (text) =>
    expect(read(text)).toEqual({ value: Number.NaN, error: expect.any(String) }),
  );

  test.each([
    ["1,200", "1200", "1.2"],
    ["−12,000", "-12000", "-12"],
    ["1,250 in", "1250 in", "1.25 in"],
  ])("%s is a question, and no number", (text, ...meanings) => {
    expect(read(text, "length")).toMatchObject({ value: Number.NaN, meanings });
  });

  test("is absent when the text is empty", () => expect(read("  ").value).toBeNull());

  test("in whole micrometres is exactly the number that JSON would give", () => {
    for (let micrometres = 1; micrometres < 30000; micrometres += 7) {
      const typed = (micrometres / 1000).toFixed(3);
      expect(read(typed, "length").value).toBe(Number(`${micrometres}e-6`));
    }
  });

  test.each<[string, Quantity, number]>([
    ["0.04 in", "length", 0.001016],
    ["300K", "temperature", 300],
    ["20 degC", "temperature", 293.15],
    ["20 °C", "temperatureDifference", 20],
    ["40,4 kPa", "pressure", 40400],
    ["2 mm2", "area", 2e-6],
  ])("%s keeps its own unit", (text, quantity, value) => {
    expect(read(text, quantity).value).toBe(value);
  });

  test("with the unit of another quantity is refused", () => {
    expect(read("3 bar", "length").error).toContain("use mm");
  });
});

const list = (text: string) =>
  readNumbers(text, "length", unitOf("length", "celsius")).map(({ value }) => value);

test("in a list, only its neighbours can tell what the comma in 1,200 is", () => {
  expect(list("0,800 1,200")).toEqual([8e-4, 1.2e-3]);
  expect(list("900 1,200")).toEqual([0.9, Number.NaN]);
  expect(list("900; 1,158.7")).toEqual([0.9, 1.1587]);
});

test.each(["0,5 0,8 1", "0,5; 0,8; 1;", "0.5,0.8,1", "0,5, 0.8, 1", "0.5\t0,8\n1mm"])(
  "the list %j holds three drills",
  (text) => {
    expect(list(text)).toEqual([5e-4, 8e-4, 1e-3]);
  },
);

describe("US units", () => {
  // NIST Special Publication 811, appendix B.
  test.each<[Quantity, number]>([
    ["pressure", 6894.757],
    ["massFlow", 0.4535924],
    ["htc", 5.678263],
    ["conductivity", 1.730735],
    ["specificHeat", 4186.8],
    ["power", 0.2930711],
  ])("of %s have their published size", (quantity, size) => {
    expect((read("1", quantity, "us").value ?? 0) / size).toBeCloseTo(1, 6);
  });

  test("as shown for a length, and typed again, give back its whole micrometres", () => {
    // One nanometre more than 6.25 mm would cost a 50 mm plate one of its eight rows.
    expect(read("0.246063", "length", "us").value).toBe(0.00625);
    expect(read("0.1968504", "length", "us").value).toBe(0.005);
    expect(read("0.140625", "length", "us").value).toBe(0.003571875);
    expect(read("0.246", "length", "us").value).toBe(0.0062484);
  });

  test("offset a temperature, and not a difference", () => {
    expect(fromSI(373.15, unitOf("temperature", "us"))).toBe(212);
    expect(fromSI(100, unitOf("temperatureDifference", "us"))).toBe(180);
    expect(fromSI(100, unitOf("temperatureDifference", "celsius"))).toBe(100);
  });
});

test.each([
  [2284.53, "2285"],
  [70000, "70\u202f000"],
  [0.000123456, "0.0001235"],
  [1.5e-7, "1.5e-7"],
  [-1.25, "−1.25"],
  [0, "0"],
  [null, "–"],
])("%d is shown as %s", (value, text) => expect(formatNumber(value)).toBe(text));

test("a chance short of certain is never shown as 100 %", () => {
  expect([0.9997, 0.999999, 1, 0.17234].map((p) => formatChance(p).slice(0, -2))).toEqual([
    "99.97",
    "99.9999",
    "100",
    "17.2",
  ]);
});

describe("a message of the service", () => {
  test("about a range gives it in the field's unit, with no advice on SI", () => {
    const message = "0.1 m is outside the range of 1e-05 m to 0.08 m; lengths are in metres";
    expect(inUnits(message, unitsOf("celsius"), "length")).toBe(
      "Enter a value from 0.01 to 80\u00a0mm",
    );
  });

  test("keeps an SI unit that a bare number depends on, and a difference in kelvin", () => {
    const message = "These pass 0.005 kg/s, not 0.01. It warms by 300 K. Check that m is in kg/s.";
    expect(inUnits(message, unitsOf("celsius"))).toBe(
      "These pass 0.005 kg/s (5\u00a0g/s), not 0.01. It warms by 300 K.",
    );
  });

  test("groups no thousands by commas, which a field would ask about", () => {
    expect(inUnits("Re is 1,158.7, not 12,000.", unitsOf("us"))).toBe(
      "Re is 1158.7, not 12\u202f000.",
    );
  });

  test("keeps the remedy that goes with its advice on SI", () => {
    expect(inUnits("make d smaller than both pitches, all in metres", unitsOf("us"))).toBe(
      "Make d smaller than both pitches",
    );
  });

  test("has its measures converted, and its quoted names left alone", () => {
    const message = "a pitch of 0.0508 m is longer than 'vane_a'; check that both are in metres";
    expect(inUnits(message, unitsOf("us"))).toBe("A pitch of 2\u00a0in is longer than 'vane_a'");
  });
});
