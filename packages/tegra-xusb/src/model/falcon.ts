import type { IoWindow } from '@sdk/core';
import { DmaFault, RegisterBank, Settling, type Block, type Needs } from '@sdk/sim';
import { BAR2_CSB_PAGE, BAR2_CSB_WINDOW, BOOT_VECTOR, CPU_CONTROL, CSB_PAGE } from '../registers/falcon.js';
import { CSB_PAGE_SIZE, CSB_WINDOW, FIRMWARE_REPLY, FIRMWARE_REQUEST, IMAGE_BASE_HIGH } from '../registers/falcon.js';
import { IMAGE_BASE_LOW, IMAGE_SIZE, LOAD_ACTION, LOAD_RANGE, LOAD_RESULT } from '../registers/falcon.js';
import { LOAD_TRIGGER, MEMORY_MAP, READ_HEADER } from '../registers/falcon.js';
import { BLOCK_SIZE, ENTRY_WORD, HEADER, standInImage, sumOf, viewOf } from '../registers/firmware-image.js';
import type { HostVariant } from '../variants.js';
import { withReset, type Fpci } from './fpci.js';

const FETCH_NS = 200_000;
const BOOT_NS = 2_000_000;
/** All that LOAD_RANGE can reach. */
const LARGEST_IMAGE = 1024 * BLOCK_SIZE;

const NEEDS: Needs = { clocks: ['xusb_host', 'xusb_falcon_src'], powerDomains: ['xusb_host', 'xusb_ss'] };

/** The processor that runs the host controller. Its firmware is a handshake: fetched, checked, started, running. */
export class Falcon {
  /** The range that also holds the mailbox, with its window onto the Falcon's bus. */
  readonly window: IoWindow;
  private readonly csb = new RegisterBank();
  private readonly firmware: HostVariant['firmware'];
  private readonly unmet: () => string | undefined;
  private readonly fetch: Settling;
  private readonly boot: Settling;
  private isFetching = false;
  /** The boot code that was fetched, and where it lies in the image's code. */
  private fetched: { readonly offset: number; readonly code: Uint8Array } | undefined;
  private isStarted = false;

  constructor(
    private readonly block: Block,
    private readonly fpci: Fpci,
    bank: RegisterBank,
    variant: HostVariant,
    onChange: () => void,
  ) {
    const needs = withReset(NEEDS, 'xusb_host', variant);
    this.firmware = variant.firmware;
    this.unmet = block.unmet(needs);
    this.boot = new Settling(block.sim.time, BOOT_NS, onChange);
    this.fetch = new Settling(block.sim.time, FETCH_NS, (done) => {
      if (done) this.fetchBootCode();
    });

    const inBar2 = variant.mailbox.range === 'bar2';
    this.window = inBar2 ? this.open(bank, BAR2_CSB_PAGE, BAR2_CSB_WINDOW) : this.open(bank, CSB_PAGE, CSB_WINDOW);
    if (inBar2) bank.add(FIRMWARE_REQUEST).add(FIRMWARE_REPLY, { read: () => ({ word: this.headerWord(bank) }) });

    this.csb.add(IMAGE_SIZE).add(IMAGE_BASE_LOW).add(IMAGE_BASE_HIGH).add(LOAD_RANGE).add(MEMORY_MAP).add(BOOT_VECTOR);
    this.csb.add(LOAD_RESULT, { read: () => ({ valid: Number(this.fetched !== undefined) }) });
    this.csb.add(LOAD_TRIGGER, {
      write: ({ action }) => {
        this.fetched = undefined;
        this.isFetching = action === LOAD_ACTION.load;
        this.fetch.update(false);
        this.update();
      },
    });
    this.csb.add(CPU_CONTROL, {
      read: () => ({ halted: Number(!this.isRunning) }),
      write: ({ start }) => {
        this.isStarted ||= start === 1 && this.canBoot();
        this.update();
      },
    });

    block.onStateLost(needs, () => {
      this.csb.reset();
      this.fetched = undefined;
      this.isFetching = this.isStarted = false;
    });
    block.watch(needs, () => this.update());
  }

  get isRunning(): boolean {
    return this.boot.ready;
  }

  /** Call when the configuration space has changed. */
  update(): void {
    const canRun = this.unmet() === undefined && this.fpci.isBusMaster;
    this.fetch.update(canRun && this.isFetching);
    this.boot.update(canRun && (this.firmware === 'resident' || this.isStarted));
  }

  private open(bank: RegisterBank, page: typeof CSB_PAGE, start: number): IoWindow {
    bank.add(page);
    const route = (offset: number): [IoWindow, number] =>
      offset >= start && offset < start + CSB_PAGE_SIZE
        ? [this.csb, bank.get(page).page * CSB_PAGE_SIZE + offset - start]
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

  private headerWord(bank: RegisterBank): number {
    const { type, offset } = bank.get(FIRMWARE_REQUEST);
    const isAnswered = this.isRunning && type === READ_HEADER && offset + 4 <= BLOCK_SIZE;
    return isAnswered ? viewOf(standInImage()).getUint32(offset, true) : 0;
  }

  private fetchBootCode(): void {
    const { first, count } = this.csb.get(LOAD_RANGE);
    const offset = first * BLOCK_SIZE;
    const code = this.readImage(offset, count * BLOCK_SIZE);
    this.fetched = code && { offset, code };
  }

  /** The boot vector must lead to the boot code, which then checks the whole image. */
  private canBoot(): boolean {
    const { csb, fetched } = this;
    if (!fetched || !csb.get(MEMORY_MAP).bootPath) return false;
    const entry = csb.get(BOOT_VECTOR).offset - fetched.offset;
    if (entry < 0 || entry + 4 > fetched.code.length) return false;
    if (viewOf(fetched.code).getUint32(entry, true) !== ENTRY_WORD) return false;

    const { bytes } = csb.get(IMAGE_SIZE);
    const image = bytes > BLOCK_SIZE && bytes <= LARGEST_IMAGE ? this.readImage(-BLOCK_SIZE, bytes) : undefined;
    return image !== undefined && viewOf(image).getUint32(HEADER.length, true) === bytes && sumOf(image) === 0;
  }

  /** `offset` counts from the end of the header. Undefined if the access is refused. */
  private readImage(offset: number, length: number): Uint8Array | undefined {
    const { csb } = this;
    const base = csb.get(IMAGE_BASE_HIGH).address * 2 ** 32 + csb.get(IMAGE_BASE_LOW).address;
    try {
      return this.block.dma().read(base + offset, length);
    } catch (error) {
      if (!(error instanceof DmaFault)) throw error;
      return undefined;
    }
  }
}
