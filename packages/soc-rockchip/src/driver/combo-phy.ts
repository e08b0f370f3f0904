import type { Clock } from '@sdk/clock';
import { DeviceError, driverWithVariants, getRange, getSyscon, listOf, mapRegisters, readBits } from '@sdk/core';
import { referenceTo, siteOf, treeEdit, writeBits, type Device, type Finding, type Site } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getReset, getResets } from '@sdk/reset';
import { COMBO, COMBO_MODE, fromPcie3Phy, PIPE_SELECT, REFERENCE_HZ } from '../pcie-registers.js';
import type { Family } from '../soc.js';
import { COMBO_PHYS, PHY_TYPE, type Protocol } from '../tables/pcie.js';
import { requireClocks } from './all-clocks.js';
import { addressOf, reaches, usersOf, wrongPhy, type PhyUser } from './phy-users.js';

const PROTOCOLS: Record<Family, readonly Protocol[]> = {
  rk3568: ['PCIE', 'USB3', 'SATA', 'SGMII', 'QSGMII'],
  rk3588: ['PCIE', 'USB3', 'SATA'],
};
const PIPE_GRFS = {
  rk3568: ['rockchip,rk3568-pipe-grf', 'rockchip,rk3566-pipe-grf'],
  rk3588: ['rockchip,rk3588-php-grf'],
};
const NAMES = { PCIE: 'PCIe', USB3: 'USB 3', SATA: 'SATA', SGMII: 'SGMII', QSGMII: 'QSGMII' };
const READY_US = 1000;
const PHY_GRF = 'rockchip,pipe-phy-grf';

/** The Naneng combo PHY: one lane of PCIe, USB 3 or SATA. */
export const comboPhyDriver = driverWithVariants<Family>({
  name: 'rockchip-naneng-combphy',
  kconfig: { symbols: ['PHY_ROCKCHIP_NANENG_COMBO_PHY'] },
  variants: { 'rockchip,rk3568-naneng-combphy': 'rk3568', 'rockchip,rk3588-naneng-combphy': 'rk3588' },
  properties: ['rockchip,pipe-grf', PHY_GRF, 'rockchip,enable-ssc', 'rockchip,ext-refclk'],
  logMessages: () => import('./pcie-log-messages.js'),
  probe,
  audit,
});

function probe(device: Device, family: Family): void {
  const own = mapRegisters(device);
  const address = Number(getRange(device).address);
  const index = COMBO_PHYS[family].find((phy) => phy.address === address)?.index;
  const clocks = requireClocks(device, 'EINVAL');
  const reference = referenceOf(device, clocks);
  const pipeGrf = getSyscon(device, { property: 'rockchip,pipe-grf', compatible: PIPE_GRFS[family] }).io;
  const grf = getSyscon(device, { property: PHY_GRF, compatible: `rockchip,${family}-pipe-phy-grf` }).io;
  const reset = getReset(device, { name: 'phy', optional: true }) ?? getResets(device);
  reset.assert();

  // Each consumer's specifier overwrites the type, and the first to call init starts the PHY with whichever is there.
  let asked: { readonly type: number; readonly site: Site | undefined } = { type: 0, site: undefined };
  const phy = createPhy(device, {
    init(scope) {
      for (const clock of clocks) {
        clock.enable();
        scope.defer(() => clock.disable());
      }
      const protocol = PROTOCOLS[family].find((each) => PHY_TYPE[each] === asked.type);
      if (!protocol) throw unknownType(device, family, asked.type, asked.site);
      // Its analogue settings decide nothing here, but its registers must answer.
      own.io.read(0, 32);
      writeBits(grf, COMBO.mode, COMBO_MODE[protocol]);
      writeBits(grf, COMBO.pipeSelect, PIPE_SELECT[protocol]);
      if (family === 'rk3588' && protocol === 'PCIE' && index) writeBits(pipeGrf, fromPcie3Phy(index - 1), 0);
      writeBits(grf, COMBO.reference, referenceCode(device, reference.rate));
      reset.deassert();
      if (protocol === 'USB3') awaitReady(device, () => !readBits(grf, COMBO.notReady));
    },
    exit: () => reset.assert(),
  });
  providePhys(device, {
    translate({ args: [type, ...more], site }) {
      if (type === undefined || more.length > 0) throw new DeviceError('EINVAL', 'it takes one cell, a PHY_TYPE');
      asked = { type, site };
      return phy;
    },
  });
}

/** The first whose name starts with "ref". Linux compares the names without looking whether there are any. */
function referenceOf(device: Device, clocks: readonly Clock[]): Clock {
  const node = device.requireNode();
  const names = node.strings('clock-names') ?? [];
  const clock = clocks[names.findIndex((name) => name.startsWith('ref'))];
  if (clock) return clock;
  const crashes = names.length < clocks.length;
  throw DeviceError.of(crashes ? 'EFAULT' : 'EINVAL', {
    id: 'resource-not-listed',
    message: `${node.name} has no clock named "ref"${crashes ? ', and the kernel crashes at the first that has no name' : ''}`,
    at: { node, property: names.includes('ref') ? 'clocks' : 'clock-names' },
    fix: 'list its three clocks, with clock-names = "ref", "apb", "pipe"',
    candidates: [[treeEdit.set(node, 'clock-names', 'ref', 'apb', 'pipe')]],
  });
}

