import type { IoWindow } from '@sdk/core';
import { DmaFault, RegisterBank, Settling, type Block, type Needs } from '@sdk/sim';
import { CPU_CONTROL, CSB_PAGE, CSB_PAGE_SIZE, CSB_WINDOW, IMAGE, IMAGE_BASE_HIGH } from '../registers/falcon.js';
import { IMAGE_BASE_LOW, IMAGE_SIZE, LOAD_ACTION, LOAD_RESULT, LOAD_TRIGGER } from '../registers/falcon.js';
import type { HostVariant } from '../variants.js';
import { withReset, type Fpci } from './fpci.js';

const FETCH_NS = 200_000;
const BOOT_NS = 2_000_000;

const NEEDS: Needs = { clocks: ['xusb_host', 'xusb_falcon_src'], powerDomains: ['xusb_host', 'xusb_ss'] };

/** The processor that runs the host controller. Its firmware is a handshake: fetched, started, running. */
export class Falcon {
  private readonly csb = new RegisterBank();
  private readonly firmware: HostVariant['firmware'];
  private readonly unmet: () => string | undefined;
  private readonly fetch: Settling;
  private readonly boot: Settling;
  private isFetching = false;
  private hasImage = false;
  private isStarted = false;

  constructor(
    private readonly block: Block,
    private readonly fpci: Fpci,
    variant: HostVariant,
    onChange: () => void,
  ) {
    const needs = withReset(NEEDS, 'xusb_host', variant);
    this.firmware = variant.firmware;
    this.unmet = block.unmet(needs);
    this.boot = new Settling(block.sim.time, BOOT_NS, onChange);
    this.fetch = new Settling(block.sim.time, FETCH_NS, (done) => {
      if (done) this.hasImage = this.readsAnImage();
    });

    fpci.bank.add(CSB_PAGE);
    this.csb.add(IMAGE_SIZE).add(IMAGE_BASE_LOW).add(IMAGE_BASE_HIGH);
    this.csb.add(LOAD_RESULT, { read: () => ({ valid: Number(this.hasImage) }) });
    this.csb.add(LOAD_TRIGGER, {
      write: ({ action }) => {
        this.hasImage = false;
        this.isFetching = action === LOAD_ACTION.load;
        this.update();
      },
    });
    this.csb.add(CPU_CONTROL, {
      read: () => ({ halted: Number(!this.isRunning) }),
      write: ({ start }) => {
        this.isStarted ||= start === 1 && this.hasImage;
        this.update();
      },
    });

    block.onStateLost(needs, () => {
      this.csb.reset();
      this.isFetching = this.hasImage = this.isStarted = false;
    });
    block.watch(needs, () => this.update());
  }

  get isRunning(): boolean {
    return this.boot.ready;
  }

  /** The configuration space, with the window onto the Falcon's bus where the chip has it there. */
  get configurationSpace(): IoWindow {
    const { bank } = this.fpci;
    const route = (offset: number): [IoWindow, number] =>
      this.firmware === 'loaded' && offset >= CSB_WINDOW && offset < CSB_WINDOW + CSB_PAGE_SIZE
        ? [this.csb, bank.get(CSB_PAGE).page * CSB_PAGE_SIZE + offset - CSB_WINDOW]
        : [bank, offset];
    return {
      read(offset, width) {
        const [target, at] = route(offset);
        return target.read(at, width);
      },
      write(offset, width, value) {
        const [target, at] = route(offset);
        target.write(at, width, value);
      },
    };
  }

  /** Call when the configuration space has changed. */
  update(): void {
    const canRun = this.unmet() === undefined && this.fpci.isBusMaster;
    this.fetch.update(canRun && this.isFetching);
    this.boot.update(canRun && (this.firmware === 'resident' || this.isStarted));
  }

  private readsAnImage(): boolean {
    const { csb } = this;
    const address = csb.get(IMAGE_BASE_HIGH).address * 2 ** 32 + csb.get(IMAGE_BASE_LOW).address;
    try {
      return csb.get(IMAGE_SIZE).bytes > IMAGE.headerSize && this.block.dma().read32(address) === IMAGE.firstWord;
    } catch (error) {
      if (!(error instanceof DmaFault)) throw error;
      return false;
    }
  }
}
