import { DeviceError, hex, type AccessWidth, type IoWindow } from '@sdk/core';
import type { RootPortModel } from '@sdk/pci/model';
import { RegisterBank, type Block, type Needs } from '@sdk/sim';
import { AXI_SIZE, AXI_START, CODE, CONFIGURATION, CONFIGURATION_OFFSET, FPCI, FPCI_START } from '../registers.js';
import { INTERRUPT_CODE, INTERRUPT_MASK, INTERRUPT_SIGNATURE, MSI_AXI_START, MSI_ENABLE } from '../registers.js';
import { MSI_FPCI_START, MSI_PENDING, MSI_SIZE, MSI_WORDS, PAGE, TRANSLATIONS } from '../registers.js';
import type { PcieVariant } from '../variants.js';

export const BRIDGE: Needs = { clocks: ['afi'], resets: ['afi'], powerDomains: [0] };

interface Target {
  readonly target: IoWindow;
  readonly offset: number;
}

const indices = (length: number) => Array.from({ length }, (_, index) => index);

/** The bridge between the chip and its root ports: address translation, MSI and the two interrupts. */
export class AfiModel {
  readonly bank = new RegisterBank();
  private readonly translations = indices(TRANSLATIONS).map((index) => ({
    size: AXI_SIZE(index),
    start: AXI_START(index),
    target: FPCI_START(index),
  }));
  private readonly msi = indices(MSI_WORDS).map((word) => ({ pending: MSI_PENDING(word), enable: MSI_ENABLE(word) }));
  /** The root ports that pass on an INTx. */
  private readonly interrupting = new Set<number>();

  constructor(
    private readonly block: Block,
    private readonly variant: PcieVariant,
    /** Those that are switched on. */
    private readonly ports: () => readonly RootPortModel[],
  ) {
    const { bank } = this;
    const write = () => this.driveInterrupts();
    for (const { size, start, target } of this.translations) bank.add(size).add(start).add(target);
    for (const { pending, enable } of this.msi) bank.add(pending, { write }).add(enable, { write });
    bank.add(MSI_SIZE).add(MSI_FPCI_START).add(MSI_AXI_START).add(CONFIGURATION).add(INTERRUPT_SIGNATURE);
    bank.add(INTERRUPT_MASK, { write }).add(INTERRUPT_CODE, { write, read: () => ({ code: this.code }) });

    const { address } = variant.aperture;
    const aperture: IoWindow = {
      read: (offset, width) => this.read(address + offset, width),
      write: (offset, width, value) => {
        const found = this.route(address + offset);
        found?.target.write(found.offset, width, value);
      },
    };
    block.map('afi', bank, BRIDGE);
    block.map('aperture', aperture, BRIDGE);
    block.onStateLost(BRIDGE, () => (bank.reset(), write()));
  }

  /** Nothing on FPCI answers until this is set, not even the root ports' own registers. */
  get isOpen(): boolean {
    return this.bank.get(CONFIGURATION).enableFpci === 1;
  }

  /** Returns whether a write from a card is an MSI. */
  takeMessage(address: number, data: number): boolean {
    const { bank } = this;
    const offset = address - bank.get(MSI_FPCI_START).value * 2 ** this.variant.msiShift;
    if (offset < 0 || offset >= bank.get(MSI_SIZE).pages * PAGE) return false;
    const pending = this.msi[(data >> 5) % MSI_WORDS]?.pending;
    if (pending) bank.set(pending, { vectors: (bank.get(pending).vectors | (1 << (data & 31))) >>> 0 });
    this.driveInterrupts();
    return true;
  }

  setIntx(port: number, isAsserted: boolean): void {
    if (isAsserted) this.interrupting.add(port);
    else this.interrupting.delete(port);
    this.driveInterrupts();
  }

  private get code(): number {
    return this.bank.get(INTERRUPT_CODE).code || (this.interrupting.size > 0 ? CODE.legacy : CODE.none);
  }

  private driveInterrupts(): void {
    const { bank, block } = this;
    const { controller, msi } = bank.get(INTERRUPT_MASK);
    const hasMessage = this.msi.some(({ pending, enable }) => bank.get(pending).vectors & bank.get(enable).vectors);
    block.interrupt('intr').set(controller === 1 && this.code !== CODE.none);
    block.interrupt('msi').set(msi === 1 && hasMessage);
  }

  private read(address: number, width: AccessWidth): number {
    const found = this.route(address);
    return found ? found.target.read(found.offset, width) : 2 ** width - 1;
  }

  /** Undefined for a master abort. */
  private route(address: number): Target | undefined {
    const fpci = this.translate(address);
    const found = this.decode(fpci);
    if (found) return found;
    this.bank.set(INTERRUPT_CODE, { code: CODE.masterAbort });
    this.bank.set(INTERRUPT_SIGNATURE, { address: fpci >>> 0 });
    this.driveInterrupts();
    return undefined;
  }

  private translate(address: number): number {
    const { bank } = this;
    for (const { size, start, target } of this.isOpen ? this.translations : []) {
      const offset = address - bank.get(start).page * PAGE;
      if (offset >= 0 && offset < bank.get(size).pages * PAGE) return bank.get(target).page * PAGE + offset;
    }
    throw DeviceError.of('EFAULT', {
      id: 'bus-error',
      message: `bus error: the PCIe bridge has no translation for ${hex(address)}`,
      fix: "compare this node's ranges with those in the chip's .dtsi",
      symptom: true,
    });
  }

  private decode(fpci: number): Target | undefined {
    const space = (['configuration', 'io'] as const).find(
      (name) => fpci >= FPCI[name].address && fpci < FPCI[name].address + FPCI[name].size,
    );
    const offset = fpci - (space ? FPCI[space].address : 0);
    for (const port of this.ports()) {
      if (space === 'configuration') {
        const { low, high, ...address } = CONFIGURATION_OFFSET.decode(offset);
        const target = port.configAt(address);
        if (target) return { target, offset: high * 0x100 + low };
      } else {
        const found = port.decode(space ?? 'memory', offset);
        if (found) return found;
      }
    }
    return undefined;
  }
}
