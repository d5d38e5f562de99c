import type { Overrides } from '../../case/parse';
import { outline } from '../../case/problem';
import type { Case } from '../../case/schema';
import { isStaggered, staggeredScheme } from '../../case/scheme-choice';
import { formatBytes, formatCells } from '../../common/format';
import type { AdapterDescription } from '../../gpu/device/adapter';
import { fieldSizes, sizeFault } from '../../gpu/size';
import { planAxis, plannedCells } from '../../model/focus';
import { cellCount, largestThatFits, scaledCells, type Grid } from '../../model/grid';
import { HOST_MEMORY, type SchemeTaken } from '../engine/protocol';
import { byId, element, fillSelect } from '../page/dom';
import { typedValue } from './slider';

/** Keys of `scheme` that are one of a few choices. Each choice has its name, and a line on what it does. */
const CHOICES: Record<string, { label: string; options: Record<string, [string, string]> }> = {
  preset: {
    label: 'Preset',
    options: {
      paper: ['Paper', 'The published scheme. A preset sets the controls below.'],
      fast: ['Fast', 'Higher order in space and longer steps, for smooth flows. A preset sets the controls below.'],
    },
  },
  method: {
    label: 'Method',
    options: {
      imex: ['IMEX (paper)', 'Sound is implicit, so the step follows only the flow.'],
      explicit: ['Explicit', 'The step must follow the sound, and slow flows are smeared.'],
    },
  },
  order: {
    label: 'Order',
    options: {
      second: ['Second', 'In space: half the cell size gives a quarter of the error.'],
      high: ['High', 'Wider stencils: each step costs more, and fewer cells will do.'],
    },
  },
  shocks: {
    label: 'At shocks',
    options: {
      false: ['As in the paper', 'No extra damping, so a strong shock rings.'],
      true: ['Damp ringing', 'Adds damping and shortens the step where there is a shock.'],
    },
  },
  tableau: {
    label: 'Tableau',
    options: {
      ars222: ['ARS(2,2,2)', 'The stages of a step. Second order, with two pressure solves.'],
      ars443: ['ARS(4,4,3)', 'The stages of a step. Third order, with four pressure solves.'],
      fast442: ['Fast(4,4,2)', 'The stages of a step. Second order, and made for long steps.'],
      euler111: ['Euler(1,1,1)', 'The stages of a step. First order, with one pressure solve.'],
      pr222: ['PR(2,2,2)', 'The stages of a step. Second order in the velocity, but not in the pressure.'],
      jin222: ['JIN(2,2,2)', 'The stages of a step. Like PR, and it only halves sound in each step.'],
      cn222: ['CN(2,2,2)', 'The stages of a step. Like PR, and it does not damp sound at all.'],
    },
  },
  reconstruction: {
    label: 'Slopes',
    options: {
      central: ['Central', 'The slopes within cells are not limited: best for smooth flows.'],
      cweno: ['CWENO', 'The slopes within cells shun jumps, against overshoots.'],
      none: ['None', 'Cells are flat: first order, and very diffusive.'],
    },
  },
  pressureSolver: {
    label: 'Pressure solver',
    options: {
      auto: ['Automatic', 'Chosen in each step. It changes the cost, not the result.'],
      fft: ['Fourier CG', 'Conjugate gradients with Fourier solves: few iterations at any ε.'],
      cg: ['Plain CG', 'Conjugate gradients alone: more iterations the smaller ε is.'],
      jacobi: ['Jacobi', 'The simplest iteration. It converges only where sound is slow.'],
    },
  },
};

const GRID_SIDES = [16, 32, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192, 16_384];
/** Over that of the focus in hand. */
const SPACINGS = [4, 2, 1.5, 0.75, 0.5, 0.25];
const MOST_CELLS_ON_CPU = 2 ** 20;

/** Each order comes with its own tableau, and a preset with both and with its CFL number. */
function choiceOverrides(key: string, value: string): Overrides {
  if (key === 'preset') {
    const defaults = ['method', 'order', 'tableau', 'reconstruction', 'cfl'].map((name) => [`scheme.${name}`, null]);
    return { 'scheme.preset': value, ...Object.fromEntries(defaults) };
  }
  if (key === 'order') return { 'scheme.order': value, 'scheme.tableau': value === 'high' ? 'ars443' : 'ars222' };
  return { [`scheme.${key}`]: key === 'shocks' ? value === 'true' : value };
}

