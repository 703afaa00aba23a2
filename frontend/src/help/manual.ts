/** The manual is the project's README and docs/, bundled as they are. */

import { Marked, type Token, type Tokens } from "marked";
import readme from "../../../README.md?raw";
import { addressOf } from "../api/address";

const byFileName = (files: Record<string, string>) =>
  new Map(Object.entries(files).map(([path, content]) => [nameOf(path), content]));

const nameOf = (path: string) => path.replace(/^.*\/|\.md$/g, "").replace("README", "");

const TEXTS = byFileName(
  import.meta.glob("../../../docs/*.md", { query: "?raw", import: "default", eager: true }),
);
const IMAGES = byFileName(
  import.meta.glob("../../../docs/images/*", { query: "?url", import: "default", eager: true }),
);

export interface Section {
  anchor: string;
  title: string;
  text: string;
}

export interface ManualPage {
  /** "networks" for docs/networks.md, and "" for the README. */
  name: string;
  html: string;
  /** The first is the page's own heading. */
  sections: Section[];
  /** The codes that its tables of warnings explain. Each has the anchor `warning-CODE`. */
  warnings: string[];
  /** Where it points within the manual, in the form that HelpLink takes. */
  links: string[];
}

const escaped = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** As GitHub makes it, so that one link serves both. */
function anchorOf(title: string, earlier: readonly Section[]): string {
  const stem = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
  let anchor = stem;
  for (let n = 1; earlier.some((each) => each.anchor === anchor); n++) anchor = `${stem}-${n}`;
  return anchor;
}

const codesIn = (cell?: Tokens.TableCell) =>
  (cell?.tokens ?? []).filter((token): token is Tokens.Codespan => token.type === "codespan");

function render(name: string, markdown: string): ManualPage {
  const page: ManualPage = { name, html: "", sections: [], warnings: [], links: [] };
  const anchors = new Map<Token, string>();
  const marked = new Marked({
    renderer: {
      heading(token) {
        const words = this.parser.parseInline(token.tokens);
        return `<h${token.depth} id="${anchors.get(token)}">${words}</h${token.depth}>`;
      },
      codespan(token) {
        const id = anchors.has(token) ? ` id="${anchors.get(token)}"` : "";
        return `<code${id}>${escaped(token.text)}</code>`;
      },
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        if (/^https?:/.test(href)) return `<a href="${escaped(href)}">${words}</a>`;
        const [file = "", anchor] = href.split("#");
        // Other files of the repository are not served.
        if (file && !/^(docs\/|\.\.\/)?[\w-]+\.md$/.test(file)) return words;
        const to = (file ? nameOf(file) : name) + (anchor ? `#${anchor}` : "");
        page.links.push(to);
        return `<a href="${escaped(addressOf(`/help/${to}`))}">${words}</a>`;
      },
      image: ({ href, text }) => `<img src="${IMAGES.get(nameOf(href))}" alt="${escaped(text)}">`,
      html: ({ text }) => (text.startsWith("<!--") ? "" : escaped(text)),
    },
  });
  const tokens = marked.lexer(markdown);
  for (const token of tokens) {
    if (token.type === "heading") {
      const title = token.text.replaceAll("`", "");
      const anchor = anchorOf(title, page.sections);
      anchors.set(token, anchor);
      page.sections.push({ anchor, title, text: "" });
    } else if (token.type === "table" && token.header[0]?.text === "Warning") {
      for (const code of (token as Tokens.Table).rows.flatMap(([first]) => codesIn(first))) {
        anchors.set(code, `warning-${code.text}`);
        page.warnings.push(code.text);
      }
    }
    const section = page.sections.at(-1);
    if (section) section.text += token.raw;
  }
  // What scrolls sideways must be within reach of the keyboard.
  page.html = marked.parser(tokens).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return page;
}

const overview = render("", readme);
// The README ends with the table of contents.
const places = overview.links.map((link) => link.split("#")[0]);

export const MANUAL: ManualPage[] = [
  overview,
  ...[...TEXTS]
    .map(([name, markdown]) => render(name, markdown))
    .sort((a, b) => places.lastIndexOf(a.name) - places.lastIndexOf(b.name)),
];

/** The sections that hold every word, those with the words in their heading first. */
export function search(query: string) {
  const words = query.toLowerCase().split(/\s+/);
  const has = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  return MANUAL.flatMap((page) => page.sections.map((section) => ({ page, ...section })))
    .filter(({ text }) => has(text))
    .sort((a, b) => Number(has(b.title)) - Number(has(a.title)));
}
