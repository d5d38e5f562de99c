import { isWater } from '../../case/equations';
import { documentIn, type Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import type { Group } from '../../case/tolerate';
import { lengthUnitOf } from '../../model/unit-names';
import { waveParameter } from '../../model/wave-parameter';
import { actsOnRun, constantsOf, namesBehind } from '../cases/constants';
import { CLOUDBURST } from '../cases/flood';
import { INVISCID_REYNOLDS, MOST_ANGLE } from '../cases/tunnel';
import { byId } from '../page/dom';
import { Slider, type Travel } from './slider';

const MOST_CONSTANTS = 12;

const GOES_ON = 'A flow that is under way goes on from its present state';

interface Parameter {
  id: string;
  /** In the case. */
  key: string;
  label: string;
  value: number;
  travel: Travel;
  /** Whether it acts after the start, so that a flow can go on under a new value. */
  isLive: boolean;
}

function decadesRound(value: number, decades: number): Travel {
  const middle = Math.round(Math.log10(value));
  return { from: middle - decades, to: middle + decades, logarithmic: true };
}

function waveSlider(definition: Case): Parameter {
  const { key, value } = waveParameter(definition);
  const label = { mach: 'Mach number ε', gravity: 'Gravity g', froude: 'Froude number' }[key];
  const ofMach: Travel = {
    from: -7,
    to: 0.5,
    logarithmic: true,
    reachesZero: true,
    ends: ['0, incompressible', 'shocks'],
  };
  return { id: 'mach', key, label, value, travel: key === 'mach' ? ofMach : decadesRound(value, 2), isLive: true };
}

function viscositySlider({ viscosity = 0, grid, time }: Case): Parameter {
  // Without one, the slider ends at a viscosity that would spread across the domain within the run.
  const length = Math.min(...grid.upper.map((upper, axis) => upper - grid.lower[axis]));
  const travel = decadesRound(viscosity || (1e-3 * length ** 2) / (time.end || 1), 2);
  return {
    id: 'viscosity',
    key: 'viscosity',
    label: 'Viscosity',
    value: viscosity,
    travel: { ...travel, from: travel.from - 1, reachesZero: true },
    isLive: true,
  };
}

/** The constants that have a meaning wherever they stand. The app's own cases use them. */
function knownConstant(definition: Case, name: string, value: number): Partial<Parameter> | undefined {
  const length = lengthUnitOf(definition);
  const reynolds = { from: 0, to: Math.log10(INVISCID_REYNOLDS), logarithmic: true };
  const known: Record<string, Partial<Parameter>> = {
    angleOfAttack: { label: 'Angle of attack, °', travel: { from: -MOST_ANGLE, to: MOST_ANGLE } },
    reynolds: { label: 'Reynolds number', ...(value > 0 && { travel: reynolds }) },
    machNumber: { label: 'Mach number', travel: { from: 0, to: 2 } },
    rainfall: { label: 'Rain, mm/h', travel: { from: 0, to: 2 * CLOUDBURST } },
    pouring: {
      label: `Each spring${length ? `, ${length}³/s` : ''}`,
      ...(value > 0 && { travel: decadesRound(value, 2) }),
    },
    leveeHeight: {
      label: `Levee height${length ? `, ${length}` : ''}`,
      ...(value > 0 && { travel: decadesRound(value, 1) }),
    },
    roughness: { label: 'Roughness' },
    seaLevel: { label: `Sea level${length ? `, ${length}` : ''}`, travel: { from: value - 10, to: value + 10 } },
  };
  return Object.hasOwn(known, name) ? known[name] : undefined;
}

/** `document` is the case as it is written. A key that a constant sets has no slider of its own, which would undo that. */
function parametersOf(definition: Case, document: Group): Parameter[] {
  const constants = constantsOf(definition)
    .slice(0, MOST_CONSTANTS)
    .map(([name, value]) => ({
      id: `let-${name}`,
      key: `let.${name}`,
      label: name,
      value,
      travel: value === 0 ? { from: -1, to: 1 } : { from: Math.min(0, 2 * value), to: Math.max(0, 2 * value) },
      isLive: actsOnRun(document, name),
      ...knownConstant(definition, name, value),
    }));
  const own = [
    waveSlider(definition),
    ...(definition.equations === 'wave' ? [] : [viscositySlider(definition)]),
  ].filter(
    ({ key }) => !constants.some((constant) => namesBehind(document, [key]).has(constant.key.slice('let.'.length))),
  );
  return isWater(definition) ? [...constants, ...own] : [...own, ...constants];
}

/** The sliders for the numbers of a case. */
export class Parameters {
  private sliders: Slider[] = [];
  private layout = '';

  constructor(private readonly change: (overrides: Overrides, isLive: boolean) => void) {}

  /** For `anotherCase` the sliders are centred anew. */
  show(definition: Case, text: string, anotherCase: boolean): void {
    const parameters = parametersOf(definition, documentIn(text, {})!);
    const layout = JSON.stringify(parameters.map(({ key, label, isLive }) => [key, label, isLive]));
    if (layout !== this.layout) {
      this.sliders = parameters.map(
        ({ id, key, label, isLive }) =>
          new Slider(id, label, isLive ? GOES_ON : 'It only sets the initial state, so the run starts again', (value) =>
            this.change({ [key]: value }, isLive),
          ),
      );
      byId('sliders').replaceChildren(...this.sliders.flatMap(({ elements }) => elements));
      this.layout = layout;
    }
    parameters.forEach(({ value, travel }, i) => this.sliders[i].show(value, travel, anotherCase));
  }
}
