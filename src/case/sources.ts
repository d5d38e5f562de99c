import { compose } from '../expression/parse';
import { cutOut } from '../expression/parts';
import { dependencies, variable, type Expression } from '../expression/tree';
import { expressionsOf, type Formulas } from '../model/formulas';
import { FLOW_NAMES, INPUT, isFlowName, VELOCITY_NAMES } from '../model/laws';
import { SOURCE_KINDS, type Source } from '../model/sources';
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

function fieldSource(definition: Case, kind: Source['kind'], given: FieldSource[], manning?: FieldSource): Source {
  const field = formulasOf(definition, '', { [kind]: given, manning }, true);
  const namesFlow = [...dependencies(expressionsOf(field), field.definitions).freeVariables].some(isFlowName);
  const place = [...(definition[kind] ? [kind] : []), ...(manning ? ['manning'] : [])].join(' or ');
  return { kind, place, strength: [], ...(namesFlow || manning ? withLaw(definition, field, place) : { field }) };
}

/** A coefficient of 0 makes no source. The friction of a bed is a part of the force. */
export function sourcesOf(definition: Case): Source[] {
  return SOURCE_KINDS.flatMap((kind): Source[] => {
    const manning = (kind === 'force' && definition.manning) || undefined;
    const given = definition[kind] ?? (manning && definition.grid.cells.map(() => 0));
    if (Array.isArray(given)) return [fieldSource(definition, kind, given, manning)];
    return given ? [{ kind, place: kind, strength: [given] }] : [];
  });
}

/** Manning's n as a field of its own, which may depend on the flow. */
export function roughnessOf(definition: Case): Source | undefined {
  const { manning } = definition;
  if (!manning || typeof manning === 'number') return undefined;
  const field = formulasOf(definition, '', { manning }, true);
  return { kind: 'force', place: 'manning', strength: [], ...withLaw(definition, field, 'manning') };
}
