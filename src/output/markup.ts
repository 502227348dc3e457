// Keeps a user's text as text in HTML, SVG and XML.

/** What XML forbids or a terminal obeys, and the marks that reverse the text after them. */
const UNPRINTABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const CONTROL_PICTURES = 0x2400;

/** Shows control characters as their symbols, such as ␛. Tabs and line ends stay. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 32 ? String.fromCharCode(CONTROL_PICTURES + code) : '\ufffd';
  });
}

export function escapeText(text: string): string {
  return printable(text).replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export type Attributes = Record<string, string | number | undefined>;

/** Attributes are escaped here. `content` is markup, so text in it needs `escapeText`. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeText(String(value))}"`,
  );
  return `<${name}${pairs.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}
