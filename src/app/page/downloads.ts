import { drawFigure, type Figure } from '../../render/plot/figure';
import { byId, element, onClick } from './dom';
import { showNotice } from './notice';

export function fileStem(title: string): string {
  return (
    title
      .toLowerCase()
      .match(/[\p{L}\d]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'case'
  );
}

export function download(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** On white, at about 300 dots an inch for a whole page's width. */
export function downloadFigure(name: string, figure: Figure): void {
  const canvas = drawFigure({ ...figure, pixelsPerPoint: 4 }, (width, height) => element('canvas', { width, height }));
  canvas.toBlob((file) => (file ? download(name, file) : showNotice('The browser could not make the figure.')));
}

/** Records what the canvas shows, axes and colour bar included. */
export function setUpRecording(canvas: HTMLCanvasElement, stem: () => string): void {
  const button = byId('record');
  let recorder: MediaRecorder | undefined;
  const mark = (recording: boolean): void => {
    Object.assign(button, {
      ariaPressed: String(recording),
      textContent: recording ? 'Stop and save' : 'Record',
    });
  };
  onClick('record', () => {
    if (recorder) return recorder.stop();
    const mimeType = ['video/webm;codecs=vp9', 'video/webm', 'video/mp4'].find((type) =>
      globalThis.MediaRecorder?.isTypeSupported(type),
    );
    if (!mimeType) return showNotice('This browser cannot record video.');
    if (canvas.clientWidth === 0) byId('tab-flow').click();
    const pieces: Blob[] = [];
    recorder = new MediaRecorder(canvas.captureStream(30), { mimeType, videoBitsPerSecond: 12e6 });
    recorder.ondataavailable = ({ data }) => pieces.push(data);
    recorder.onstop = () => {
      for (const track of recorder!.stream.getTracks()) track.stop();
      recorder = undefined;
      mark(false);
      const file = new Blob(pieces, { type: mimeType });
      if (file.size === 0) showNotice('Nothing moved, so there is no video. Record while the case runs.', 'note');
      else download(`${stem()}.${mimeType.includes('mp4') ? 'mp4' : 'webm'}`, file);
    };
    recorder.start();
    mark(true);
  });
}
