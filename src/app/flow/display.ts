import { isWater } from '../../case/equations';
import { outline } from '../../case/problem';
import type { Case } from '../../case/schema';
import type { Extent } from '../../common/field';
import { formatNumber } from '../../common/format';
import type { Solids } from '../../model/domain';
import { labelOf, quantityNames, type QuantityName } from '../../model/quantities';
import { middleSlice, tellingSlice, type Slice } from '../../model/slice';
import type { ColourMap } from '../../render/plot/colours';
import type { FlowLines } from '../../render/plot/flow-lines';
import { USUAL_SHARE, type VolumeView } from '../../render/volume/contents';
import type { Picture, View } from '../engine/protocol';
import { byId, fillSelect } from '../page/dom';
import { typedValue } from '../controls/slider';

/** The controls that a link restores, with their defaults. That of a checkbox is 1 if it is ticked. */
const DEFAULTS = {
  space: 'slice',
  normal: '2',
  arrows: '0',
  streamlines: '0',
  smooth: '0',
  map: '',
  lowest: '',
  highest: '',
  level: '',
  extent: '0',
};
type Control = keyof typeof DEFAULTS;

const input = (id: string): HTMLInputElement => byId(id);

const valueOf = (id: Control): string =>
  input(id).type === 'checkbox' ? String(Number(input(id).checked)) : input(id).value;

function setValue(id: Control, value: string): void {
  Object.assign(input(id), input(id).type === 'checkbox' ? { checked: value === '1' } : { value });
  // A menu that lacks the value shows none.
  if (byId<HTMLSelectElement>(id).selectedIndex === -1) input(id).value = DEFAULTS[id];
}

