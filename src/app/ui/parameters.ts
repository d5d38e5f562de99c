import type { Overrides } from '../../case/parse';
import { outline } from '../../case/problem';
import type { Case } from '../../case/schema';
import { formatBytes, formatCells, formatNumber } from '../../common/format';
import type { AdapterDescription } from '../../gpu/device/adapter';
import { fieldSizes, sizeFault } from '../../gpu/size';
import { cellCount, largestThatFits, scaledCells } from '../../model/grid';
import { waveParameter } from '../../model/wave-parameter';
import { HOST_MEMORY } from '../engine/protocol';
import { byId, element, fillSelect } from './dom';

/** Keys of `scheme` that are one of a few choices. */
const CHOICES: Record<string, { label: string; options: Record<string, string> }> = {
  preset: { label: 'Preset', options: { paper: 'Paper', fast: 'Fast' } },
  method: { label: 'Method', options: { imex: 'IMEX (paper)', explicit: 'Explicit' } },
  order: { label: 'Order', options: { second: 'Second', high: 'High' } },
  shocks: { label: 'At shocks', options: { false: 'As in the paper', true: 'Damp ringing' } },
  tableau: {
    label: 'Tableau',
    options: {
      ars222: 'ARS(2,2,2)',
      ars443: 'ARS(4,4,3)',
      fast442: 'Fast(4,4,2)',
      euler111: 'Euler(1,1,1)',
      pr222: 'PR(2,2,2)',
      jin222: 'JIN(2,2,2)',
      cn222: 'CN(2,2,2)',
    },
  },
  reconstruction: { label: 'Slopes', options: { central: 'Central', cweno: 'CWENO', none: 'None' } },
  pressureSolver: {
    label: 'Pressure solver',
    options: { auto: 'Automatic', fft: 'Fourier CG', cg: 'Plain CG', jacobi: 'Jacobi' },
  },
};

/** The keys that can set the speed of a case's waves. */
const WAVE_KEYS = { mach: 'Mach number ε', gravity: 'Gravity g', froude: 'Froude number' };

const GRID_SIDES = [16, 32, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192, 16_384];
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

function gridOptions(definition: Case, adapter?: AdapterDescription): [string, string][] {
  const problem = outline(definition);
  const withCells = (cells: number[]): typeof problem => ({ ...problem, grid: { ...problem.grid, cells } });
  const fits = ({ cells }: { cells: number[] }): boolean =>
    adapter ? !sizeFault(withCells(cells), adapter, HOST_MEMORY) : cellCount({ cells }) <= MOST_CELLS_ON_CPU;
  const sizes = GRID_SIDES.map((side) => scaledCells(problem.grid, side));
  const largest = largestThatFits({ ...problem.grid, cells: sizes[sizes.length - 1] }, fits);
  const all = [...sizes.filter((cells) => fits({ cells })), largest, problem.grid.cells].sort(
    (a, b) => cellCount({ cells: a }) - cellCount({ cells: b }),
  );
  const label = (cells: number[]): string => {
    const shape =
      cells.length > 1 && cells.every((n) => n === cells[0])
        ? `${cells[0]}${cells.length === 2 ? '²' : '³'}`
        : formatCells(cells);
    return adapter && fits({ cells })
      ? `${shape} · ${formatBytes(fieldSizes(withCells(cells), adapter).reduce((sum, size) => sum + size))}`
      : shape;
  };
  return [...new Map(all.map((cells) => [cells.join(), label(cells)]))];
}

/** The controls that each change one key of the case. */
export class Parameters {
  private readonly mach = byId<HTMLInputElement>('mach');
  private readonly slider = byId<HTMLInputElement>('mach-slider');
  private readonly grid = byId<HTMLSelectElement>('grid');
  private readonly cfl = byId<HTMLInputElement>('cfl');
  private waveKey: keyof typeof WAVE_KEYS = 'mach';

  constructor(change: (overrides: Overrides) => void) {
    // What is not a number goes through as text, for the case's own error message.
    const typed = ({ value }: HTMLInputElement): unknown =>
      value.trim() === '' || Number.isNaN(Number(value)) ? value : Number(value);
    this.mach.addEventListener('change', () => change({ [this.waveKey]: typed(this.mach) }));
    this.cfl.addEventListener('change', () => change({ 'scheme.cfl': typed(this.cfl) }));
    this.slider.addEventListener('input', () => {
      // Its left end stands for ε = 0.
      const isZero = this.waveKey === 'mach' && this.slider.value === this.slider.min;
      this.mach.value = isZero ? '0' : formatNumber(10 ** this.slider.valueAsNumber, 2);
      this.slider.ariaValueText = this.mach.value;
    });
    this.slider.addEventListener('change', () => change({ [this.waveKey]: typed(this.mach) }));
    this.grid.addEventListener('change', () => change({ 'grid.cells': this.grid.value.split(',').map(Number) }));
    for (const [key, { label }] of Object.entries(CHOICES)) {
      const select = element('select', { id: key, onchange: () => change(choiceOverrides(key, select.value)) });
      byId('choices').append(element('label', { htmlFor: key }, label), select);
    }
  }

  show(definition: Case, adapter?: AdapterDescription): void {
    const { grid, scheme } = definition;
    const { key: waveKey, value: mach } = waveParameter(definition);
    this.waveKey = waveKey;
    byId('mach-label').textContent = WAVE_KEYS[this.waveKey];
    this.slider.ariaLabel = `${WAVE_KEYS[this.waveKey]}, logarithmic`;
    this.slider.hidden = this.waveKey === 'gravity';
    byId('mach-ends').hidden = this.waveKey !== 'mach';
    this.mach.value = this.slider.ariaValueText = formatNumber(mach, 12);
    this.slider.value = mach === 0 ? this.slider.min : String(Math.log10(mach));
    this.cfl.value = String(scheme.cfl);
    fillSelect(this.grid, gridOptions(definition, adapter), grid.cells.join());
    for (const [key, { options }] of Object.entries(CHOICES)) {
      const value = scheme[key as keyof typeof scheme] ?? 'paper';
      const own: [string, string][] = typeof value === 'object' ? [['', 'Own coefficients']] : [];
      fillSelect(byId(key), [...own, ...Object.entries(options)], own.length > 0 ? '' : String(value));
    }
  }
}