function withSpacing({ lower, upper, focus }: Grid, spacing: number): Grid {
  const finer = { ...focus!, spacing };
  const cells = lower.map((from, axis) => plannedCells(planAxis([from, upper[axis]], finer, axis)));
  return { cells, lower, upper, focus: finer };
}

/** What the selector calls a grid: its cells, or the spacing of its focus. */
const valueOf = ({ cells, focus }: Grid): string => String(focus?.spacing ?? cells);

function gridOptions(definition: Case, adapter?: AdapterDescription): [string, string][] {
  const problem = outline(definition);
  const own = problem.grid;
  const fits = (grid: Grid): boolean =>
    adapter ? !sizeFault({ ...problem, grid }, adapter, HOST_MEMORY) : cellCount(grid) <= MOST_CELLS_ON_CPU;
  const others = own.focus
    ? SPACINGS.map((factor) => withSpacing(own, Number((factor * own.focus!.spacing).toPrecision(6))))
    : GRID_SIDES.map((side) => ({ ...own, cells: scaledCells(own, side) }));
  const largest = own.focus ? [] : [{ ...own, cells: largestThatFits(others.at(-1)!, fits, problem.isStaggered) }];
  const all = [...others.filter(fits), ...largest, own].sort((a, b) => cellCount(a) - cellCount(b));
  const label = (grid: Grid): string => {
    const { cells } = grid;
    const shape =
      cells.length > 1 && cells.every((n) => n === cells[0])
        ? `${cells[0]}${cells.length === 2 ? '²' : '³'}`
        : formatCells(cells);
    return adapter && fits(grid)
      ? `${shape} · ${formatBytes(fieldSizes({ ...problem, grid }, adapter).reduce((sum, size) => sum + size))}`
      : shape;
  };
  return [...new Map(all.map((grid) => [valueOf(grid), label(grid)]))];
}

/** The controls for the grid and the scheme. Each changes one key of the case, and starts the run again. */
export class Numerics {
  private readonly grid = byId<HTMLSelectElement>('grid');
  private readonly cfl = byId<HTMLInputElement>('cfl');
  private hasFocus = false;

  constructor(change: (overrides: Overrides) => void) {
    this.cfl.addEventListener('change', () => change({ 'scheme.cfl': typedValue(this.cfl) }));
    this.grid.addEventListener('change', () => {
      const chosen = this.grid.value.split(',').map(Number);
      change(this.hasFocus ? { 'grid.cells': null, 'grid.focus.spacing': chosen[0] } : { 'grid.cells': chosen });
    });
    for (const [key, { label }] of Object.entries(CHOICES)) {
      const select = element('select', { id: key, onchange: () => change(choiceOverrides(key, select.value)) });
      select.setAttribute('aria-describedby', `${key}-hint`);
      byId('choices').append(
        element('label', { htmlFor: key }, label),
        select,
        element('p', { id: `${key}-hint`, className: 'wide hint' }),
      );
    }
  }

  show(definition: Case, adapter?: AdapterDescription, taken?: SchemeTaken): void {
    const { grid } = definition;
    const isOnFaces = taken?.isStaggered ?? isStaggered(definition);
    const scheme = isOnFaces ? staggeredScheme(definition) : definition.scheme;
    this.cfl.value = String(scheme.cfl);
    this.hasFocus = grid.focus !== undefined;
    fillSelect(this.grid, gridOptions(definition, adapter), valueOf(grid));
    for (const [key, { options }] of Object.entries(CHOICES)) {
      const value = scheme[key as keyof typeof scheme] ?? 'paper';
      const own: [string, string][] = typeof value === 'object' ? [['', value.name ?? 'Own coefficients']] : [];
      const named = Object.entries(options).map(([option, [name]]): [string, string] => [option, name]);
      fillSelect(byId(key), [...own, ...named], own.length > 0 ? '' : String(value));
      byId(`${key}-hint`).textContent = options[String(value)]?.[1] ?? 'The stages of a step, as the case gives them.';
      // The staggered scheme has no other choice.
      for (const part of [byId(key), byId(`${key}-hint`), byId<HTMLSelectElement>(key).labels[0]])
        part.hidden = isOnFaces && key !== 'shocks';
    }
    if (taken?.hasFronts && !scheme.shocks)
      byId('shocks-hint').textContent = 'This water has fronts, so bores that move are damped all the same.';
  }
}
