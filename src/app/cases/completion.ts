import { isPair, isSeq, parseDocument, visit } from 'yaml';
import { caseJsonSchema } from '../../case/json-schema';
import { memoised } from '../../common/memoised';
import { CONSTANTS, FUNCTIONS } from '../../expression/operations';
import { SHAPES } from '../../expression/shapes';

interface Schema {
  type?: string | string[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  enum?: string[];
}

export interface Suggestion {
  label: string;
  kind: 'property' | 'enum' | 'function' | 'variable';
  detail?: string;
}

/** Stands in the text where the cursor is, for the parser to find. */
const CURSOR = 'CURSOR_IS_HERE';

const WORDS_FOR_TYPES: Record<string, string> = {
  string: 'text',
  array: 'list',
  object: 'keys',
  boolean: 'true or false',
  integer: 'number',
};

const wholeSchema = memoised(() => caseJsonSchema() as Schema);

const alternatives = (schema: Schema): Schema[] => schema.anyOf?.flatMap(alternatives) ?? [schema];

const typesOf = (schemas: Schema[]): string[] =>
  schemas.flatMap((schema) => (schema.enum ? 'choice' : (schema.type ?? [])));

const isFormula = (schemas: Schema[]): boolean => ['number', 'string'].every((type) => typesOf(schemas).includes(type));

/** A key of `undefined` stands for an entry of a list. */
function schemasAt(path: (string | undefined)[]): Schema[] {
  const inner = ({ properties, additionalProperties: other, items }: Schema, key?: string): Schema | undefined =>
    key === undefined ? items : (properties?.[key] ?? (typeof other === 'object' ? other : undefined));
  return path.reduce(
    (schemas, key) => schemas.flatMap((schema) => inner(schema, key) ?? []).flatMap(alternatives),
    [wholeSchema()],
  );
}

function keysOf(schemas: Schema[], present: string[]): Suggestion[] {
  const describe = (schema: Schema): string =>
    isFormula(alternatives(schema))
      ? 'formula'
      : [...new Set(typesOf(alternatives(schema)).map((type) => WORDS_FOR_TYPES[type] ?? type))].join(' or ');
  return schemas
    .flatMap(({ properties = {} }) => Object.entries(properties))
    .filter(([key]) => !present.includes(key) && key !== '$schema')
    .map(([label, schema]) => ({ label, kind: 'property', detail: describe(schema) }));
}

function valuesOf(schemas: Schema[], constants: string[]): Suggestion[] {
  const choices = schemas.flatMap(
    (schema) => schema.enum ?? schema.items?.enum ?? (schema.type === 'boolean' ? ['true', 'false'] : []),
  );
  const suggestions = choices.map((label): Suggestion => ({ label, kind: 'enum' }));
  if (!isFormula(schemas)) return suggestions;
  return [
    ...['x', 'y', 'z', 't', 'mach', 'gamma', ...CONSTANTS.keys(), ...constants].map((label): Suggestion => ({
      label,
      kind: 'variable',
    })),
    ...[...FUNCTIONS.keys()].map((label): Suggestion => ({ label, kind: 'function' })),
    ...[...SHAPES].map(([label, { usage }]): Suggestion => ({ label, kind: 'function', detail: usage })),
  ];
}

/** What the schema allows in the place of the word between these two offsets. */
export function suggestionsAt(text: string, from: number, to: number): Suggestion[] {
  const before = text.slice(0, from);
  const after = text.slice(to);
  const isBareKey = /(^|\n) *$/.test(before) && !/^.*:/.test(after);
  const document = parseDocument(before + CURSOR + (isBareKey ? ':' : '') + after, { logLevel: 'silent' });
  const keysIn = (group: unknown): string[] =>
    ((group as { items?: unknown[] })?.items ?? []).flatMap((item) => (isPair(item) ? [String(item.key)] : []));
  let found: Suggestion[] = [];
  visit(document, {
    Scalar(role, { value }, ancestors) {
      if (!String(value).includes(CURSOR)) return undefined;
      const path = ancestors.flatMap((node) => (isPair(node) ? [String(node.key)] : isSeq(node) ? [undefined] : []));
      found =
        role === 'key'
          ? keysOf(schemasAt(path.slice(0, -1)), keysIn(ancestors.at(-2)))
          : valuesOf(schemasAt(path), keysIn(document.get('let')));
      return visit.BREAK;
    },
  });
  return found.filter(({ label }) => !label.includes(CURSOR));
}
