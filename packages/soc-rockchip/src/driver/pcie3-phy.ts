import {
  DeviceError,
  driverWithVariants,
  getSyscon,
  listOf,
  mapRegisters,
  readBits,
  referenceTo,
  siteOf,
} from '@sdk/core';
import { treeEdit, writeBits, type Device, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import { fromPcie3Phy, PCIE3 } from '../pcie-registers.js';
import type { Family } from '../soc.js';
import { LANE_MODE, laneModeOf, laneOwnersOf } from '../tables/pcie.js';
import { requireClocks } from './all-clocks.js';
import { pcieControllerOf, usersOf, wrongPhy } from './phy-users.js';

const DATA_LANES = 'data-lanes';
const REFCLK_MODE = 'rockchip,rx-common-refclk-mode';
const MOST_LANES = 4;
const LOAD_US = 20_000;

/** The Synopsys PCIe 3 PHY, whose lanes `data-lanes` shares out among the controllers. */
export const pcie3PhyDriver = driverWithVariants<Family>({
  name: 'rockchip-snps-pcie3-phy',
  kconfig: { symbols: ['PHY_ROCKCHIP_SNPS_PCIE3'] },
  variants: { 'rockchip,rk3568-pcie3-phy': 'rk3568', 'rockchip,rk3588-pcie3-phy': 'rk3588' },
  properties: ['rockchip,phy-grf', 'rockchip,pipe-grf', DATA_LANES, REFCLK_MODE],
  logMessages: () => import('./pcie-log-messages.js'),
  probe,
  audit,
});

function probe(device: Device, family: Family): void {
  const node = device.requireNode();
  const bits = PCIE3[family];
  mapRegisters(device);
  const grf = getSyscon(device, { property: 'rockchip,phy-grf', compatible: `rockchip,${family}-pcie3-phy-grf` }).io;
  const pipeGrf =
    family === 'rk3588'
      ? getSyscon(device, { property: 'rockchip,pipe-grf', compatible: 'rockchip,rk3588-php-grf', optional: true })?.io
      : undefined;
  const mode = laneModeOf(family, laneList(node, DATA_LANES, 2));
  laneList(node, REFCLK_MODE, 1);

  createPhy(device, {
    init(scope) {
      for (const clock of clocks) {
        clock.enable();
        scope.defer(() => clock.disable());
      }
      reset?.assert();
      writeBits(grf, bits.unclamp, 1);
      writeBits(grf, bits.mode, mode);
      const splits = mode & (LANE_MODE.splitFirst | LANE_MODE.splitSecond);
      if (pipeGrf && splits) writeBits(pipeGrf, { ...fromPcie3Phy(0), width: 2 }, splits);
      reset?.deassert();
      awaitFirmware(device, () => bits.loaded.every((each) => readBits(grf, each)));
    },
    exit: () => reset?.assert(),
  });
  const reset = getReset(device, { name: 'phy', optional: true });
  const clocks = requireClocks(device, 'ENODEV');
  providePhys(device);
}

function laneList(node: DtNode, property: string, fewest: number): readonly number[] {
  const length = node.property(property)?.bytes.length;
  if (length === undefined || (length >= 4 * fewest && length <= 4 * MOST_LANES)) return node.cells(property) ?? [];
  throw DeviceError.of('EOVERFLOW', {
    id: 'rockchip-pcie3-lanes',
    message: `${property} must have from ${fewest} to ${MOST_LANES} cells, or ${node.name} does not probe`,
    at: { node, property },
    fix: 'give it one cell for each lane of the PHY, or remove it',
  });
}

function awaitFirmware(device: Device, isLoaded: () => boolean): void {
  const node = device.requireNode();
  try {
    device.waitFor(isLoaded, { timeoutUs: LOAD_US, what: 'the PHY to lock' });
  } catch (error) {
    if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
    const rail = node.tree.byPhandle(node.u32('phy-supply') ?? 0);
    const isLate = rail !== undefined && !rail.has('regulator-always-on') && !rail.has('regulator-boot-on');
    throw DeviceError.of('ETIMEDOUT', {
      id: 'rockchip-pcie3-lock',
      message: `${node.name} does not lock${isLate ? `, as Linux switches its phy-supply, ${rail.name}, on only after that` : ''}`,
      at: { node, property: isLate ? 'phy-supply' : undefined },
      fix: isLate
        ? `make ${referenceTo(rail)} regulator-always-on, or the vin-supply of the slot's vpcie3v3-supply, which comes on first`
        : 'check its clocks, its reset, rockchip,phy-grf, and the rail of the clock generator that feeds it',
      candidates: isLate ? [[treeEdit.set(rail, 'regulator-always-on')]] : [],
      symptom: !isLate,
    });
  }
}

function* audit(device: Device, family: Family): Iterable<Finding> {
  const node = device.requireNode();
  const all = usersOf(device, family);
  for (const user of all) yield* wrongPhy(node, family, user);
  if (device.status !== 'bound') return;

  const users = all.flatMap((user) => {
    const { laneOwner, link } = pcieControllerOf(family, user.controller) ?? {};
    return laneOwner && link ? { ...user, laneOwner, width: user.controller.u32('num-lanes') ?? link.width } : [];
  });
  const given = laneOwnersOf(family, laneModeOf(family, node.cells(DATA_LANES) ?? []));
  const needed = laneOwnersOf(
    family,
    laneModeOf(
      family,
      users.map(({ laneOwner }) => laneOwner),
    ),
  );
  const at = { node, property: DATA_LANES };
  const how = node.has(DATA_LANES) ? `with this ${DATA_LANES}` : `without ${DATA_LANES}`;
  const starved = users.filter(({ laneOwner }) => !given.includes(laneOwner));
  if (starved.length > 0) {
    yield {
      id: 'rockchip-pcie3-lanes',
      severity: 'error',
      message: `${how}, ${referenceTo(node)} gives no lane to ${listOf(starved.map(({ controller }) => controller.name))}`,
      at,
      related: starved.map(({ controller }) => ({
        at: { node: controller, property: 'status' },
        message: `${controller.name} is enabled here`,
      })),
      affects: starved.map(({ controller }) => controller),
      fix: `set ${DATA_LANES} = <${needed.join(' ')}>, or disable what the board does not wire to this PHY`,
      candidates: [[treeEdit.set(node, DATA_LANES, needed)]],
    };
    return;
  }
  for (const { controller, laneOwner, width } of users) {
    const count = given.filter((owner) => owner === laneOwner).length;
    if (width <= count || width > (pcieControllerOf(family, controller)?.link.width ?? 0)) continue;
    yield {
      id: 'rockchip-pcie3-lanes',
      severity: 'warning',
      message: `${controller.name} is set to use ${width} lanes, but ${how} it gets ${count}`,
      at: { node: controller, property: 'num-lanes' },
      related: [{ at, message: 'the lanes are shared out here' }],
      affects: [controller],
      fix: `set num-lanes = <${count}>, or correct ${DATA_LANES} if the slot has more`,
    };
  }
  yield* takenFromComboPhy(device, family, users.length > 0 ? given : []);
}

/** Both PHYs' drivers write the bit that chooses a one-lane controller's PHY, and the last to start wins. */
function* takenFromComboPhy(device: Device, family: Family, owners: readonly number[]): Iterable<Finding> {
  const node = device.requireNode();
  for (const other of node.parent?.children ?? []) {
    const { laneOwner = 0, phys = [] } = (other.enabled && pcieControllerOf(family, other)) || {};
    const link = device.kernel.topology.linksOf(other).find(({ kind }) => kind === 'phy');
    if (phys.length < 2 || !owners.includes(laneOwner) || !link || link.provider === node) continue;
    yield {
      id: 'rockchip-pcie3-lanes',
      severity: 'error',
      message: `${DATA_LANES} gives a lane to ${other.name}, which names ${referenceTo(link.provider)}, so which of the two PHYs it gets depends on the order of probing`,
      at: { node, property: DATA_LANES },
      related: [{ at: siteOf(other, link), message: `${other.name} names its PHY here` }],
      affects: [other],
      fix: `set phys = <${referenceTo(node)}> on ${referenceTo(other)}, or take ${laneOwner} out of ${DATA_LANES}`,
    };
  }
}
