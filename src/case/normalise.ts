// Respells values as the schema wants them: "1.0d-3" as a number, Argon as argon. Text stays text.
import type * as z from 'zod/mini';
import { plainSigns } from './formula/parser.js';
import { TEXT_KEY, isMapping } from './read/document.js';
import { caseSchema } from './schema.js';

type Form = z.core.$ZodTypes['_zod']['def'];

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/;
const TRUTHS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/** The forms that a value may take, with unions opened. */
function formsOf(schema: z.core.$ZodType): Form[] {
  const form = (schema as z.core.$ZodTypes)._zod.def;
  if (form.type === 'optional') return formsOf(form.innerType);
  return form.type === 'union' ? form.options.flatMap(formsOf) : [form];
}

function wordsOf(form: Form): readonly unknown[] {
  if (form.type === 'enum') return Object.values(form.entries);
  return form.type === 'literal' ? form.values : [];
}

function respell(text: string, forms: readonly Form[]): unknown {
  const plain = plainSigns(text).trim().toLowerCase();
  const takes = (type: Form['type']): boolean => forms.some((form) => form.type === type);
  if (takes('number') && NUMBER.test(plain)) return Number(plain.replace('d', 'e'));
  if (takes('boolean') && TRUTHS.has(plain)) return TRUTHS.get(plain);
  const word = plain.replace(/[_ ]/g, '-');
  return forms.flatMap(wordsOf).includes(word) ? word : text;
}

function normaliseAs(value: unknown, forms: readonly Form[]): unknown {
  if (forms.length === 0) return value;
  if (typeof value === 'string') return respell(value, forms);
  if (typeof value === 'number' && forms.every(({ type }) => type === 'string'))
    return String(value);
  if (Array.isArray(value)) {
    const itemForms = forms
      .flatMap((form) =>
        form.type === 'array' ? [form.element] : form.type === 'tuple' ? form.items : [],
      )
      .flatMap(formsOf);
    return value.map((item) => normaliseAs(item, itemForms));
  }
  const shapes = forms.flatMap((form) => (form.type === 'object' ? [form] : []));
  if (!isMapping(value) || shapes.length === 0) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, part]) => [
      name,
      normaliseAs(
        part,
        shapes.flatMap(({ shape, catchall }) =>
          Object.hasOwn(shape, name)
            ? formsOf(shape[name])
            : catchall?._zod.def.type === 'optional'
              ? formsOf(catchall)
              : [],
        ),
      ),
    ]),
  );
}

/** What it cannot respell, it leaves for the schema to refuse. */
export function normalise(input: unknown): unknown {
  if (!isMapping(input)) return input;
  // `$schema` is for editors, and a name or description may be left blank.
  const entries = Object.entries(input).filter(
    ([name, value]) => name !== '$schema' && !(value === null && TEXT_KEY.test(name)),
  );
  return normaliseAs(Object.fromEntries(entries), formsOf(caseSchema));
}
