import type { Layout } from '@sdk/chipidea';
import { ChipIdeaModel } from '@sdk/chipidea/model';
import { DeviceError, type AccessWidth, type IoWindow } from '@sdk/core';
import { Net, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { BIAS_CFG0 } from '../registers.js';
import { PhyModel, type PhyKind } from './phy.js';

/** One controller: the ChipIdea core, and its PHY. */
export class ControllerModel implements IoWindow {
  readonly core: ChipIdeaModel;
  readonly phy: PhyModel;
  private readonly bank = new RegisterBank();
  private readonly clocked: Signal = new Net('PHY clock', false);
  private readonly inReset: Signal;

  constructor(
    readonly block: Block,
    phyBlock: Block,
    readonly kind: PhyKind,
    layout: Layout,
    private readonly onChange: () => void,
  ) {
    const { bank } = this;
    this.inReset = block.reset('usb');
    this.phy = new PhyModel(bank, phyBlock, kind, () => this.update());
    this.core = new ChipIdeaModel(block, {
      layout,
      phyInterface: kind === 'ulpi' ? 'ulpi' : 'utmi',
      phyClock: this.clocked,
    });

    block.watch({ clocks: [0] }, () => this.update());
    block.onStateLost({ resets: ['usb'] }, () => {
      bank.reset();
      this.core.reset();
      this.update();
    });
    block.map(0, this, { clocks: [0] });
  }

  read(offset: number, width: AccessWidth): number {
    this.checkReleased(offset);
    return (this.core.read(offset, width) | this.bank.read(offset, width)) >>> 0;
  }

  write(offset: number, width: AccessWidth, value: number): void {
    this.checkReleased(offset);
    if (this.inReset.value) return;
    this.bank.write(offset, width, value);
    this.core.write(offset, width, value);
    this.update();
  }

  /** A neighbour that reaches for the pads while they are in reset does not fail: it finds them dead. */
  private checkReleased(offset: number): void {
    if (!this.inReset.value || offset === BIAS_CFG0.offset) return;
    throw DeviceError.of('EFAULT', {
      id: 'block-not-ready',
      message: `bus error: the ${this.block.name} block is accessed while its reset is asserted`,
      fix: `compare the resets of the ${this.block.name} node with the chip's`,
      symptom: true,
    });
  }

  private update(): void {
    this.phy.update();
    this.clocked.set(this.phy.hasClock && this.block.clock().value > 0);
    this.onChange();
  }
}
