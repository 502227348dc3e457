// A case in a URL's fragment, which browsers never send to a server. It is not compressed, so a
// short link cannot hold a long case.
import { EXAMPLE_TEXTS } from '../src/generated/example-texts.js';

const LONGEST_FRAGMENT = 32_000;
const FIRST_EXAMPLE = 'riemann-2d';

export function exampleOf(text: string): string | undefined {
  return Object.keys(EXAMPLE_TEXTS).find((name) => EXAMPLE_TEXTS[name] === text);
}

/** Nothing if the case is too long for a link. */
export function toFragment(text: string): string | undefined {
  const example = exampleOf(text);
  if (example) return `#example=${example}`;
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  const code = btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  const fragment = `#case=${code}`;
  return fragment.length <= LONGEST_FRAGMENT ? fragment : undefined;
}

export function fromFragment(fragment: string): string {
  if (fragment.length > LONGEST_FRAGMENT)
    throw new Error(`This link is too long: the limit is ${LONGEST_FRAGMENT} characters.`);
  const entries = new URLSearchParams(fragment.slice(1));
  const code = entries.get('case');
  if (code === null) {
    const name = entries.get('example') ?? FIRST_EXAMPLE;
    if (!Object.hasOwn(EXAMPLE_TEXTS, name)) throw new Error('This link names no known example.');
    return EXAMPLE_TEXTS[name];
  }
  try {
    const bytes = atob(code.replaceAll('-', '+').replaceAll('_', '/'));
    return new TextDecoder('utf-8', { fatal: true }).decode(
      Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
    );
  } catch {
    throw new Error('This link is damaged. It may have been cut short.');
  }
}
