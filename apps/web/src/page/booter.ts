import type { BootRequest, Reply } from '../messages.js';

declare const WORKER_SOURCE: string;

/** Boots in a worker. A new request ends one that is still running, so that no old answer can arrive. */
export class Booter {
  private readonly url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  private worker: Worker;
  private isBusy = false;

  constructor(
    private readonly onReply: (reply: Reply) => void,
    private readonly onFault: (message: string) => void,
  ) {
    this.worker = this.start();
  }

  boot(request: BootRequest): void {
    this.stop();
    this.isBusy = true;
    this.worker.postMessage(request);
  }

  stop(): void {
    if (!this.isBusy) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.start();
    this.isBusy = false;
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      this.isBusy = data.kind !== 'sources';
      this.onReply(data);
    };
    worker.onerror = ({ message }) => this.onFault(message || 'the browser did not start the worker');
    return worker;
  }
}
