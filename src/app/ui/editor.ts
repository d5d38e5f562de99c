import { parseCase } from '../../case/parse';
import { messageOf } from '../../common/errors';
import { faultyLine } from '../cases/case-text';
import { byId, element, onClick } from './dom';

/** As in the style sheets. */
const LINE_HEIGHT = 20;
const TOP_PADDING = 8;

/** Edits the text of the case, and shows each error at its line. */
export class Editor {
  private readonly area = byId<HTMLTextAreaElement>('case-text');
  private applied = '';
  private fault?: { message: string; line?: number };

  constructor(apply: (text: string) => void) {
    this.area.addEventListener('input', () => this.check());
    this.area.addEventListener('scroll', () => this.place());
    this.area.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) byId('apply').click();
    });
    onClick('apply', () => apply(this.area.value));
    onClick('revert', () => this.open(this.applied));
  }

  /** Follows the running case, unless that would lose an edit. */
  follow(text: string): void {
    const edited = this.area.value !== this.applied && this.area.value !== text;
    this.applied = text;
    if (edited) this.check();
    else this.open(text);
  }

  /** `message` is a fault that only a solver could find, such as a negative density. */
  open(text: string, message?: string): void {
    if (this.area.value !== text) this.area.value = text;
    this.check(message);
  }

  private check(known?: string): void {
    const text = this.area.value;
    let message = known;
    try {
      parseCase(text);
    } catch (error) {
      message = messageOf(error);
    }
    this.fault = message === undefined ? undefined : { message, line: faultyLine(text, message) };
    const lines = text
      .split('\n')
      .map((_, i) => element('div', { className: i + 1 === this.fault?.line ? 'faulty' : '' }, String(i + 1)));
    byId('lines').replaceChildren(...lines.slice(0, 5000));
    Object.assign(byId('case-error'), { hidden: !this.fault, textContent: message ?? '' });
    this.area.ariaInvalid = String(Boolean(this.fault));
    const changed = text !== this.applied;
    byId<HTMLButtonElement>('apply').disabled = !changed || Boolean(this.fault);
    byId<HTMLButtonElement>('revert').disabled = !changed;
    byId('editor-state').textContent = this.fault
      ? `Error${this.fault.line ? ` in line ${this.fault.line}` : ''}`
      : changed
        ? 'Not applied yet'
        : '';
    this.place();
  }

  /** The message sits under its line, and stays in sight when that scrolls away. */
  private place(): void {
    byId('lines').style.translate = `0 ${-this.area.scrollTop}px`;
    const under = TOP_PADDING + LINE_HEIGHT * (this.fault?.line ?? Infinity) - this.area.scrollTop + 2;
    byId('case-error').style.top =
      `${Math.max(0, Math.min(under, this.area.clientHeight - byId('case-error').offsetHeight - 4))}px`;
  }
}
