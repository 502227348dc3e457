// Reads a file into plain values, noting the line of each key and refusing what is ambiguous.
import { isAlias, isMap, isScalar, type Alias, type ParsedNode, type Scalar } from 'yaml';
import type { YAMLMap, YAMLSeq } from 'yaml';
import { CaseError, refuse, type CaseProblem } from '../../messages/errors.js';
import { splitsInList, splitsInMapping } from './commas.js';
import { LEGACY_BYTES, decode } from './decode.js';
import { MOST_ALIASES, MOST_VALUES, TOO_MANY, checkLimits } from './limits.js';
import { parseTree, type Tree } from './syntax.js';

export interface CaseDocument {
  value: unknown;
  /** By key, such as `mesh.x.cells`. */
  lines: ReadonlyMap<string, number>;
  /** What is ambiguous. The value is then a guess, good only for finding further problems. */
  problems: readonly CaseProblem[];
}

/** Under these, `007` is not the number 7. */
export const TEXT_KEY = /(?:^|\.)(?:name|description)$/;
const LONGEST_KEY = 200;

function below(key: string, name: string | number): string {
  return key ? `${key}.${name}` : String(name);
}

class Reader {
  readonly lines = new Map<string, number>();
  readonly problems: CaseProblem[] = [];
  private readonly anchors = new Map<string, unknown>();
  private aliases = 0;
  private mergedValues = 0;

  constructor(
    private readonly text: string,
    private readonly tree: Tree,
  ) {}

  read(node: ParsedNode | null, key: string): unknown {
    if (!node) return null;
    if (isAlias(node)) return this.alias(node, key);
    const value = isScalar(node)
      ? this.scalar(node, key)
      : isMap(node)
        ? this.mapping(node, key)
        : this.list(node, key);
    // Noted only now, so that no value can contain itself.
    if (node.anchor) this.anchors.set(node.anchor, value);
    return value;
  }

  private report(key: string, offset: number, message: string): void {
    this.problems.push({ key, message, line: this.tree.lineAt(offset) });
  }

  private alias({ source, range }: Alias.Parsed, key: string): unknown {
    if (++this.aliases === MOST_ALIASES + 1)
      this.report(key, range[0], `expected at most ${MOST_ALIASES} aliases, got more`);
    if (!this.anchors.has(source))
      this.report(key, range[0], `expected a complete &${source} before this alias, got none`);
    return this.anchors.get(source);
  }

  private scalar({ value, source, range }: Scalar.Parsed, key: string): unknown {
    const at = this.text.slice(range[0], range[1]).indexOf('\uFFFD');
    if (at >= 0) this.report(key, range[0] + at, LEGACY_BYTES);
    return value !== null && TEXT_KEY.test(key) ? source : value;
  }

  private list(node: YAMLSeq.Parsed, key: string): unknown[] {
    const mayBeSingle = key === 'output.times' && !/^\s*\{\s*"/.test(this.text);
    for (const { offset, message } of splitsInList(this.text, node, mayBeSingle))
      this.report(key, offset, message);
    return node.items.map((item, index) => {
      this.lines.set(below(key, index), this.tree.lineAt(item.range[0]));
      return this.read(item, below(key, index));
    });
  }

  private mapping(node: YAMLMap.Parsed, key: string): Record<string, unknown> {
    const splits = new Map(splitsInMapping(this.text, node).map((split) => [split.index, split]));
    const entries = new Map<string, unknown>();
    for (const [index, pair] of node.items.entries()) {
      if (splits.has(index - 1)) continue;
      const offset = (pair.key as ParsedNode | null)?.range[0] ?? node.range[0];
      if (!isScalar(pair.key) || pair.key.source.length > LONGEST_KEY) {
        this.report(key, offset, 'expected a word as a key');
        continue;
      }
      const name = pair.key.source;
      const path = below(key, name);
      const split = splits.get(index);
      if (split) this.report(path, split.offset, split.message);
      if (name.includes('\uFFFD')) this.report(path, offset, LEGACY_BYTES);
      if (entries.has(name)) {
        const first = this.lines.get(path) ?? 1;
        this.report(path, offset, `keys must be unique, and this one is also on line ${first}`);
        continue;
      }
      this.lines.set(path, this.tree.lineAt(offset));
      entries.set(name, this.read(pair.value, path));
    }
    return Object.fromEntries([...this.takeMerged(entries), ...entries]);
  }

  /** The entries that `<<: *anchor` brings in. In a list of anchors, the first one wins. */
  private takeMerged(entries: Map<string, unknown>): [string, unknown][] {
    const sources = [entries.get('<<')].flat();
    if (!sources.every(isMapping)) return [];
    entries.delete('<<');
    return sources.reverse().flatMap((source) => {
      const merged = Object.entries(source);
      if ((this.mergedValues += 1 + merged.length) > MOST_VALUES) refuse('', TOO_MANY);
      return merged;
    });
  }
}

/** `key` is where in a case the text belongs, if it is not a whole one. */
export function readDocument(source: string | Uint8Array, key = ''): CaseDocument {
  const text = decode(source);
  const tree = parseTree(text);
  const reader = new Reader(text, tree);
  const value = reader.read(tree.root, key);
  checkLimits(value);
  return { value, lines: reader.lines, problems: reader.problems };
}

/** YAML includes JSON. */
export function readYaml(source: string | Uint8Array, key = ''): unknown {
  const { value, problems } = readDocument(source, key);
  if (problems.length > 0) throw new CaseError(problems);
  return value;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