function referenceCode(device: Device, hz: number): number {
  const node = device.requireNode();
  if (REFERENCE_HZ.includes(hz)) return REFERENCE_HZ.indexOf(hz);
  throw DeviceError.of('EINVAL', {
    id: 'rockchip-combphy-rate',
    message: `the reference clock of ${node.name} runs at ${hz} Hz, but the PHY takes only 24, 25 or 100 MHz`,
    at: { node, property: node.has('assigned-clock-rates') ? 'assigned-clock-rates' : 'clocks' },
    fix: 'set assigned-clock-rates = <100000000>, with its clock "ref" in assigned-clocks',
    candidates: [[treeEdit.set(node, 'assigned-clock-rates', [100_000_000])]],
  });
}

function unknownType(device: Device, family: Family, type: number, at: Site | undefined): DeviceError {
  return DeviceError.of('EINVAL', {
    id: 'rockchip-combphy-type',
    message: `${device.requireNode().name} cannot be set to the PHY type ${type}`,
    at,
    fix: `give it ${listOf(
      PROTOCOLS[family].map((each) => `PHY_TYPE_${each}`),
      'or',
    )}`,
  });
}

function awaitReady(device: Device, isReady: () => boolean): void {
  try {
    device.waitFor(isReady, { timeoutUs: READY_US, what: 'the PHY to be ready' });
  } catch (error) {
    if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
    device.log('warning', error.message);
  }
}

function* audit(device: Device, family: Family): Iterable<Finding> {
  const node = device.requireNode();
  const all = usersOf(device, family);
  const users = all.filter((user) => reaches(node, family, user));
  for (const user of all) yield* wrongPhy(node, family, user);
  for (const user of users) yield* wrongType(user);
  const [first, ...others] = users;
  if (first) for (const other of others) if (other.controller !== first.controller) yield shared(first, other);
  if (users.length > 0) yield* wrongGrf(device, family, users);
}

function* wrongType({ controller, holder, entry, needs }: PhyUser): Iterable<Finding> {
  if (!needs || entry.args.length !== 1 || entry.args[0] === PHY_TYPE[needs.protocol]) return;
  const right = { macro: `PHY_TYPE_${needs.protocol}`, value: PHY_TYPE[needs.protocol] };
  yield {
    id: 'rockchip-combphy-type',
    severity: 'error',
    message: `${controller.name} speaks ${NAMES[needs.protocol]}, but sets ${referenceTo(entry.provider)} to the PHY type ${entry.args[0]}`,
    at: siteOf(holder, entry),
    affects: [controller],
    fix: `change the type to ${right.macro}`,
    candidates: [[treeEdit.replaceCells(holder, 'phys', entry.cell + 1, [right])]],
  };
}

function shared(first: PhyUser, second: PhyUser): Finding {
  const called = ({ controller, needs }: PhyUser) => controller.name + (needs ? ` (${NAMES[needs.protocol]})` : '');
  const usb = [first, second].find(({ needs }) => needs?.protocol === 'USB3');
  const keepUsb2 = usb
    ? `; ${usb.controller.name} can stay, for USB 2, with only its USB 2 PHY in phys and phy-names`
    : '';
  return {
    id: 'rockchip-combphy-shared',
    severity: 'error',
    message: `${referenceTo(first.entry.provider)} serves one controller, but ${called(first)} and ${called(second)} are both enabled on it, so the later to probe gets no link`,
    at: { node: second.controller, property: 'status' },
    related: [
      { at: { node: first.controller, property: 'status' }, message: `${first.controller.name} is enabled here` },
      ...[first, second].map(({ controller, holder, entry }) => ({
        at: siteOf(holder, entry),
        message: `${controller.name} names the PHY here`,
      })),
    ],
    affects: [first.controller, second.controller],
    fix: `disable the one that the board does not wire to this lane${keepUsb2}`,
  };
}

function* wrongGrf(device: Device, family: Family, users: readonly PhyUser[]): Iterable<Finding> {
  const node = device.requireNode();
  const phy = COMBO_PHYS[family].find(({ address }) => address === addressOf(node));
  const named = node.tree.byPhandle(node.u32(PHY_GRF) ?? 0);
  const right = named?.parent?.children.find((each) => addressOf(each) === phy?.grf);
  if (!right || named === right || named?.compatible[0] !== right.compatible[0]) return;
  yield {
    id: 'wrong-syscon',
    severity: 'error',
    message: `${node.name} names the GRF of another combo PHY, so that one is set up in its place`,
    at: { node, property: PHY_GRF },
    affects: users.map(({ controller }) => controller),
    fix: `set ${PHY_GRF} = <${referenceTo(right)}>`,
    candidates: [[treeEdit.set(node, PHY_GRF, [right])]],
  };
}
