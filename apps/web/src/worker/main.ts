import type { BootRequest, Reply } from '../messages.js';
import { bootFiles } from './boot-files.js';

declare const self: {
  onmessage: (event: { data: BootRequest }) => void;
  postMessage(reply: Reply): void;
  reportError(error: unknown): void;
};

// Bad input is a reply. Anything else is a fault of ours, and reaches the page as the worker's error.
self.onmessage = ({ data }) => {
  bootFiles(data, (reply) => self.postMessage(reply)).catch((error) => self.reportError(error));
};
