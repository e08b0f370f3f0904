import { Net, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { PHY_CTRL0, PHY_CTRL1, PHY_CTRL2, Reference } from './registers.js';

const REFERENCE_HZ: Readonly<Record<number, number>> = { [Reference.mhz24]: 24e6, [Reference.mhz100]: 100e6 };

/** The PHY of one DWC3 core. It has no status bit: only the core shows whether it runs. */
export class Usb3PhyModel {
  /** Why each side carries nothing. Undefined while it does. */
  readonly usb2: Net<string | undefined>;
  readonly superSpeed: Net<string | undefined>;
  /** True while it gives the core the clocks for a soft reset. */
  readonly clocks: Signal;
  private readonly bank = new RegisterBank();

  constructor(private readonly block: Block) {
    this.usb2 = new Net<string | undefined>(`${block.name} USB 2`, undefined);
    this.superSpeed = new Net<string | undefined>(`${block.name} SuperSpeed`, undefined);
    this.clocks = new Net(`${block.name} clocks`, false);
    const write = () => this.update();
    this.bank.add(PHY_CTRL0, { write }).add(PHY_CTRL1, { write }).add(PHY_CTRL2, { write });
    block.watch({ clocks: ['phy'], powerDomains: [0] }, write);
    // Its registers are in the glue, outside its own domain.
    block.map(0, this.bank);
    this.update();
  }

  private get whyStopped(): string | undefined {
    const { reset, testReset } = this.bank.get(PHY_CTRL1);
    if (!this.block.powerDomain().value) return 'the power domain of the PHY is off';
    return reset || testReset ? 'the PHY is held in reset' : undefined;
  }

  private get whyUnlocked(): string | undefined {
    const hz = this.block.clock('phy').value;
    if (hz === 0) return 'the reference clock of the PHY is stopped';
    const expected = REFERENCE_HZ[this.bank.get(PHY_CTRL0).reference];
    return hz === expected ? undefined : `the PHY is not set up for its reference of ${hz / 1e6} MHz`;
  }

  private update(): void {
    const why = this.whyStopped ?? this.whyUnlocked;
    this.clocks.set(this.whyStopped === undefined && this.bank.get(PHY_CTRL0).superSpeedReference === 1);
    this.usb2.set(why ?? (this.bank.get(PHY_CTRL2).transmit ? undefined : 'the USB 2 transmitter is off'));
    this.superSpeed.set(
      why ?? (this.bank.get(PHY_CTRL0).superSpeedReference ? undefined : 'the SuperSpeed side of the PHY is off'),
    );
  }
}
