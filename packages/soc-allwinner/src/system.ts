// What USB depends on: clocks and resets, pins, interrupts and SRAM.
import { ClockTableModel } from '@sdk/clock/model';
import { applyDefaultPins } from '@sdk/core';
import { GpioBankModel } from '@sdk/gpio/model';
import { driveResets } from '@sdk/reset/model';
import { RegisterFile } from '@sdk/sim';
import type { Block, BlockDescription, Carrier, Signal, Subsystem } from '@sdk/sim';
import { ccuDriver } from './driver/ccu.js';
import { intcDriver } from './driver/interrupts.js';
import { pioDriver } from './driver/pio.js';
import { ccuOf, ccuTables } from './registers/ccu.js';
import { bankOf, gpioLayoutOf, supplyOf } from './registers/pio.js';
import type { Ccu, PinBank, Pio, Soc } from './socs/soc.js';

const ccuBlock = ({ name, compatible, address, size }: Ccu): BlockDescription => ({
  name,
  compatible,
  regs: [{ address, size }],
  constants: { '#clock-cells': 1, '#reset-cells': 1 },
});

const pioBlock = (pio: Pio): BlockDescription => ({
  name: pio.name,
  compatible: [pio.compatible],
  regs: [{ address: pio.address, size: 0x400 }],
  interrupts: pio.lines.map((line) => ({ line })),
  clocks: [{ name: 'apb', provider: ccuOf(pio), id: pio.clock.id, symbol: pio.clock.symbol }],
  constants: { '#gpio-cells': 3, '#interrupt-cells': 3 },
});

const intcBlock = ({ compatible, address }: NonNullable<Soc['intc']>): BlockDescription => ({
  name: 'intc',
  compatible: [compatible],
  regs: [{ address, size: 0x400 }],
});

function buildCcu(block: Block, soc: Soc, ccu: Ccu): void {
  const registers = new RegisterFile();
  const { clocks, resets } = ccuTables(soc, ccu);
  new ClockTableModel(block, registers, clocks);
  driveResets(block, registers, resets);
  block.map(0, registers);
}

/** A bank whose supply is off neither drives nor reads its pins. */
function buildPio(block: Block, pio: Pio): (carrier: Carrier) => void {
  const registers = new RegisterFile();
  const rails = new Map<PinBank | undefined, Signal>();
  const model = new GpioBankModel(
    block,
    registers,
    gpioLayoutOf(pio),
    (id) => rails.get(bankOf(pio, id))?.value ?? true,
  );
  block.map(0, registers, { clocks: ['apb'] });
  return (carrier) => {
    const node = carrier.nodeOf(block);
    for (const bank of pio.banks) {
      const rail = node && carrier.rail(node, `${supplyOf(bank)}-supply`);
      rail?.onChange(() => model.update());
      if (rail) rails.set(bank, rail);
    }
  };
}

export function systemOf(soc: Soc): Subsystem {
  const { ccus, pios, intc } = soc;
  return {
    blocks: [...ccus.map(ccuBlock), ...pios.map(pioBlock), ...(intc ? [intcBlock(intc)] : [])],
    drivers: [...ccus.map((ccu) => ccuDriver(soc, ccu)), ...pios.map(pioDriver), ...(intc ? [intcDriver(intc)] : [])],
    beforeProbe: applyDefaultPins,
    build(sim) {
      for (const ccu of ccus) buildCcu(sim.block(ccu.name), soc, ccu);
      if (intc) sim.block('intc').map(0, new RegisterFile());
      const attachers = pios.map((pio) => buildPio(sim.block(pio.name), pio));
      return (carrier) => attachers.forEach((attach) => attach(carrier));
    },
  };
}
