import { RegisterBank, type Block } from '@sdk/sim';
import { ELPG_PROGRAM, SLEEPWALK_CFG, WAKE } from '../registers/padctl.js';
import type { LinkKind } from '../variants.js';

/** What looks after the ports while the host controller is powered off, from Tegra186 on. */
export class WakeLogic {
  readonly register = ELPG_PROGRAM;
  private readonly alwaysOn = new RegisterBank();
  private requests: readonly { readonly kind: LinkKind; readonly index: number }[] = [];

  constructor(
    private readonly block: Block,
    private readonly bank: RegisterBank,
    usb2Ports: number,
    onChange: () => void,
  ) {
    for (let index = 0; index < usb2Ports; index++) this.alwaysOn.add(SLEEPWALK_CFG(index), { write: onChange });
    block.map('ao', this.alwaysOn);
  }

  /** A SuperSpeed link needs nothing but its terminations. */
  holds(kind: LinkKind, index: number): boolean {
    return kind === 'usb3' || this.alwaysOn.get(SLEEPWALK_CFG(index)).enable === 1;
  }

  request(kind: LinkKind, index: number): void {
    this.requests = [...this.requests, { kind, index }];
    this.update();
  }

  clearRequests(): void {
    this.requests = [];
  }

  update(): void {
    const { bank, block } = this;
    for (const { kind, index } of this.requests) {
      const isWatched = kind === 'usb3' || this.alwaysOn.get(SLEEPWALK_CFG(index)).lineWake === 1;
      const wake = WAKE[kind](index);
      if (isWatched && bank.get(wake).enable) bank.set(wake, { event: 1 });
    }
    const { usb2Enables, usb2Events, usb3Enables, usb3Events } = bank.get(ELPG_PROGRAM);
    const isRaised = ((usb2Enables & usb2Events) | (usb3Enables & usb3Events)) !== 0;
    if (block.description.interrupts?.length) block.interrupt().set(isRaised);
  }
}
