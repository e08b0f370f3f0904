import { DeviceError, type AccessWidth, type IoWindow } from '@sdk/core';
import { EhciModel } from '@sdk/ehci/model';
import { Net, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { BIAS_CFG0, ControllerMode, EHCI_BASE, HCCPARAMS, LAYOUTS, PhyInterface } from '../registers.js';
import { PORT_SPEEDS, type Layout } from '../registers.js';
import { PhyModel, type PhyKind } from './phy.js';

const EHCI_END = 0x200;

/** One controller: EHCI, the vendor's registers around it, and its PHY. */
export class ControllerModel implements IoWindow {
  readonly ehci: EhciModel;
  readonly phy: PhyModel;
  private readonly bank = new RegisterBank();
  private readonly clocked: Signal = new Net('PHY clock', false);
  private readonly inReset: Signal;

  constructor(
    readonly block: Block,
    phyBlock: Block,
    readonly kind: PhyKind,
    private readonly layout: Layout,
    private readonly onChange: () => void,
  ) {
    const { bank } = this;
    const { PORT, USBMODE, TXFILLTUNING, capabilityLength } = layout;
    this.inReset = block.reset('usb');
    this.phy = new PhyModel(bank, phyBlock, kind, () => this.update());
    this.ehci = new EhciModel({
      ...{ time: block.sim.time, dma: block.dma(), interrupt: block.interrupt(), ready: this.clocked },
      ...{ ports: 1, hasTranslator: true, capabilityLength },
      onReset: () => bank.set(USBMODE, { mode: ControllerMode.idle }),
    });
    bank
      .add(HCCPARAMS, { read: () => ({ hasHostpc: Number(layout === LAYOUTS.hostpc) }) })
      .add(PORT, {
        read: () => ({ speed: PORT_SPEEDS.findIndex((each) => each === (this.ehci.speedOf(0) ?? 'full')) }),
      })
      .add(USBMODE)
      .add(TXFILLTUNING);
    bank.set(PORT, { interface: this.wiredInterface });

    block.watch({ clocks: [0] }, () => this.update());
    block.onStateLost({ resets: ['usb'] }, () => {
      bank.reset();
      bank.set(PORT, { interface: this.wiredInterface });
      this.ehci.reset();
      this.update();
    });
    block.map(0, this, { clocks: [0] });
  }

  get isHost(): boolean {
    return this.bank.get(this.layout.USBMODE).mode === ControllerMode.host;
  }

  read(offset: number, width: AccessWidth): number {
    this.checkReleased(offset);
    const standard = offset >= EHCI_BASE && offset < EHCI_END ? this.ehci.read(offset - EHCI_BASE, width) : 0;
    return (standard | this.bank.read(offset, width)) >>> 0;
  }

  write(offset: number, width: AccessWidth, value: number): void {
    this.checkReleased(offset);
    if (this.inReset.value) return;
    this.bank.write(offset, width, value);
    if (offset >= EHCI_BASE && offset < EHCI_END) this.ehci.write(offset - EHCI_BASE, width, value);
    this.update();
  }

  private get wiredInterface(): number {
    return this.kind === 'ulpi' ? PhyInterface.ulpi : PhyInterface.utmi;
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
    const isSelected = this.bank.get(this.layout.PORT).interface === this.wiredInterface;
    this.clocked.set(this.phy.hasClock && isSelected && this.block.clock().value > 0);
    this.onChange();
  }
}
