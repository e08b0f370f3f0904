import { RegisterBank, Settling, type Block } from '@sdk/sim';
import { HSIO_DOMAINS, HSIO_PLL } from '../imx8mp/wires.js';
import { GPR0, GPR1, GPR2, GPR3 } from './registers.js';

const OSCILLATOR_HZ = 24_000_000;
const LOCK_NS = 20_000;

/** Each of its domains is one of the GPC's, with a module clock or a reset of its own on top. */
export function buildHsioBlkCtrl(block: Block): void {
  const bank = new RegisterBank();
  const isOn = (name: string) => block.powerDomain(name).value;
  const updatePll = () => {
    const { p, m, s } = bank.get(GPR2);
    const runs = lock.ready && bank.get(GPR3).pllOutput === 1;
    block.clockOutput(HSIO_PLL.id).set(runs ? (OSCILLATOR_HZ * m) / p / 2 ** s : 0);
  };
  const lock = new Settling(block.sim.time, LOCK_NS, updatePll);
  const update = () => {
    const { usbClock, pcieClock, pciePhyApbReleased, pciePhyInitReleased } = bank.get(GPR0);
    block.powerOutput(HSIO_DOMAINS.USB).set(isOn('usb') && usbClock === 1);
    block.powerOutput(HSIO_DOMAINS.USB_PHY1).set(isOn('usb-phy1'));
    block.powerOutput(HSIO_DOMAINS.USB_PHY2).set(isOn('usb-phy2'));
    block.powerOutput(HSIO_DOMAINS.PCIE).set(isOn('pcie') && pcieClock === 1);
    block.powerOutput(HSIO_DOMAINS.PCIE_PHY).set(isOn('pcie-phy') && pciePhyApbReleased + pciePhyInitReleased === 2);

    const { p, m } = bank.get(GPR2);
    lock.update(bank.get(GPR3).pllReleased === 1 && p > 0 && m > 0);
    updatePll();
  };

  bank.add(GPR0, { write: update }).add(GPR2, { write: update }).add(GPR3, { write: update });
  bank.add(GPR1, { read: () => ({ pllLocked: Number(lock.ready) }) });
  block.onStateLost({ powerDomains: ['bus'] }, () => bank.reset());
  block.watch({ powerDomains: ['bus', 'usb-phy1', 'usb-phy2', 'pcie-phy'] }, update);
  block.map(0, bank, { powerDomains: ['bus'] });
}
