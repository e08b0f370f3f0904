import { RegisterBank, Settling, type Block, type Carrier, type Simulator, type Needs } from '@sdk/sim';
import { grfOf } from '../model/grf.js';
import { superSpeedOf } from '../model/superspeed.js';
import { carriesSuperSpeed } from './binding.js';
import { ADDRESSES, CDR_STATUS, LANE_MUX, lanesOfPair, MULTIPLIERS, PLL_MULTIPLIER, PLL_STATUS } from './registers.js';
import { portDisabledOf, POWER_UP, RECEIVE_LFPS } from './registers.js';

const LOCK_NS = 50_000;
const REGISTERS: Needs = { clocks: ['pclk'], resets: ['pma_apb'] };
const PLL: Needs = { clocks: ['refclk'], resets: ['init', 'cmn'] };
const LANES: Needs = { resets: ['lane'] };
const PIPE: Needs = { clocks: ['immortal'], resets: ['pcs_apb'] };

/** The USB side of a USB-DP PHY. Its socket is taken to be on whichever pair of lanes DisplayPort leaves. */
export function buildUsbdpPhy(block: Block, index: number): void {
  const { sim } = block;
  const [grf, usbGrf] = [grfOf(sim, `usbdp-phy${index}-grf`), grfOf(sim, 'usb-grf')];
  const [whyNoPll, whyNoLanes, whyNoPipe] = [block.unmet(PLL), block.unmet(LANES), block.unmet(PIPE)];
  const pipe = superSpeedOf(sim, `usb3otg${index}`);
  const bank = new RegisterBank();
  const pll = new Settling(sim.time, LOCK_NS, update);
  const receivers = [0, 1].map(() => new Settling(sim.time, LOCK_NS, update));

  function update(): void {
    const isTuned = bank.get(PLL_MULTIPLIER).multiplier === MULTIPLIERS[block.clock('refclk').value];
    pll.update(!whyNoPll() && isTuned && grf.get(POWER_UP) === 1);
    const canReceive = pll.ready && !whyNoLanes() && grf.get(RECEIVE_LFPS) === 1;
    receivers.forEach((cdr, pair) => cdr.update(canReceive && (bank.get(LANE_MUX).isDp & lanesOfPair(pair)) === 0));
    pipe.set(receivers.some(({ ready }) => ready) && !whyNoPipe() && usbGrf.get(portDisabledOf(index)) === 0);
  }

  bank.add(PLL_MULTIPLIER, { write: update }).add(LANE_MUX, { write: update });
  bank.add(PLL_STATUS, { read: () => ({ calibrated: Number(pll.ready), locked: Number(pll.ready) }) });
  receivers.forEach((cdr, pair) => bank.add(CDR_STATUS(pair), { read: () => ({ locked: Number(cdr.ready) }) }));
  block.map(0, bank, REGISTERS);
  block.onStateLost(REGISTERS, () => (bank.reset(), update()));
  for (const needs of [PLL, LANES, PIPE]) block.watch(needs, update);
  grf.watch([POWER_UP, RECEIVE_LFPS], update);
  usbGrf.watch(portDisabledOf(index), update);
}

/** Whether the PHY at this address is a USB-DP PHY whose lanes the board keeps from its USB socket. */
export function isKeptToUsb2(sim: Simulator, carrier: Carrier, address: number | undefined): boolean {
  const index = ADDRESSES.indexOf(address ?? 0);
  const node = index < 0 ? undefined : carrier.nodeOf(sim.block(`usbdp-phy${index}`));
  return node !== undefined && !carriesSuperSpeed(node);
}
