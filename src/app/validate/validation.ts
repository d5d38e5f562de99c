import { NORM_NAMES, type ErrorTable } from '../../analysis/norms';
import { formatNumber } from '../../common/format';
import { quantityOf, type QuantityName } from '../../model/quantities';
import type { Panel } from '../../render/plot/figure';
import type { Picture } from '../engine/protocol';
import { byId, element, freshPen, pageStyle, redrawer } from '../page/dom';
import { drawPanel, outlineOf, plotBox, wholeOf } from '../page/panel';

function normRows(heading: string, table: ErrorTable, tolerance?: Record<string, number>): HTMLElement[] {
  const headings = [heading, 'L¹', 'L²', 'L∞', tolerance ? 'L∞ allowed' : ''];
  const cell = (value?: number, over = false): HTMLElement =>
    element('td', { className: over ? 'over' : '' }, value?.toExponential(2) ?? '');
  const rows = Object.keys(table.l1).map((name) => [
    element('th', { scope: 'row' }, quantityOf(name as QuantityName).name),
    ...NORM_NAMES.map((norm) =>
      cell(table[norm][name], norm === 'linf' && tolerance && !(table.linf[name] <= tolerance[name])),
    ),
    cell(tolerance?.[name]),
  ]);
  return [headings.map((text) => element('th', { scope: 'col' }, text)), ...rows].map((cells) =>
    element('tr', {}, ...cells),
  );
}

function showVerdict(text: string, agrees?: boolean): void {
  byId('verdict').textContent = text;
  byId('verdict').dataset.agrees = String(agrees ?? '');
}

/** The GPU, the CPU reference and their difference, with a line cut, the norms and the verdict. */
export class Validation {
  private panels: Panel[] = [];
  private hasFailed = false;
  private readonly redraw = redrawer(byId('validation'), () => this.draw());

  clear(): void {
    this.panels = [];
    this.hasFailed = false;
    showVerdict('Starting the CPU reference…');
    for (const id of ['norms', 'rivals', 'allowance']) byId(id).replaceChildren();
    byId('cut-box').hidden = true;
  }

  /** The norms stay, as those of the last good state. */
  fail(): void {
    this.hasFailed = true;
    showVerdict('✗ The run has failed, so it is not validated', false);
  }

  show({ time, panels, comparison }: Picture): void {
    const { agrees, steps, allowed, difference, tolerance, againstExact } = comparison!;
    const verdict = `${agrees ? '✓ The GPU agrees with' : '✗ The GPU differs from'} the CPU at t = ${formatNumber(time)}`;
    if (this.hasFailed) this.fail();
    else if (steps === 0) showVerdict('No step has been taken, so there is no verdict yet');
    else showVerdict(verdict, agrees);
    const [velocity, density] = [allowed.velocity, allowed.densityDeviation].map((share) => share.toExponential(1));
    byId('allowance').textContent =
      `After ${steps} ${steps === 1 ? 'step' : 'steps'} of this case they may differ by ${velocity} of the speed, and by ${density} of the other fields.`;
    byId('norms').replaceChildren(
      ...normRows('GPU − CPU', difference, tolerance),
      ...(againstExact ? normRows('GPU − exact', againstExact) : []),
    );

    const sideBySide = panels.slice(0, 3);
    if (byId('rivals').childElementCount !== sideBySide.length) {
      const frames = sideBySide.map(() => element('div', { className: 'frame' }, element('canvas', { role: 'img' })));
      byId('rivals').replaceChildren(...frames);
    }
    byId('cut-box').hidden = panels.length < 4;
    this.panels = panels;
    this.redraw();
  }

  private draw(): void {
    const style = pageStyle();
    const canvases = byId('validation').querySelectorAll('canvas');
    this.panels.forEach((panel, i) => {
      canvases[i].ariaLabel = panel.title;
      const area = wholeOf(canvases[i]);
      drawPanel(freshPen(canvases[i], style, true), style, area, plotBox(area, outlineOf(panel)), panel);
    });
  }
}
