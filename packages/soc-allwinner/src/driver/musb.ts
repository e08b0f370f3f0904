import { getClock } from '@sdk/clock';
import { claimedRanges, claimRange, DeviceError, driverWithVariants, ProbeDeferral, treeEdit } from '@sdk/core';
import type { Device, Driver } from '@sdk/core';
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import { addMusb, type Musb, type MusbMode } from '@sdk/musb';
import { getPhy, type Phy } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import { modeOf, MODES } from '../binding.js';
import { MUSB_CORE } from '../registers/musb.js';
import { getExtcon, type Extcon } from './extcon.js';
import { claimSram } from './sram.js';

interface Variant {
  readonly endpoints: number;
  readonly hasSram?: boolean;
  readonly hasReset?: boolean;
  readonly lacksConfigData?: boolean;
}

export const MUSB_VARIANTS: Readonly<Record<string, Variant>> = {
  'allwinner,sun4i-a10-musb': { endpoints: 6, hasSram: true },
  'allwinner,sun6i-a31-musb': { endpoints: 6, hasReset: true },
  'allwinner,sun8i-a33-musb': { endpoints: 6, hasReset: true, lacksConfigData: true },
  'allwinner,sun8i-h3-musb': { endpoints: 5, hasReset: true, lacksConfigData: true },
  'allwinner,suniv-f1c100s-musb': { endpoints: 6, hasSram: true, hasReset: true, lacksConfigData: true },
};

/** Linux's musb-sunxi. The core is a device of its own, so the glue stays bound when that fails. */
export const musbDriver: Driver = driverWithVariants({
  name: 'musb-sunxi',
  kconfig: { symbols: ['USB_MUSB_HDRC', 'USB_MUSB_SUNXI', 'NOP_USB_XCEIV'] },
  variants: MUSB_VARIANTS,
  properties: ['dr_mode', 'extcon', 'allwinner,sram'],
  logMessages: () => import('../log-messages.js'),
  probe(glue, { endpoints, hasSram, hasReset, lacksConfigData }) {
    const node = glue.requireNode();
    const mode = requireMode(node);
    const clock = getClock(glue);
    const reset = hasReset ? getReset(glue) : undefined;
    const extcon = getExtcon(glue);
    const phy = getPhy(glue, 'usb');
    checkTransceiver(phy);
    checkRanges(glue, node);

    const probe = (device: Device) => {
      const musb = addMusb(
        device,
        { ...MUSB_CORE, mode, endpoints, forceFifoTable: lacksConfigData },
        {
          init(scope) {
            if (hasSram) claimSram(device, node);
            clock.enable();
            scope.defer(() => clock.disable());
            reset?.deassert();
            scope.defer(() => reset?.assert());
            phy.init();
            scope.defer(() => phy.exit());
          },
        },
      );
      followRole(device, musb, phy, extcon ?? { isHost: mode === 'host', onChange: () => () => {} });
    };
    glue.kernel.addDevice({ name: 'musb-hdrc', parent: glue, node, driver: { name: 'musb-hdrc', probe } });
  },
});

function requireMode(node: DtNode): MusbMode {
  const mode = modeOf(node);
  if (mode) return mode;
  const given = node.string('dr_mode');
  throw DeviceError.of('EINVAL', {
    id: 'sunxi-musb-mode',
    message: `musb-sunxi has no default role, and ${given === undefined ? `${node.name} has no dr_mode` : `"${given}" is not one`}`,
    at: { node, property: 'dr_mode' },
    fix: 'set dr_mode to "host", "peripheral" or "otg", as the socket is wired',
    candidates: MODES.map((each) => [treeEdit.set(node, 'dr_mode', each)]),
  });
}

/** The glue makes a no-op transceiver, which has no node, and so asks by name for sole use of a regulator "vbus". */
function checkTransceiver({ instance }: Phy): void {
  const taken = [...instance.provider.suppliers].find(({ node }) => node?.string('regulator-name') === 'vbus')?.node;
  if (!taken) return;
  throw DeviceError.of('ENODEV', {
    id: 'sunxi-regulator-called-vbus',
    message: `the transceiver that musb-sunxi makes wants any regulator called "vbus" to itself, and the PHY holds ${taken.name}`,
    at: { node: taken, property: 'regulator-name' },
    fix: 'give the regulator another name, such as "usb-vbus"',
    candidates: [[treeEdit.set(taken, 'regulator-name', 'usb-vbus')]],
  });
}

/** Linux cannot even register the core's device if one of its ranges straddles the edge of a claimed one. */
function checkRanges(glue: Device, node: DtNode): void {
  for (const { address, size, cell } of ifReadable(() => regsOf(node)) ?? []) {
    if (address === undefined) continue;
    const isInside = (edge: bigint) => edge > address && edge < address + size;
    const straddles = [...claimedRanges(glue.kernel).keys()].some((other) => {
      const [start, end] = [other.address, other.address + other.size];
      return (isInside(start) && end > address + size) || (isInside(end) && start < address);
    });
    if (straddles) claimRange(glue, { address, size, site: { node, property: 'reg', cell } });
  }
}

/** For `beforeProbe`. Linux probes EHCI and OHCI asynchronously, so the MUSB is first to a reset that both name. */
export function letMusbGoFirst({ node, compatible, kernel }: Device): void {
  if (!node || !compatible.some((name) => /^generic-[eo]hci$/.test(name))) return;
  const { topology, devices } = kernel;
  const musb = [...devices].find(({ driver }) => driver === musbDriver);
  const awaited = musb?.status === 'deferred' && !musb.error ? musb.missing?.supplier : undefined;
  if (!musb?.node || typeof awaited !== 'object' || topology.ownerOf(awaited)?.status !== 'bound') return;
  const resetsOf = (each: DtNode) =>
    topology
      .linksOf(each)
      .flatMap(({ kind, provider, args }) => (kind === 'reset' ? `${provider.path} ${args.join()}` : []));
  const own = resetsOf(node);
  if (resetsOf(musb.node).some((reset) => own.includes(reset)))
    throw new ProbeDeferral({ supplier: musb.node, noun: 'turn' });
}

/** Powering the PHY is what switches VBUS on, so it is powered only for the host role. */
function followRole(device: Device, musb: Musb, phy: Phy, extcon: Pick<Extcon, 'isHost' | 'onChange'>): void {
  let isPowered = false;
  const power = (isOn: boolean) => {
    if (isOn === isPowered) return;
    if (isOn) phy.powerOn();
    else phy.powerOff();
    isPowered = isOn;
  };
  const update = () => {
    musb.idChanged();
    device.queueWork(() => power(extcon.isHost));
  };
  device.onRelease(() => power(false));
  device.onRelease(extcon.onChange(update));
  update();
}
