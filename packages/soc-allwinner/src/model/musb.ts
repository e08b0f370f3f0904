import { MusbModel } from '@sdk/musb/model';
import { Net, RegisterBank, type Block, type Simulator } from '@sdk/sim';
import { MUSB_CORE } from '../registers/musb.js';
import { SRAM_CONTROL } from '../registers/sram.js';
import type { Soc } from '../socs/soc.js';
import type { Gate, UsbPhyModel } from './usb-phy.js';

/** The MUSB, and why it carries nothing. */
export interface OtgController {
  readonly block: Block;
  readonly core: MusbModel;
  readonly gate: Gate;
}

export function buildMusb(sim: Simulator, { musb, hasOtgSram }: Soc, phy: UsbPhyModel): OtgController {
  const block = sim.block(musb.name);
  const needs = { clocks: [0], resets: musb.resets.map((_, index) => index) };
  const unmet = block.unmet(needs);
  const gate: Gate = new Net<string | undefined>('MUSB', undefined);
  const transceiverReady = new Net('MUSB has its port', false);
  const sram = hasOtgSram ? new RegisterBank() : undefined;
  const update = () => {
    const why = unmet();
    const whyNoFifos = sram && !sram.get(SRAM_CONTROL).dToOtg ? 'the CPU has the SRAM of its FIFOs' : undefined;
    gate.set(phy.musbGate.value ?? (why && `the MUSB is off: ${why}`) ?? whyNoFifos);
    transceiverReady.set(gate.value === undefined);
  };
  if (sram) sim.block('sram-controller').map(0, sram.add(SRAM_CONTROL, { write: update }));

  const core = new MusbModel({
    silicon: { ...MUSB_CORE, endpoints: musb.endpoints, lacksConfigData: !hasOtgSram },
    time: sim.time,
    interrupt: block.interrupt(),
    transceiverReady,
    idGrounded: phy.idGrounded,
  });
  block.map(0, core, needs);
  block.watch(needs, update);
  phy.musbGate.onChange(update);
  update();
  return { block, core, gate };
}
