import type { Later, Queue } from '../../gpu/device/queue';

/** Pixels in a buffer, whose rows are `pitch` pixels apart. */
export interface Painted {
  pixels: GPUBuffer;
  size: number[];
  pitch: number;
}

let canvas: OffscreenCanvas | undefined;

/** Hands pixels to the page without reading them back. */
export function toBitmap(queue: Queue, { pixels, size, pitch }: Painted): Later<{ picture: ImageBitmap }> {
  const { device } = queue;
  canvas ??= new OffscreenCanvas(1, 1);
  [canvas.width, canvas.height] = size;
  const context = canvas.getContext('webgpu')!;
  const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
  context.configure({ device, format: 'rgba8unorm', alphaMode: 'premultiplied', usage });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToTexture(
    { buffer: pixels, bytesPerRow: 4 * pitch },
    { texture: context.getCurrentTexture() },
    size,
  );
  device.queue.submit([encoder.finish()]);
  // A bitmap outlives its device. Once a pixel has come back it is finished, and the page need not wait to draw it.
  const picture = canvas.transferToImageBitmap();
  const finished = queue.book([{ buffer: pixels, size: 4 }]);
  return () => finished().then(() => ({ picture }));
}
