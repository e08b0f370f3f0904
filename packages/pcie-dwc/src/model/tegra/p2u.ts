import type { IoWindow } from '@sdk/core';
import { Net, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { P2U_COMMON, P2U_DEBOUNCE, P2U_GEN3, P2U_GEN4, P2U_SEARCH } from '../../registers/tegra.js';

/**
 * One lane. It carries a link once its equaliser and its receiver's debounce have been set up.
 * It takes and keeps those settings only while its UPHY runs.
 */
export class P2uModel {
  readonly isReady: Signal;
  /** Most lanes of a chip are never touched, so the registers are made on first use. */
  private bank: IoWindow | undefined;

  constructor(
    readonly block: Block,
    private readonly uphyRuns: Signal,
  ) {
    this.isReady = new Net(block.name, false);
    block.map('ctl', {
      read: (offset, width) => (this.bank ??= this.createBank()).read(offset, width),
      write: (offset, width, value) => {
        if (uphyRuns.value) (this.bank ??= this.createBank()).write(offset, width, value);
      },
    });
  }

  private createBank(): RegisterBank {
    const bank = new RegisterBank();
    const write = () => this.isReady.set(bank.get(P2U_GEN3).trainPresets === 1 && bank.get(P2U_DEBOUNCE).time > 0);
    this.uphyRuns.onChange((runs) => runs || (bank.reset(), write()));
    return bank.add(P2U_COMMON).add(P2U_GEN4).add(P2U_SEARCH).add(P2U_GEN3, { write }).add(P2U_DEBOUNCE, { write });
  }
}
