import { RunError } from '../../common/errors';
import type { Picture } from './protocol';
import type { ReferenceReply, ReferenceRequest } from './reference-worker';

/** The CPU reference, in a worker of its own, so that it can be stopped in the middle of a long step. */
export class Reference {
  private readonly worker = new Worker(new URL('./reference-worker.ts', import.meta.url), { type: 'module' });
  private settle?: (reply: ReferenceReply) => void;
  private ended?: string;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<ReferenceReply>) => this.settle?.(data);
    this.worker.onerror = () => this.end('The CPU reference stopped; it may have run out of memory.');
  }

  async ask(request: ReferenceRequest): Promise<Picture | undefined> {
    const { picture, error } = await new Promise<ReferenceReply>((resolve) => {
      if (this.ended) return resolve({ error: this.ended });
      this.settle = resolve;
      this.worker.postMessage(request);
    });
    if (error) throw new RunError(error);
    return picture;
  }

  end(reason = 'The CPU reference was stopped.'): void {
    this.ended = reason;
    this.worker.terminate();
    this.settle?.({ error: reason });
  }
}
