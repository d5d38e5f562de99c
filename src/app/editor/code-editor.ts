import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { suggestionsAt } from '../cases/completion';

export interface Fault {
  message: string;
  /** From 1. */
  line?: number;
}

export interface CodeEditor {
  /** It can be undone, unless it is the text of another case. */
  setText(text: string, isAnother: boolean): void;
  mark(fault?: Fault): void;
}

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/(?<![\w.])[a-zA-Z]\w*/);
  if (!word && !context.explicit) return null;
  const from = word?.from ?? context.pos;
  const hasColon = /^\w*:/.test(context.state.sliceDoc(context.pos, context.pos + 40));
  const options = suggestionsAt(context.state.doc.toString(), from, context.pos).map(({ label, kind, detail }) => ({
    label,
    detail,
    apply: label + (kind === 'property' && !hasColon ? ': ' : ''),
  }));
  return { from, options, validFor: /^\w*$/ };
}

/** CodeMirror, which is loaded only when the editor is first opened. Its colours are in editor.css. */
export function mountCodeEditor(
  parent: HTMLElement,
  text: string,
  onEdit: (text: string) => void,
  onApply: () => void,
): CodeEditor {
  const extensions = [
    lineNumbers(),
    lintGutter(),
    history(),
    yaml(),
    syntaxHighlighting(classHighlighter),
    bracketMatching(),
    highlightActiveLine(),
    autocompletion({ override: [complete], icons: false }),
    keymap.of([
      { key: 'Mod-Enter', run: () => (onApply(), true) },
      { key: 'Tab', run: acceptCompletion },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ id: 'case-text', 'aria-label': 'Case file', 'aria-describedby': 'case-error' }),
    // A listener may not dispatch, and the page answers an edit with a mark.
    EditorView.updateListener.of(
      ({ docChanged }) => docChanged && queueMicrotask(() => onEdit(view.state.doc.toString())),
    ),
  ];
  const view: EditorView = new EditorView({ doc: text, extensions, parent });
  return {
    setText(doc, isAnother) {
      const old = view.state.doc.toString();
      if (isAnother) return view.setState(EditorState.create({ doc, extensions }));
      // Only what differs is replaced, so that the cursor stays.
      let from = 0;
      let kept = 0;
      while (from < old.length && old[from] === doc[from]) from++;
      while (kept < Math.min(old.length, doc.length) - from && old.at(-1 - kept) === doc.at(-1 - kept)) kept++;
      if (old !== doc)
        view.dispatch({ changes: { from, to: old.length - kept, insert: doc.slice(from, doc.length - kept) } });
    },
    mark(fault) {
      const { doc } = view.state;
      const line = fault?.line && doc.line(Math.min(fault.line, doc.lines));
      const marks = line
        ? [
            {
              from: line.to - line.text.trimStart().length,
              to: line.to,
              severity: 'error' as const,
              message: fault.message,
            },
          ]
        : [];
      view.dispatch(setDiagnostics(view.state, marks));
    },
  };
}
