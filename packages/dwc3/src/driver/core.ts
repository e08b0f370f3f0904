import { DeviceError, hex, mapRange, type BusRange, type Device, type RegisterWindow } from '@sdk/core';
import { getPhy, type Phy, type PhyMode } from '@sdk/phy-core';
import { DCTL, FIRST_WITHOUT_OTG, GCTL, GHWPARAMS0, GSNPSID, HARDWARE_MODES } from '../registers.js';
import { PortCapability, Product, type Dwc3Mode } from '../registers.js';
import { awaitTransceivers } from './resources.js';

const SOFT_RESET_US = { usb3: 1000, later: 200_000 };
/** Long enough for the PHYs' clocks to take the reset into every clock domain. */
const ROLE_RESET_US = 1000;

/** The global registers and the PHYs, which the host side and the device side share. */
export class Core {
  readonly regs: RegisterWindow;
  readonly built: Dwc3Mode;
  readonly hasOtgBlock: boolean;
  private readonly isUsb3: boolean;
  private phys: Phy[] = [];
  private capability: keyof typeof PortCapability | undefined;

  /** ENODEV if the range holds some other block. */
  constructor(
    readonly device: Device,
    readonly range: BusRange,
  ) {
    this.regs = mapRange(device, range, { wholePages: true });
    const { product, release } = this.regs.read(GSNPSID);
    if (!Object.values<number>(Product).includes(product)) {
      throw DeviceError.of('ENODEV', {
        id: 'driver-error',
        message: `there is no DesignWare USB 3 core at ${hex(range.address)}: its ID register reads ${hex(product * 0x10000 + release)}`,
        at: range.site,
        fix: 'correct the address',
        symptom: true,
      });
    }
    this.isUsb3 = product === Product.usb3;
    this.hasOtgBlock = this.isUsb3 && release < FIRST_WITHOUT_OTG;
    this.built = HARDWARE_MODES[this.regs.read(GHWPARAMS0).mode] ?? 'dual-role';
  }

  /** A PHY that is missing, misnamed or disabled is done without. */
  start(): void {
    awaitTransceivers(this.device);
    this.phys = ['usb2-phy', 'usb3-phy'].flatMap((name) => getPhy(this.device, { name, optional: true }) ?? []);
    for (const phy of this.phys) phy.init();
    this.resetDeviceSide();
    for (const phy of this.phys) phy.powerOn();
  }

  /** It ends only once the PHYs' clocks reach the core. */
  resetDeviceSide(): void {
    this.regs.modify(DCTL, { softReset: 1, run: 0 });
    this.regs.poll(DCTL, ({ softReset }) => softReset === 0, {
      timeoutUs: this.isUsb3 ? SOFT_RESET_US.usb3 : SOFT_RESET_US.later,
      what: "the core's soft reset, which needs its own clocks and those of its PHYs",
    });
  }

  setCapability(capability: keyof typeof PortCapability): void {
    if (this.capability !== undefined && this.capability !== capability) {
      this.regs.modify(GCTL, { softReset: 1 });
      this.device.delay(ROLE_RESET_US);
      this.regs.modify(GCTL, { softReset: 0 });
    }
    this.capability = capability;
    this.regs.modify(GCTL, { capability: PortCapability[capability] });
  }

  /** Linux carries on where a PHY refuses the mode. */
  setPhyMode(mode: PhyMode): void {
    for (const phy of this.phys) {
      try {
        phy.setMode(mode);
      } catch (error) {
        if (!DeviceError.is(error)) throw error;
        this.device.log('debug', error.message);
      }
    }
  }
}
