import { InputError } from '../common/errors';
import { CONSTANTS } from '../expression/operations';
import { parseExpression } from '../expression/parse';
import { evaluateRows } from '../expression/rows';
import { dependencies, number, type Definition } from '../expression/tree';
import { FLOW_NAMES } from '../model/laws';
import { refuseIf } from './refusals';

/** The value of a text that stands for a number. `place` names it in errors. */
export type Evaluate = (text: string, place: string) => number;

/** The keys whose numbers an expression may name. */
const NAMED_KEYS = ['mach', 'gamma', 'viscosity', 'gravity', 'froude'];

const MOST_DEFINITIONS = 200;

const VARIABLES = ['x', 'y', 'z', 't', 'depth', 'bed', ...Object.keys(FLOW_NAMES)];

/** For a case that need not have been checked yet. A text may name its numbers and the constants of its `let`, and they each other. */
export function constantsIn(keys: object): Evaluate {
  const document: Record<string, unknown> = { viscosity: 0, ...keys };
  const own = NAMED_KEYS.filter((key) => document[key] !== undefined).map((key) => ({
    name: key,
    place: key,
    given: document[key],
  }));
  const named = Object.entries(typeof document.let === 'object' ? { ...document.let } : {}).map(([name, given]) => ({
    name,
    place: `let.${name}`,
    given,
  }));
  refuseIf(named.length > MOST_DEFINITIONS, `let may have at most ${MOST_DEFINITIONS} names`);
  const entries = new Map(
    [...own, ...named].filter(({ name }) => !CONSTANTS.has(name)).map((entry) => [entry.name, entry]),
  );
  const tables = [document.series, document.rasters].flatMap((group) =>
    typeof group === 'object' ? Object.keys({ ...group }) : [],
  );
  const values = new Map<string, number>();

  /** `path` has the places that have led to this text, and then its own. */
  function evaluate(text: string, path: string[]): number {
    const tree = parseExpression(text, [...entries.keys(), ...VARIABLES, ...tables], path.at(-1)!);
    const definitions = [...dependencies([tree]).freeVariables].map((name): Definition => {
      const entry = entries.get(name);
      if (!entry)
        throw new InputError(
          `${path[0]} must be a constant, but ${path.length > 1 ? path.at(-1) : 'it'} depends on ${name}`,
        );
      if (path.includes(entry.place))
        throw new InputError(`${entry.place} depends on itself, by way of ${path.at(-1)}`);
      if (!values.has(name)) values.set(name, evaluate(String(entry.given), [...path, entry.place]));
      return [name, number(values.get(name)!)];
    });
    return evaluateRows([tree], definitions, {}, { rows: 1, columns: 1 })[0][0];
  }
  return (text, place) => evaluate(text, [place]);
}
