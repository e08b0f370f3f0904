import type { DtNode } from '@sdk/dt';
import { Net, Settling, type Block, type Carrier, type RegisterBank, type Signal } from '@sdk/sim';
import { PHY_OFFSET, USBPCR } from '../registers.js';

const PHY_START_NS = 300_000;
const PHY_CONTROL = USBPCR.at(PHY_OFFSET);

/** A transceiver works while it is clocked and supplied. One whose supply the tree does not name is wired to a live rail. */
export class Transceiver {
  readonly ready: Signal = new Net('transceiver ready', false);
  private supply: Signal | undefined;

  constructor(private readonly clock: Net<number>) {
    clock.onChange(() => this.update());
  }

  supplyFrom(carrier: Carrier, node: DtNode | undefined): void {
    this.supply = node && carrier.rail(node, 'vcc-supply');
    this.supply?.onChange(() => this.update());
  }

  protected get isStarted(): boolean {
    return this.clock.value > 0;
  }

  protected update(): void {
    this.ready.set(this.isStarted && (this.supply?.value ?? true));
  }
}

/** It also needs to be let out of reset, and then takes time to start. */
export class Jz4770Phy extends Transceiver {
  private readonly settling: Settling;

  constructor(block: Block, registers: RegisterBank) {
    super(block.clock());
    this.settling = new Settling(block.sim.time, PHY_START_NS, () => this.update());
    const reconsider = () => {
      const { powerOnReset, powerDown } = registers.get(PHY_CONTROL);
      this.settling.update(block.clock().value > 0 && !powerOnReset && !powerDown);
    };
    registers.add(PHY_CONTROL, { write: reconsider });
    block.clock().onChange(reconsider);
  }

  protected override get isStarted(): boolean {
    return this.settling.ready;
  }
}
