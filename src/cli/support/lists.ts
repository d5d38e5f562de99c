import { InputError } from '../../common/errors';

const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;

const KINDS = {
  cells: {
    wanted: 'whole numbers above 0, such as 20,40,80',
    holds: isCount,
  },
  steps: { wanted: 'whole numbers of steps, such as 20,40,80', holds: isCount },
  mach: {
    wanted: 'numbers from 0 up, such as 1e-6,0.1',
    holds: (value: number) => Number.isFinite(value) && value >= 0,
  },
};

/** The value of `--cells`, `--steps` or `--mach`. */
export function parseNumbers(option: keyof typeof KINDS, list: string): number[] {
  const values = list.split(',').map((entry) => (entry.trim() === '' ? NaN : Number(entry)));
  if (!values.every(KINDS[option].holds))
    throw new InputError(`--${option} takes ${KINDS[option].wanted}, but got "${list}"`);
  return [...new Set(values)];
}

export function parseSeconds(text: string): number {
  if (text.trim() === '' || !(Number(text) >= 0))
    throw new InputError(`--checkpoint-every takes a number of seconds, but got "${text}"`);
  return Number(text);
}
