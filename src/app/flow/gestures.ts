/** What a drag, a wheel or a pinch does to a view. */
export interface Steering {
  drag(from: MouseEvent, to: MouseEvent): void;
  magnify(factor: number, about?: MouseEvent): void;
  /** By an arrow key: rightwards and upwards. Returns whether it had a use for it. */
  nudge(across: number, up: number): boolean;
  fit(): void;
  /** Whether `fit` would change it. */
  readonly isMoved: boolean;
}

const ARROW_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** Steers by wheel, pinch and keys; and by a drag, unless a tool has taken that. */
export function listenForGestures(
  canvas: HTMLCanvasElement,
  steering: () => Steering,
  isTaken: (event: MouseEvent) => boolean,
): void {
  const touches = new Map<number, PointerEvent>();
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    steering().magnify(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), event);
  };
  canvas.addEventListener('wheel', onWheel, { passive: false });
  // Chrome takes a quick swipe for a fling even where nothing may scroll, and swallows the tap that follows it.
  const onTouchMove = (event: TouchEvent): void => {
    if (event.cancelable && getComputedStyle(canvas).touchAction === 'none') event.preventDefault();
  };
  canvas.addEventListener('touchmove', onTouchMove, { passive: false });
  canvas.addEventListener('dblclick', (event) => isTaken(event) || steering().fit());
  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    touches.set(event.pointerId, event);
  });
  canvas.addEventListener('pointermove', (event) => {
    const before = touches.get(event.pointerId);
    if (!before) return;
    touches.set(event.pointerId, event);
    const other = [...touches.values()].find((touch) => touch !== event);
    const apart = (touch: PointerEvent): number =>
      Math.hypot(touch.clientX - other!.clientX, touch.clientY - other!.clientY) || 1;
    if (other) steering().magnify(apart(event) / apart(before), other);
    else if (!isTaken(event)) steering().drag(before, event);
  });
  for (const name of ['pointerup', 'pointercancel'] as const)
    canvas.addEventListener(name, (event) => touches.delete(event.pointerId));
  canvas.addEventListener('keydown', (event) => {
    if (event.key in ARROW_KEYS && steering().nudge(...ARROW_KEYS[event.key])) event.preventDefault();
  });
}

/** So many numbers from a link, unless it has something else. */
export function numbersIn(text: string | undefined, count: number): number[] | undefined {
  const numbers = text?.split('_').map(Number);
  return numbers?.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}
