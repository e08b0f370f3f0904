import { DeviceError, type IoWindow } from '@sdk/core';
import { RegisterBank, type Block, type Needs } from '@sdk/sim';
import { barBase, FPCI_BAR0, FPCI_BAR2, FPCI_COMMAND, type Bar } from '../registers/fpci.js';

/** A controller's configuration space, which decides whether its other ranges answer. */
export class Fpci {
  readonly bank = new RegisterBank();

  constructor(
    private readonly block: Block,
    private readonly needs: Needs,
    onChange?: () => void,
  ) {
    this.bank.add(FPCI_COMMAND, { write: onChange }).add(FPCI_BAR0).add(FPCI_BAR2);
    block.onStateLost(needs, () => this.bank.reset());
  }

  get isBusMaster(): boolean {
    return this.bank.get(FPCI_COMMAND).busMaster === 1;
  }

  /** Puts `target` on the bus as the range `key`, for as long as `bar` points at that range. */
  mapBehind(bar: Bar, key: string, target: IoWindow): void {
    const { block, bank } = this;
    const range = block.description.regs?.find(({ name, label }) => key === (name ?? label));
    const base = barBase(bar, range?.address ?? 0);
    const check = () => {
      if (bank.get(FPCI_COMMAND).memory === 1 && bank.get(bar).base === base) return;
      throw DeviceError.of('EFAULT', {
        id: 'xusb-range-not-decoded',
        message: `bus error: the "${key}" range of the ${block.name} block is accessed before its "fpci" range has opened it`,
        fix: "compare this node's reg with the chip's address map",
        symptom: true,
      });
    };
    const guarded: IoWindow = {
      read: (offset, width) => (check(), target.read(offset, width)),
      write: (offset, width, value) => (check(), target.write(offset, width, value)),
    };
    block.map(key, guarded, this.needs);
  }
}
