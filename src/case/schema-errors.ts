import { z } from 'zod';
import { nearest } from '../common/suggest';
import { namesTableauFile } from './schema';
import { isGroup } from './tolerate';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const TYPE_NAMES: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  array: 'a list, such as [1, 2]',
  object: 'a group of keys',
  record: 'a group of keys',
  boolean: 'true or false',
};

function dotted(path: Path): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').slice(1) || 'the case';
}

function shown(value: unknown): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object') return 'a group of keys';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** In a path, where the user chooses the name. */
const ANY_NAME = 'NAME';

/** Every key that the schema knows, as a path. */
function keyPaths(schema: z.core.$ZodType, prefix: string[] = []): string[][] {
  if (schema instanceof z.ZodObject) {
    return Object.entries(schema.shape).flatMap(([key, inner]) => [
      [...prefix, key],
      ...keyPaths(inner, [...prefix, key]),
    ]);
  }
  if (schema instanceof z.ZodRecord) return keyPaths(schema.valueType as z.core.$ZodType, [...prefix, ANY_NAME]);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keyPaths(option, prefix));
  const { def } = schema._zod;
  return 'innerType' in def ? keyPaths(def.innerType as z.core.$ZodType, prefix) : [];
}

function unknownKey(schema: z.ZodType, path: Path, key: string): string {
  const known = keyPaths(schema);
  const siblings = known
    .filter((other) => other.length === path.length + 1 && path.every((part, i) => [part, ANY_NAME].includes(other[i])))
    .map((other) => other[path.length]);
  const misplaced = known.find((other) => other.at(-1) === key);
  const sibling = nearest(key, siblings);
  const isNearby = sibling && ['sides', 'bodies', 'tracers'].includes(String(path[0]));
  const meant = (!isNearby && misplaced) || (sibling && [...path, sibling]);
  const advice = meant
    ? `did you mean "${dotted(meant)}"?`
    : `the keys there are ${siblings.filter((name) => name !== '$schema').join(', ')}. Notes go into "description", or after a #`;
  return `unknown key "${dotted([...path, key])}"; ${advice}`;
}

function describe(schema: z.ZodType, issue: Issue, parent: Path): string[] {
  const path = [...parent, ...issue.path];
  const place = dotted(path);
  const { input } = issue;
  if (input === undefined && issue.code !== 'unrecognized_keys') return [`${place} is missing`];
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => unknownKey(schema, path, key));
    case 'invalid_type':
      return [`${place} must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, but is ${shown(input)}`];
    case 'invalid_value': {
      if (place === 'version')
        return [`this case is of version ${shown(input)}; this allmach reads version ${issue.values.join()}`];
      if (place === 'scheme.tableau' && namesTableauFile(input))
        return [`scheme.tableau names a file. Read the case with loadCase, or write its coefficients here`];
      const meant = typeof input === 'string' && nearest(input, issue.values.map(String));
      const hint = meant ? `; did you mean "${meant}"?` : '';
      return [`${place} must be one of ${issue.values.join(', ')}, but is ${shown(input)}${hint}`];
    }
    case 'too_small':
      if (Array.isArray(input))
        return [
          input.length > 0 ? `${place} needs ${issue.minimum} entries, but has ${input.length}` : `${place} is empty`,
        ];
      return [
        `${place} must be ${issue.inclusive ? 'at least' : 'greater than'} ${issue.minimum}, but is ${shown(input)}`,
      ];
    case 'too_big':
      if (Array.isArray(input)) return [`${place} may have at most ${issue.maximum} entries, but has ${input.length}`];
      return [`${place} must be at most ${issue.maximum}, but is ${shown(input)}`];
    case 'invalid_union': {
      const [first, second] = issue.errors;
      const isTable = (path[0] === 'series' && path.length === 2) || path.at(-1) === 'rating';
      if (isGroup(input) && (isTable || (['tracers', 'rasters'].includes(String(path[0])) && path.length === 2)))
        return issue.errors.at(-1)!.flatMap((inner) => describe(schema, inner, path));
      if (isTable)
        return Array.isArray(input)
          ? first.flatMap((inner) => describe(schema, inner, path))
          : [`${place} must be a CSV file, or rows such as [[0, 0], [600, 12]], but is ${shown(input)}`];
      if (first[0].code !== 'invalid_value')
        return [`${place} must be a number or an expression, but is ${shown(input)}`];
      // A tableau or a side: its name, or its keys.
      return (typeof input === 'object' && input ? second : first).flatMap((inner) => describe(schema, inner, path));
    }
    default:
      return [`${place}: ${issue.message}`];
  }
}

/** One line for each fault. Unknown keys come first, as a typo also leaves the right key missing. */
export function describeIssues(schema: z.ZodType, issues: Issue[]): string {
  const lines = issues.flatMap((issue) => describe(schema, issue, []));
  return lines.sort((a, b) => Number(b.startsWith('unknown')) - Number(a.startsWith('unknown'))).join('\n');
}
