import type { Pen, Style } from '../../render/plot/axes';

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Text only ever enters the page as text nodes. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function onClick(id: string, act: () => void): void {
  byId(id).addEventListener('click', act);
}

export function fillSelect(select: HTMLSelectElement, options: [value: string, label: string][], chosen: string): void {
  select.replaceChildren(...options.map(([value, label]) => new Option(label, value)));
  select.value = chosen;
}

export function pageStyle(): Style {
  const computed = getComputedStyle(document.documentElement);
  const [paper, ink, faint, rule] = ['paper', 'ink', 'faint', 'rule'].map((name) =>
    computed.getPropertyValue(`--${name}`),
  );
  return { font: computed.fontFamily, paper, ink, faint, rule };
}

/** A cleared pen that draws in CSS pixels, at the full resolution of the screen. */
export function freshPen(canvas: HTMLCanvasElement, style: Style, onHost = false): Pen {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
    Math.max(1, Math.round(size * devicePixelRatio)),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  // A canvas in host memory does not queue behind the solver.
  const pen = canvas.getContext('2d', { willReadFrequently: onHost })!;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.fillStyle = style.paper;
  pen.fillRect(0, 0, canvas.clientWidth + 1, canvas.clientHeight + 1);
  return pen;
}

/** Returns a function that asks for one call of `draw` in the next frame. A new size or theme asks too. */
export function redrawer(watched: HTMLElement, draw: () => void): () => void {
  let asked = false;
  const ask = (): void => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      if (watched.clientWidth > 0) draw();
    });
  };
  new ResizeObserver(ask).observe(watched);
  new MutationObserver(ask).observe(document.documentElement, { attributeFilter: ['data-theme'] });
  return ask;
}
