import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../common/errors';
import { writeFrame, type FrameFailure, type FrameOrder } from './frames';

// The thread of `FrameWriter`. It answers each order with null, or with what went wrong.
parentPort!.on('message', (order: FrameOrder) => {
  void writeFrame(order)
    .then(
      () => null,
      (error: unknown): FrameFailure => ({ message: messageOf(error) }),
    )
    .then((answer) => parentPort!.postMessage(answer));
});
