// From a file as an editor saved it to plain text with the same lines.
import { refuse } from '../../messages/errors.js';
import { LARGEST_FILE, TOO_LARGE } from './limits.js';

export const LEGACY_BYTES =
  'expected UTF-8 or UTF-16, got a character in another encoding; save the file as UTF-8';

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** A case is mostly ASCII, so even without a mark, UTF-16 shows by where its zero bytes are. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0) zeros[at & 1]++;
  if (Math.max(...zeros) <= bytes.length / 16) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Only JSON has such comments. In YAML, `//` may be part of a plain word. */
function withoutJsonComments(text: string): string {
  if (!/^\s*[{/]/.test(text)) return text;
  const bare = text.replace(STRING_OR_COMMENT, (found) => {
    const isOpen = found.startsWith('/*') && !found.endsWith('*/');
    return found.startsWith('"') || isOpen ? found : found.replace(/[^\n]+/g, ' ');
  });
  return /^\s*\{\s*["}]/.test(bare) ? bare.replaceAll('\t', ' ') : text;
}

/** Bytes of a legacy code page become U+FFFD, which does no harm in a comment. */
export function decode(source: string | Uint8Array): string {
  if (source.length > LARGEST_FILE) refuse('', TOO_LARGE);
  const text =
    typeof source === 'string' ? source : new TextDecoder(encodingOf(source)).decode(source);
  if (text.includes('\0'))
    refuse('', 'expected text in UTF-8 or UTF-16, got binary data or another encoding');
  return withoutJsonComments(
    (text.endsWith('\x1a') ? text.slice(0, -1) : text)
      .replace(/^\uFEFF+/, '')
      .replace(/\r\n?/g, '\n')
      // Text pasted from a web page is laid out with no-break spaces.
      .replace(/(?<=^|[:,{[-])[ \u00a0]+/gm, (gap) => ' '.repeat(gap.length)),
  );
}
