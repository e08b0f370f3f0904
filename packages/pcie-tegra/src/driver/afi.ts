// The bridge between the chip and its root ports: address translation, configuration access and interrupts.
import { allocateDma, hex, requestInterrupt } from '@sdk/core';
import type { Device, InterruptLine, IoWindow, RegisterWindow } from '@sdk/core';
import { MsiVectors, type HostBridge, type PciAddress } from '@sdk/pci';
import { AXI_SIZE, AXI_START, CODE, CONFIGURATION_OFFSET, FPCI, FPCI_START, INTERRUPT_CODE } from '../registers.js';
import { INTERRUPT_MASK, INTERRUPT_SIGNATURE, MSI_AXI_START, MSI_ENABLE, MSI_FPCI_START } from '../registers.js';
import { MSI_PENDING, MSI_SIZE, MSI_WORDS, PAGE, TRANSLATION } from '../registers.js';
import type { PcieVariant } from '../variants.js';

/** The registers are 32 bits wide, and Linux cuts an address down to that. */
const pagesIn = (bytes: number) => bytes >>> 12;

/** A later window of one kind takes the translation from an earlier one. */
export function setUpTranslations(afi: RegisterWindow, configuration: number, { windows }: HostBridge): void {
  const translate = (index: number, address: number, size: number) => {
    afi.write(AXI_START(index), { page: pagesIn(address) });
    afi.write(AXI_SIZE(index), { pages: pagesIn(size) });
  };
  translate(TRANSLATION.configuration, configuration, PAGE);
  for (const { kind, cpuAddress, size } of windows) {
    const target = kind === 'io' ? { page: FPCI.io.address / PAGE } : { page: pagesIn(cpuAddress), isMemory: 1 };
    translate(TRANSLATION[kind], cpuAddress, size);
    afi.write(FPCI_START(TRANSLATION[kind]), target);
  }
}

/** The configuration space of a function below a root port, through the one page that is mapped for all of them. */
export function configurationOf(afi: RegisterWindow, page: IoWindow, address: PciAddress): IoWindow {
  const turnTo = (register: number): number => {
    const offset = CONFIGURATION_OFFSET.encode({ ...address, low: register & 0xff, high: register >> 8 });
    afi.write(FPCI_START(TRANSLATION.configuration), { page: FPCI.configuration.address / PAGE + pagesIn(offset) });
    return offset % PAGE;
  };
  return {
    read: (register, width) => page.read(turnTo(register), width),
    write: (register, width, value) => page.write(turnTo(register), width, value),
  };
}

/** The cards' INTx shares this line, and is left to their own handlers. */
export function handleErrors(device: Device, afi: RegisterWindow, line: InterruptLine): void {
  const handler = () => {
    const { code } = afi.read(INTERRUPT_CODE);
    if (code === CODE.none || code === CODE.legacy) return false;
    device.log('debug', `bridge error ${code}, at ${hex(afi.read(INTERRUPT_SIGNATURE).address)}`);
    afi.write(INTERRUPT_CODE, { code: CODE.none });
    return true;
  };
  requestInterrupt(device, line, handler, { shared: true });
  afi.modify(INTERRUPT_MASK, { controller: 1 });
}

/** Writes to one page of memory are caught, and become one of 256 vectors. */
export function enableMsi(device: Device, afi: RegisterWindow, line: InterruptLine, variant: PcieVariant): MsiVectors {
  const { address } = allocateDma(device, PAGE, { align: PAGE });
  const vectors = new MsiVectors({
    count: MSI_WORDS * 32,
    address,
    setMasked(vector, masked) {
      const [enable, mask] = [MSI_ENABLE(vector >> 5), 1 << (vector & 31)];
      const others = afi.readRaw(enable) & ~mask;
      afi.writeRaw(enable, (masked ? others : others | mask) >>> 0);
    },
  });

  const words = Array.from({ length: MSI_WORDS }, (_, word) => MSI_PENDING(word));
  const handler = () => {
    let isOurs = false;
    words.forEach((word, index) => {
      const pending = afi.readRaw(word);
      if (pending === 0) return;
      isOurs = true;
      afi.writeRaw(word, pending);
      for (let bit = 0; bit < 32; bit++) if (pending & (1 << bit)) vectors.dispatch(index * 32 + bit);
    });
    return isOurs;
  };
  requestInterrupt(device, line, handler, { shared: true });

  afi.write(MSI_FPCI_START, { value: address >>> variant.msiShift });
  afi.write(MSI_AXI_START, { value: address });
  afi.write(MSI_SIZE, { pages: 1 });
  afi.modify(INTERRUPT_MASK, { msi: 1 });
  return vectors;
}