/** Undefined if the box is empty or holds no number. */
function numberIn(id: Control): number | undefined {
  const value = typedValue(input(id));
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

/** One number, or two as in "0.6 to 1.2". */
function typedLevel(): number | Extent | undefined {
  const [lowest, highest, ...more] = valueOf('level').replaceAll('−', '-').split(' to ').map(Number);
  return lowest < highest && more.length === 0 ? { lowest, highest } : numberIn('level');
}

/** The controls that choose what the picture shows. */
export class Display {
  private definition?: Case;
  /** The latest picture, whose colours Hold scale keeps. */
  private picture?: Picture;

  constructor(private readonly onChange: () => void) {
    const on = (ids: string[], event: string, act: (id: string) => void = () => {}): void =>
      ids.forEach((id) => byId(id).addEventListener(event, () => (act(id), this.changed())));
    on(['quantity'], 'change', () => this.release());
    on(['normal'], 'change', () => this.setSlice(middleSlice(this.definition!.grid, Number(valueOf('normal')))));
    on(
      ['arrows', 'streamlines'],
      'change',
      (id) => (input(id === 'arrows' ? 'streamlines' : 'arrows').checked = false),
    );
    on(['space', 'smooth', 'map', 'lowest', 'highest', 'level'], 'change');
    on(['layer', 'cut-position'], 'input');
    on(['extent'], 'input', () => setValue('level', ''));
    on(['hold-scale'], 'change', () => (input('hold-scale').checked ? this.hold() : this.release()));
  }

  get quantity(): QuantityName {
    return input('quantity').value as QuantityName;
  }

  set quantity(name: QuantityName) {
    if (name === this.quantity) return;
    input('quantity').value = name;
    this.release();
    this.changed();
  }

  /** Of the whole grid, unless a slice is in view. */
  get volume(): Omit<VolumeView, 'camera'> | undefined {
    const kind = valueOf('space');
    if (
      this.definition?.grid.cells.length !== 3 ||
      document.body.dataset.tab === 'validate' ||
      (kind !== 'surfaces' && kind !== 'volume')
    )
      return undefined;
    return { kind, share: USUAL_SHARE * 2 ** input('extent').valueAsNumber, level: typedLevel() };
  }

  get slice(): Slice {
    const { grid } = this.definition!;
    return grid.cells.length === 3 && !this.volume
      ? { normal: Number(valueOf('normal')), layer: input('layer').valueAsNumber }
      : middleSlice(grid);
  }

  get lines(): FlowLines | undefined {
    return (['arrows', 'streamlines'] as const).find((id) => input(id).checked);
  }

  get colours(): Pick<View, 'smooth' | 'map' | 'range'> {
    const lowest = numberIn('lowest');
    const highest = numberIn('highest');
    const range =
      lowest! >= highest! ? {} : { ...(lowest !== undefined && { lowest }), ...(highest !== undefined && { highest }) };
    return { smooth: input('smooth').checked, map: (valueOf('map') || undefined) as ColourMap | undefined, range };
  }

  /** For a link. */
  get settings(): Record<string, string> {
    const changed = (Object.keys(DEFAULTS) as Control[]).filter((id) => valueOf(id) !== DEFAULTS[id]);
    const hasLayer = this.definition?.grid.cells.length === 3;
    return {
      ...Object.fromEntries(changed.map((id) => [id, valueOf(id)])),
      ...(hasLayer && { layer: input('layer').value }),
    };
  }

  /** It takes the `settings` of a link, or else keeps its own as far as they suit the new case. */
  setCase(
    definition: Case,
    solids?: Solids,
    quantity: string = this.quantity,
    settings?: Record<string, string>,
  ): void {
    const before = this.definition?.grid;
    const { grid } = definition;
    this.definition = definition;
    const problem = outline(definition);
    const names = quantityNames(problem);
    const chosen =
      names.find((name) => name === quantity) ??
      (isWater(definition) ? 'surface' : definition.bodies ? 'speed' : 'densityDeviation');
    if (chosen !== this.quantity) this.release();
    fillSelect(
      byId('quantity'),
      names.map((name) => [name, name]),
      chosen,
    );
    if (settings || String(before?.cells) !== String(grid.cells))
      this.setSlice(grid.cells.length === 3 ? tellingSlice({ ...problem, solids }) : middleSlice(grid));
    if (settings) {
      for (const id of Object.keys(DEFAULTS) as Control[]) setValue(id, settings[id] ?? DEFAULTS[id]);
      const { normal, layer } =
        valueOf('normal') === DEFAULTS.normal
          ? { normal: 2, layer: input('layer').valueAsNumber }
          : middleSlice(grid, Number(valueOf('normal')));
      this.setSlice({ normal, layer: Number(settings.layer ?? layer) });
    }
    document.body.dataset.dimensions = String(grid.cells.length);
    this.refresh();
  }

  follow(picture: Picture): void {
    this.picture = picture;
    const [lowest, highest, level] = this.shownNumbers(4);
    for (const [id, placeholder] of Object.entries({ lowest, highest, level }))
      input(id).placeholder = placeholder || 'auto';
  }

  nextQuantity(): void {
    const { options, selectedIndex } = byId<HTMLSelectElement>('quantity');
    if (options.length > 0) this.quantity = options[(selectedIndex + 1) % options.length].value as QuantityName;
  }

  /** Brings the labels, and which controls are shown, into line with the choices. */
  refresh(): void {
    if (!this.definition) return;
    const dimensions = this.definition.grid.cells.length;
    const { normal } = this.slice;
    for (const option of byId<HTMLSelectElement>('quantity').options)
      option.text = labelOf(option.value as QuantityName, 'name', dimensions, normal);
    document.body.dataset.space = this.volume?.kind ?? 'slice';
    const isReversed = numberIn('lowest')! >= numberIn('highest')!;
    const typed = (['lowest', 'highest', 'level'] as const).filter((id) => valueOf(id).trim() !== '');
    for (const id of ['lowest', 'highest', 'level'] as const)
      input(id).ariaInvalid = String(
        typed.includes(id) && (id === 'level' ? typedLevel() === undefined : numberIn(id) === undefined || isReversed),
      );
    byId('range-error').hidden = !['lowest', 'highest'].some((id) => input(id).ariaInvalid === 'true');
    input('hold-scale').checked = typed.length > 0;
  }

  /** The ends of the colours and the level of the surfaces in the latest picture, with so many digits of the range. */
  private shownNumbers(digits: number): string[] {
    const panel = this.picture?.panels[0];
    const scale = panel && 'scale' in panel ? panel.scale : undefined;
    const more = scale
      ? Math.max(0, Math.ceil(Math.log10(Math.abs(scale.highest) / (scale.highest - scale.lowest))))
      : 0;
    const { lowest, highest } = this.picture?.clear ?? {};
    const levels = lowest === -highest! ? [highest] : [lowest, highest];
    return [[scale?.lowest], [scale?.highest], levels].map((values) =>
      values.flatMap((value) => (Number.isFinite(value) ? formatNumber(value!, digits + more) : [])).join(' to '),
    );
  }

  private hold(): void {
    const [lowest, highest, level] = this.shownNumbers(4);
    for (const [id, value] of Object.entries({ lowest, highest, level })) input(id).value = value;
  }

  private release(): void {
    for (const id of ['lowest', 'highest', 'level'] as const) setValue(id, '');
  }

  private setSlice({ normal, layer }: Slice): void {
    setValue('normal', String(normal));
    Object.assign(input('layer'), { max: (this.definition!.grid.cells[normal] ?? 1) - 1, value: layer });
  }

  private changed(): void {
    this.refresh();
    this.onChange();
  }
}
