import { Scope } from '@sdk/core';
import type { ResetControl } from './control.js';

type Action = 'assert' | 'deassert' | 'acquire' | 'release';

/** Several controls as one. They are asserted in order and deasserted in reverse; a failure undoes the rest. */
export class GroupControl implements ResetControl {
  constructor(private readonly controls: readonly ResetControl[]) {}

  assert(): void {
    allOrNone(this.controls, 'assert', 'deassert');
  }

  deassert(): void {
    allOrNone(this.controls.toReversed(), 'deassert', 'assert');
  }

  pulse(): void {
    for (const control of this.controls) control.pulse();
  }

  rearm(): void {
    for (const control of this.controls) control.rearm();
  }

  status(): boolean {
    return this.controls.some((control) => control.status());
  }

  acquire(): void {
    allOrNone(this.controls, 'acquire', 'release');
  }

  release(): void {
    for (const control of this.controls) control.release();
  }

  put(): void {
    for (const control of this.controls) control.put();
  }
}

function allOrNone(controls: readonly ResetControl[], action: Action, undo: Action): void {
  Scope.attempt((scope) => {
    for (const control of controls) {
      control[action]();
      scope.defer(() => control[undo]());
    }
  });
}
