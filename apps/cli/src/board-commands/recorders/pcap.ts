import { captureUsb, type UsbCapture } from '@sdk/usb';
import type { Recorder } from './recorder.js';

export function createRecorder(): Recorder {
  let capture: UsbCapture | undefined;
  return {
    beforeBoot: ({ kernel }) => void (capture = captureUsb(kernel)),
    contents: ({ kernel }) => (capture ?? captureUsb(kernel)).bytes(),
  };
}
