import type { Trigger } from '@sdk/core';
import type { Signal } from './nets.js';

interface Line {
  /** How many of the outputs wired to it are high. */
  high: number;
  edgeTriggered: boolean;
  handler: (() => void) | undefined;
}

/** The inputs of the root interrupt controller. Outputs wired to one line are ORed. */
export class InterruptLines {
  private readonly lines = new Map<number, Line>();
  private readonly pending = new Set<Line>();
  /** The MSIs that a driver waits for, by address and data. */
  private readonly messages = new Map<string, Line>();
  private delivering = false;
  /** Told of each change of a line's level, for an interrupt controller that is modelled by its registers. */
  onLevel: ((line: number, high: boolean) => void) | undefined;

  get isDeliverable(): boolean {
    return this.pending.size > 0 && !this.delivering;
  }

  connect(output: Signal, number: number): void {
    const line = this.line(number);
    const onChange = (level: boolean) => {
      line.high += level ? 1 : -1;
      if (level && line.high === 1 && line.handler) this.pending.add(line);
      if (line.high === 0 && !line.edgeTriggered) this.pending.delete(line);
      this.onLevel?.(number, line.high > 0);
    };
    if (output.value) onChange(true);
    output.onChange(onChange);
  }

  attach(number: number, trigger: Trigger, handler: () => void): () => void {
    const line = this.line(number);
    line.handler = handler;
    line.edgeTriggered = trigger.startsWith('edge');
    if (line.high > 0 && !line.edgeTriggered) this.pending.add(line);
    return () => {
      line.handler = undefined;
      this.pending.delete(line);
    };
  }

  /** @internal */
  attachMessage(address: number, data: number, handler: () => void): () => void {
    const line = { high: 0, edgeTriggered: true, handler };
    this.messages.set(`${address} ${data}`, line);
    return () => {
      this.messages.delete(`${address} ${data}`);
      this.pending.delete(line);
    };
  }

  /** @internal */
  takeMessage(address: number, data: number): void {
    const line = this.messages.get(`${address} ${data}`);
    if (line) this.pending.add(line);
  }

  /** Runs the handler of each pending line once. A level that is still high afterwards stays pending. */
  deliver(): void {
    this.delivering = true;
    try {
      for (const line of [...this.pending]) {
        if (!this.pending.has(line)) continue;
        if (line.edgeTriggered) this.pending.delete(line);
        line.handler?.();
      }
    } finally {
      this.delivering = false;
    }
  }

  private line(number: number): Line {
    let line = this.lines.get(number);
    if (!line) this.lines.set(number, (line = { high: 0, edgeTriggered: false, handler: undefined }));
    return line;
  }
}
