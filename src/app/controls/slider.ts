import { formatNumber } from '../../common/format';
import { element } from '../page/dom';

/** A slider that rests for so many milliseconds has been set, even while it is held. */
const RESTING = 250;

/** The travel of a slider: between two values, or between two powers of ten. */
export interface Travel {
  from: number;
  to: number;
  logarithmic?: boolean;
  /** Whether the left end of a logarithmic one stands for 0. */
  reachesZero?: boolean;
  ends?: [string, string];
}

/** What is not a number goes through as text, for the case's own error message. */
export function typedValue({ value }: HTMLInputElement): unknown {
  const number = Number(value.replace('−', '-'));
  return value.trim() === '' || Number.isNaN(number) ? value : number;
}

/** A number that can be typed or slid. */
export class Slider {
  readonly elements: HTMLElement[];
  private readonly typed: HTMLInputElement;
  private readonly range: HTMLInputElement;
  private readonly ends = element('div', { className: 'wide ends', ariaHidden: 'true' });
  private travel?: Travel;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(id: string, label: string, hint: string, onSet: (value: unknown) => void) {
    const set = (): void => {
      clearTimeout(this.timer);
      this.timer = undefined;
      onSet(typedValue(this.typed));
    };
    const slide = (): void => {
      const { logarithmic, reachesZero, from } = this.travel!;
      const place = this.range.valueAsNumber;
      const value = !logarithmic
        ? formatNumber(place, 6)
        : reachesZero && place === from
          ? '0'
          : formatNumber(10 ** place, 2);
      this.typed.value = this.range.ariaValueText = value;
      clearTimeout(this.timer);
      this.timer = setTimeout(set, RESTING);
    };
    this.typed = element('input', { id, inputMode: 'decimal', onchange: set });
    this.range = element('input', {
      id: `${id}-slider`,
      type: 'range',
      className: 'wide',
      ariaLabel: label,
      oninput: slide,
      onchange: set,
    });
    this.elements = [
      element('label', { id: `${id}-label`, htmlFor: id, title: hint }, label),
      this.typed,
      this.range,
      this.ends,
    ];
  }

  /** It keeps its travel for as long as that holds the value, unless it is to take `travel` anew. */
  show(value: number, travel: Travel, anew: boolean): void {
    if (!anew && (this.timer || this.range.matches(':active'))) return;
    const place = !travel.logarithmic ? value : value > 0 ? Math.log10(value) : (this.travel ?? travel).from;
    if (anew || !this.travel || place < this.travel.from || place > this.travel.to) this.travel = travel;
    const { from, to, logarithmic, ends } = this.travel;
    Object.assign(this.range, {
      min: from,
      max: to,
      step: logarithmic ? 0.125 : formatNumber((to - from) / 100, 12),
      value: value === 0 && logarithmic ? from : place,
    });
    this.typed.value = this.range.ariaValueText = formatNumber(value, 6);
    this.ends.hidden = !ends;
    this.ends.replaceChildren(...(ends ?? []).map((end) => element('span', {}, end)));
  }
}
