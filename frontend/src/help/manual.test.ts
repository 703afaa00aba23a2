import { expect, test } from "vitest";
import { MANUAL, search } from "./manual";

const SOURCES = import.meta.glob<string>(["../**/*.{ts,tsx}", "!../**/*.{d,test}.ts"], {
  query: "?raw",
  import: "default",
  eager: true,
});

function resolves(link: string) {
  const [name, anchor] = link.split("#");
  const page = MANUAL.find((each) => each.name === name);
  return page && (!anchor || page.sections.some((section) => section.anchor === anchor));
}

test("each link from a view leads to a heading of the manual", () => {
  const links = Object.values(SOURCES).flatMap((source) =>
    [...source.matchAll(/(?:\bhelp(?:=|: )|<HelpLink\s+to=)"([^"]*)"/g)].map(([, to]) => `${to}`),
  );
  expect(links).toContain("workbench#network");
  expect(links.filter((link) => !resolves(link))).toEqual([]);
  expect(resolves("workbench#no-such-heading")).toBe(false);
});

test("each link and picture within the manual is found", () => {
  const broken = MANUAL.flatMap(({ name, links }) =>
    links.filter((link) => !resolves(link)).map((link) => `${name}: ${link}`),
  );
  expect(broken).toEqual([]);
  const lacking = MANUAL.filter(({ html }) => html.includes('src="undefined"'));
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

test("a search puts the section of that name first", () => {
  expect(search("backflow")[0]).toMatchObject({ page: { name: "networks" }, anchor: "backflow" });
});
