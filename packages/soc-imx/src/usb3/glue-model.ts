import { Dwc3Model } from '@sdk/dwc3/model';
import { Net, RegisterBank, RegisterFile, type Block, type Carrier } from '@sdk/sim';
import { usbConnectors } from '@sdk/usb/model';
import { padsModelOf } from '../pins/model.js';
import { Usb3PhyModel } from './phy-model.js';
import { USB_CTRL0, USB_CTRL1 } from './registers.js';

/** The three blocks of one port, and what its pads' signals start with: `USB1_OTG`. */
export interface Usb3Port {
  readonly glue: Block;
  readonly core: Block;
  readonly phy: Block;
  readonly signal: string;
}

/** Returns the step that wires the port to the board. */
export function buildUsb3Port({ glue, core, phy: phyBlock, signal }: Usb3Port): (carrier: Carrier) => void {
  const pads = padsModelOf(glue.sim);
  const phy = new Usb3PhyModel(phyBlock);
  const bank = new RegisterBank();
  const links = (['usb2', 'superSpeed'] as const).map((side) => ({
    side,
    why: new Net(`${core.name} ${side}`, phy[side].value),
  }));
  let portPowers: readonly Net<boolean>[] = [];
  let faultIsLow: boolean | undefined;

  const update = () => {
    const { overCurrentLow, powerLow } = bank.get(USB_CTRL1);
    const isPowered = !bank.get(USB_CTRL0).portPowerControl || portPowers.some(({ value }) => value);
    pads.drive(`${signal}_PWR`, isPowered !== (powerLow === 1));

    // With the wrong polarity, a power switch at rest signals a fault.
    const seesFault = faultIsLow === !overCurrentLow && pads.padsOf(`${signal}_OC`).length > 0;
    for (const { side, why } of links)
      why.set(phy[side].value ?? (seesFault ? 'the port sees over-current' : undefined));
  };
  bank.add(USB_CTRL0, { write: update }).add(USB_CTRL1, { write: update });
  for (const { side } of links) phy[side].onChange(update);
  pads.onUsbMux(update);
  glue.map(0, new RegisterFile(), { powerDomains: [0] });
  glue.map(1, bank, { powerDomains: [0] });

  const controller = new Dwc3Model(core, {
    release: 0x330b,
    needs: { clocks: ['bus_early'] },
    runsOn: { clocks: ['ref'] },
    usb2: links[0]?.why,
    superSpeed: links[1]?.why,
    phyClocks: phy.clocks,
  });

  return (carrier) => {
    // The core's own node is enabled on every board. It is the glue's that says whether the port is used.
    if (carrier.nodeOf(glue)?.enabled === false) return;
    controller.attach(carrier);
    const node = carrier.nodeOf(core);
    const overCurrent = node && carrier.usbPortOf?.(node)?.overCurrent;
    faultIsLow = overCurrent === undefined || overCurrent === 'none' ? undefined : overCurrent === 'active-low';
    const wiring = usbConnectors(core.sim).find((connector) => connector.controller === core)?.wiring;
    portPowers = [wiring?.usb2, wiring?.superSpeed].flatMap((link) => link?.port.powered ?? []);
    for (const power of portPowers) power.onChange(update);
    update();
  };
}
