import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import { waveParameter } from '../../model/wave-parameter';
import { actsOnRun, constantsOf } from '../cases/constants';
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

function parametersOf(definition: Case): Parameter[] {
  const constants = constantsOf(definition)
    .slice(0, MOST_CONSTANTS)
    .map(([name, value]) => ({
      id: `let-${name}`,
      key: `let.${name}`,
      label: name,
      value,
      travel: value === 0 ? { from: -1, to: 1 } : { from: Math.min(0, 2 * value), to: Math.max(0, 2 * value) },
      isLive: actsOnRun(definition, name),
    }));
  return [
    waveSlider(definition),
    ...(definition.equations === 'wave' ? [] : [viscositySlider(definition)]),
    ...constants,
  ];
}

/** The sliders for the numbers of a case. */
export class Parameters {
  private sliders: Slider[] = [];
  private layout = '';

  constructor(private readonly change: (overrides: Overrides, isLive: boolean) => void) {}

  /** For `anotherCase` the sliders are centred anew. */
  show(definition: Case, anotherCase: boolean): void {
    const parameters = parametersOf(definition);
    const layout = JSON.stringify(parameters.map(({ key, isLive }) => [key, isLive]));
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
