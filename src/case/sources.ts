import { InputError } from '../common/errors';
import { compose } from '../expression/parse';
import { cutOut } from '../expression/parts';
import { dependencies, variable, type Expression } from '../expression/tree';
import { expressionsOf, type Formulas } from '../model/formulas';
import { cellVolume } from '../model/grid';
import { FLOW_NAMES, INPUT, isFlowName, VELOCITY_NAMES } from '../model/laws';
import { SOURCE_KINDS, type Source, type SourceKind } from '../model/sources';
import { gravityOf } from './equations';
import { formulasOf } from './formulas';
import type { Case, FieldSource } from './schema';

const MANNING = 'force - gravity*roughness^2*hypot(u, v)*speed/depth^(4/3)';

/** Parts a vector's formulas into a law of the flow, and its inputs, which do not depend on the flow. A last component is Manning's n. */
function withLaw(
  definition: Case,
  { definitions, components }: Formulas,
  place: string,
): Pick<Source, 'field' | 'law'> {
  const dimensions = definition.grid.cells.length;
  // Functions and arrays stand in the trees as variables of their own.
  const trees = components.map(({ given }, i): Expression => ('kind' in given ? given : variable(`$${i}`)));
  const withFriction = (force: Expression, axis: number): Expression => {
    const [u, v] = VELOCITY_NAMES.map(variable);
    const flow = { u, v, speed: [u, v][axis], depth: variable(FLOW_NAMES.density) };
    return compose(MANNING, { ...flow, force, gravity: gravityOf(definition), roughness: trees[dimensions] });
  };
  const whole = { definitions, trees: trees.length > dimensions ? trees.slice(0, -1).map(withFriction) : trees };
  const isGiven = (name: string): boolean => name.startsWith('$');
  const { left, parts } = cutOut(whole, (name) => !isFlowName(name) && !isGiven(name), INPUT);
  const others = [...components.entries()].filter(([, { given }]) => !('kind' in given));
  return {
    field: {
      definitions,
      components: [
        ...parts.map((given) => ({ place: `A part of ${place}`, given })),
        ...others.map(([, each]) => each),
      ],
    },
    law: {
      trees: left.trees,
      definitions: [
        ...others.map(([i], k): [string, Expression] => [`$${i}`, variable(`${INPUT}${parts.length + k}`)]),
        ...left.definitions,
      ],
      surveyTime: 0,
    },
  };
}

function namesFlow(field: Formulas): boolean {
  return [...dependencies(expressionsOf(field), field.definitions).freeVariables].some(isFlowName);
}

function fieldSource(definition: Case, kind: SourceKind, given: FieldSource[], manning?: FieldSource): Source {
  const field = formulasOf(definition, '', { [kind]: given, manning }, true);
  const place = [...(definition[kind] ? [kind] : []), ...(manning ? ['manning'] : [])].join(' or ');
  return {
    kind,
    place,
    strength: [],
    ...(namesFlow(field) || manning ? withLaw(definition, field, place) : { field }),
  };
}

/** Manning's n as a field of its own, which may depend on the flow. */
export function roughnessOf(definition: Case): Source | undefined {
  const { manning } = definition;
  if (!manning) return undefined;
  const field = formulasOf(definition, '', { manning }, true);
  return {
    kind: 'manning',
    place: 'manning',
    strength: [],
    ...(namesFlow(field) ? withLaw(definition, field, 'manning') : { field }),
  };
}

function springsOf(definition: Case): Source | undefined {
  const springs = Object.entries(definition.springs ?? {}).map(([name, { discharge }]) => [
    `${name}.discharge`,
    discharge,
  ]);
  if (springs.length === 0) return undefined;
  const area = cellVolume(definition.grid);
  const field = dischargeFormulas(definition, 'springs.', Object.fromEntries(springs), 1 / area);
  return { kind: 'springs', place: 'springs', strength: [], field };
}

/** Of volumes in unit time, which depend on time alone, times a `factor`. */
export function dischargeFormulas(
  definition: Case,
  prefix: string,
  keys: Record<string, FieldSource>,
  factor: number,
): Formulas {
  const { definitions, components } = formulasOf(definition, prefix, keys);
  return {
    definitions,
    components: components.map(({ place, given }) => {
      if (typeof given === 'function') return { place, given: (_x, _y, _z, t) => factor * given(0, 0, 0, t) };
      if (!('kind' in given) || [...dependencies([given], definitions).freeVariables].some((name) => name !== 't'))
        throw new InputError(`${place} is a whole volume in unit time, and may depend only on t`);
      return { place, given: compose('factor*given', { factor, given }) };
    }),
  };
}

/** A coefficient of 0 makes no source. In a plain box the friction of a bed is a part of the force. */
export function sourcesOf(definition: Case, isStaggered: boolean): Source[] {
  const ofMomentum = SOURCE_KINDS.flatMap((kind): Source[] => {
    const manning = (kind === 'force' && !isStaggered && definition.manning) || undefined;
    const given = definition[kind] ?? (manning && definition.grid.cells.map(() => 0));
    if (Array.isArray(given)) return [fieldSource(definition, kind, given, manning)];
    return given ? [{ kind, place: kind, strength: [given] }] : [];
  });
  if (!isStaggered) return ofMomentum;
  const { rain } = definition;
  const ofRain: Source[] = rain
    ? [{ kind: 'rain', place: 'rain', strength: [], field: formulasOf(definition, '', { rain }) }]
    : [];
  return [ofMomentum, roughnessOf(definition) ?? [], ofRain, springsOf(definition) ?? []].flat();
}
