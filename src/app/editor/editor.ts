import { parseCase, type Overrides } from '../../case/parse';
import { messageOf } from '../../common/errors';
import { needsFiles } from '../../io/case-files';
import { editCaseText, faultyLine } from '../cases/case-text';
import { saveDraft, savedDraft } from '../cases/trail';
import type { CodeEditor, Fault } from './code-editor';
import { byId, onClick } from '../page/dom';

const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Edits the text of the case. A draft belongs to its case: it takes the changes of the controls, and waits for the case's return. */
export class Editor {
  private name = '';
  private applied = '';
  private text = '';
  /** What controls have changed while the draft was no valid YAML. */
  private owed: Overrides[] = [];
  private fault?: Fault;
  private code?: CodeEditor;
  private mounting?: Promise<void>;

  constructor(apply: (text: string) => void) {
    onClick('apply', () => {
      this.set(this.amended());
      apply(this.text);
    });
    onClick('revert', () => {
      this.owed = [];
      this.set(this.applied);
    });
  }

  get draft(): string | undefined {
    return this.hasDraft ? this.text : undefined;
  }

  private get hasDraft(): boolean {
    return this.text !== this.applied;
  }

  /** Before it is first seen. */
  mount(): Promise<void> {
    return (this.mounting ??= import('./code-editor').then(({ mountCodeEditor }) => {
      const onEdit = (text: string): void => void (text !== this.text && this.check(text));
      this.code = mountCodeEditor(byId('sheet'), this.text, onEdit, () => byId('apply').click());
      this.code.mark(this.fault);
    }));
  }

  /** Another case, with the draft that it was left with, if any. */
  turnTo(name: string, applied: string): void {
    const draft = savedDraft(name);
    this.name = name;
    this.applied = withPlainLineEnds(applied);
    this.owed = draft?.owed ?? [];
    this.set(draft?.text ?? applied, undefined, true);
  }

  /** The same case has become `applied`: by these changes of the controls, or with none from the editor itself. */
  follow(name: string, applied: string, changes: Overrides[]): void {
    this.owed.push(...changes);
    const text = this.hasDraft ? this.amended() : applied;
    if (!this.hasDraft) this.owed = [];
    saveDraft(this.name);
    this.name = name;
    this.applied = withPlainLineEnds(applied);
    this.set(text);
  }

  /** A text that could not be run. `message` may be of a fault that only a solver finds, such as a negative density. */
  showRefused(name: string, text: string, message: string): void {
    if (name !== this.name) this.turnTo(name, this.applied);
    this.set(text, message);
  }

  private amended(): string {
    try {
      const text = this.owed.reduce(editCaseText, this.text);
      this.owed = [];
      return text;
    } catch {
      return this.text;
    }
  }

  private set(text: string, message?: string, isAnother = false): void {
    this.code?.setText(withPlainLineEnds(text), isAnother);
    this.check(withPlainLineEnds(text), message);
  }

  private check(text: string, known?: string): void {
    this.text = text;
    saveDraft(this.name, this.hasDraft ? { text, owed: this.owed } : undefined);
    let message = known;
    try {
      // A case that needs its files is checked when it is applied.
      if (!needsFiles(text)) parseCase(text);
    } catch (error) {
      message = messageOf(error);
    }
    const fault = (this.fault = message === undefined ? undefined : { message, line: faultyLine(text, message) });
    this.code?.mark(fault);
    Object.assign(byId('case-error'), { hidden: !fault, textContent: message ?? '' });
    byId<HTMLButtonElement>('apply').disabled = !this.hasDraft || Boolean(fault);
    byId<HTMLButtonElement>('revert').disabled = !this.hasDraft;
    byId('tab-case').classList.toggle('has-draft', this.hasDraft);
    byId('editor-state').textContent = fault
      ? `Error${fault.line ? ` in line ${fault.line}` : ''}`
      : this.hasDraft
        ? 'Not applied yet'
        : '';
  }
}
