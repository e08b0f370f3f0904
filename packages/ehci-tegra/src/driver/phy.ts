import { LAYOUTS } from '@sdk/chipidea';
import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, driverWithVariants, getRange, listOf, mapRange, ProbeDeferral, Providers } from '@sdk/core';
import { readTree, UseCount, type BusRange, type Device, type Driver, type Kernel, type Service } from '@sdk/core';
import { specifierAt } from '@sdk/dt';
import { getRegulator } from '@sdk/regulator';
import { DR_MODES, PHY_PROPERTY, phyNodeOf, RESET_GPIO } from '../binding.js';
import { REFERENCES, type PhyVariant, type Reference } from './phy-variants.js';
import { TUNING_PROPERTIES } from './tuning.js';
import { ulpiPhy } from './ulpi.js';
import { utmiPhy } from './utmi.js';

const NOUN = 'USB PHY';
const SETTLE_US = 2000;

/** These are Linux's older USB PHYs, which `nvidia,phy` names, and not those of @sdk/phy-core. */
const USB_PHYS: Service<Providers<UseCount>, Kernel> = {
  name: 'ehci-tegra.phys',
  create: () => new Providers({ noun: NOUN, list: PHY_PROPERTY, whenUnlisted: 'ENODEV' }),
};

/** The PHY of a controller, which runs while it has a user. ENODEV if it is disabled; defers until it has probed. */
export function getUsbPhy(device: Device): UseCount {
  const node = device.requireNode();
  const supplier = phyNodeOf(node);
  if (supplier && !supplier.enabled) {
    const missing = { supplier, noun: NOUN, via: { node, property: PHY_PROPERTY.property } };
    throw new DeviceError('ENODEV', `its PHY, ${supplier.name}, is disabled`, { missing });
  }
  return device.kernel.service(USB_PHYS).get(device).item;
}

function badValue(device: Device, property: string, allowed: readonly string[]): DeviceError {
  const node = device.requireNode();
  const choices = listOf(
    allowed.map((value) => `"${value}"`),
    'or',
  );
  const value = node.string(property);
  const given = value !== undefined ? `"${value}"` : node.has(property) ? 'not a string' : 'missing';
  return DeviceError.of('EINVAL', {
    id: 'usb-phy-bad-mode',
    message: `${property} of ${node.name} is ${given}, but its driver takes only ${choices}`,
    at: { node, property },
    fix: `set ${property} to ${choices}`,
  });
}

/** The PMC holds the wake-up detectors. They are not modelled, but Linux waits for it all the same. */
function waitForPmc(device: Device): void {
  const node = device.requireNode();
  const via = { node, property: 'nvidia,pmc' };
  const supplier = readTree(() => specifierAt(node, { property: via.property, cells: 1 }, 0))?.provider;
  if (!supplier) return device.log('warning', 'nvidia,pmc is missing');
  const pmc = device.kernel.topology.ownerOf(supplier);
  const missing = { supplier, noun: 'PMC', via };
  if (pmc?.status === 'disabled') throw new DeviceError('ENODEV', 'the PMC is disabled', { missing });
  if (!pmc || !supplier.compatible.some((name) => name.endsWith('-pmc'))) {
    const message = `nvidia,pmc names ${supplier.name}, which is not the PMC`;
    const fix = "point nvidia,pmc at the PMC's node, followed by the number of the pad";
    throw DeviceError.of('EINVAL', { id: 'wrong-syscon', message, at: via, fix });
  }
  if (pmc.status !== 'bound') throw new ProbeDeferral(missing);
}

/** Undefined where the provider does not say what the PLL runs from. */
function referenceOf(device: Device, pll: Clock): Reference | undefined {
  const hz = pll.source.ops.parent?.()?.rate;
  if (hz === undefined || REFERENCES[hz]) return REFERENCES[hz ?? 0];
  const rates = Object.keys(REFERENCES).map((rate) => String(Number(rate) / 1e6));
  const node = device.requireNode();
  throw DeviceError.of('EINVAL', {
    id: 'phy-reference-unsupported',
    message: `the parent of "pll_u" runs at ${hz / 1e6} MHz, but Linux's driver of ${node.name} knows only ${listOf(rates)} MHz`,
    at: { node, property: 'clocks' },
    fix: 'disable this PHY and its controller, and give the pad to the XUSB host controller',
  });
}

/** This driver does not map its range through the usual helper, and has an errno of its own for the lack of one. */
function ownRange(device: Device): BusRange {
  try {
    return getRange(device);
  } catch (error) {
    throw DeviceError.is(error, 'EINVAL') ? new DeviceError('ENXIO', error.message, error) : error;
  }
}

function probe(device: Device, variant: PhyVariant): void {
  const node = device.requireNode();
  // The controller claims this range.
  const regs = mapRange(device, ownRange(device));
  if (node.has('dr_mode') && !DR_MODES.includes(node.string('dr_mode') ?? ''))
    throw badValue(device, 'dr_mode', DR_MODES);
  const vbus = getRegulator(device, { name: 'vbus', optional: true });
  const pll = getClock(device, 'pll_u');
  waitForPmc(device);
  const type = node.string('phy_type');
  if (type !== 'utmi' && type !== 'ulpi') throw badValue(device, 'phy_type', ['utmi', 'ulpi']);
  const powerOn = type === 'utmi' ? utmiPhy(device, regs, variant) : ulpiPhy(device, regs);

  const users = new UseCount(device.kernel, `USB PHY ${device.name}`, {
    start(scope) {
      try {
        pll.enable();
        scope.defer(() => pll.disable());
        const reference = referenceOf(device, pll);
        vbus?.enable();
        scope.defer(() => vbus?.disable());
        powerOn(scope, reference);
        device.delay(SETTLE_US);
      } catch (error) {
        if (!DeviceError.is(error) || (error.finding && !error.finding.symptom)) throw error;
        // It is the controller's probe that fails, but the cause is to be looked for here.
        const message = `${node.name} does not start: ${error.message}`;
        const fix = "check this node's reg, clocks, resets and phy_type";
        throw DeviceError.of(error.errno, { id: 'usb-phy-dead', message, at: { node }, fix, symptom: true });
      }
    },
  });
  device.kernel.service(USB_PHYS).add(device, () => users);
}

/** The UTMI PHYs inside Tegra's USB 2 controllers, and the link to a ULPI transceiver on the board. */
export const tegraUsbPhyDriver: Driver = driverWithVariants<PhyVariant>({
  name: 'tegra-phy',
  kconfig: { symbols: ['USB_TEGRA_PHY|USB_EHCI_TEGRA'] },
  variants: {
    'nvidia,tegra20-usb-phy': { layout: LAYOUTS.portsc, hasOwnPllCounters: true, hasHighSpeedTuning: false },
    'nvidia,tegra30-usb-phy': { layout: LAYOUTS.hostpc, hasOwnPllCounters: false, hasHighSpeedTuning: true },
  },
  properties: [
    ...TUNING_PROPERTIES,
    'phy_type',
    'nvidia,pmc',
    'nvidia,has-legacy-mode',
    `${RESET_GPIO}-gpio`,
    `${RESET_GPIO}-gpios`,
  ],
  unknownBinding: (node) =>
    node.string('phy_type') === 'ulpi' && !node.compatible.includes('nvidia,tegra20-usb-phy')
      ? 'ULPI is modelled only on Tegra20'
      : undefined,
  probe,
});
