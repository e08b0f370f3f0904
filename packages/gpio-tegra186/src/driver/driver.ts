import { driverWithVariants, getRange, mapRegisters, provideInterrupts } from '@sdk/core';
import { triggerOf, type Device, type Driver, type Finding, type RegisterWindow } from '@sdk/core';
import { provideGpios } from '@sdk/gpio';
import { PortTable } from '../ports.js';
import { VARIANTS, type GpioVariant } from '../variants.js';
import { GpioInterrupts, routeToFirstParent } from './interrupts.js';
import { Lines } from './lines.js';
import { awaitPinControllers, awaitPmc, requirePin } from './suppliers.js';

const BINDING = {
  name: 'tegra186-gpio',
  kconfig: { symbols: ['GPIO_TEGRA186'] },
  variants: VARIANTS,
  properties: ['gpio-line-names', 'gpio-ranges', 'gpio-hog', 'output-high', 'output-low', 'line-name'],
};

/** NVIDIA's 4.9 kernel counts eight lines in every port. Its 5.10 names the lines itself, and its trees keep the padding. */
const padded = driverWithVariants({ ...BINDING, probe: (device, variant) => probe(device, variant, true) });

/** The main and AON GPIO controllers of Tegra186, Tegra194 and Tegra234. */
export const tegra186GpioDriver: Driver = driverWithVariants({
  ...BINDING,
  probe,
  audit: surplusLineNames,
  forks: { 'l4t-28': [padded], 'l4t-32': [padded], 'l4t-35': [padded] },
});

function probe(device: Device, variant: GpioVariant, isVendors = false): void {
  const table = new PortTable(variant);
  const security = mapNamed(device, 'security', 0);
  const control = mapNamed(device, 'gpio', 1);
  const lines = new Lines(variant, table, security, control);
  const source = new GpioInterrupts(lines, control);
  source.claimParents(device, variant);
  if (variant.routes > 1) routeToFirstParent(table, security);
  if (!isVendors) awaitPmc(device);
  lines.readDirections();
  const ranges = awaitPinControllers(device, variant);

  provideInterrupts(device, (reference) => {
    const [id = 0, flags = 0] = reference.args;
    return { source, line: lines.translate(id, reference, 'EINVAL'), trigger: triggerOf(flags) };
  });
  provideGpios(device, {
    cells: 2,
    ids: isVendors ? undefined : table.lines.map(({ id }) => id),
    // Linux takes a port past the last for a line of some controller that is yet to come.
    translate: (id, user) => lines.translate(id, user, 'EPROBE_DEFER'),
    nameOf: (id) => lines.nameOf(id),
    request(id) {
      lines.checkAccess(id);
      if (!isVendors)
        requirePin(
          device,
          ranges,
          table.lines.findIndex((line) => line.id === id),
          lines.nameOf(id),
        );
    },
    setInput: (id) => lines.setInput(id),
    setOutput: (id, level) => lines.setOutput(id, level),
    get: (id) => lines.get(id),
    setDebounce: (id, us) => lines.setDebounce(id, us),
    interrupt: (line, trigger) => ({ source, line, trigger }),
  });
}

/** A range that is not named is taken by its position. */
function mapNamed(device: Device, name: string, index: number): RegisterWindow {
  return mapRegisters(device, getRange(device, { name, optional: true }) ? name : { index });
}

function* surplusLineNames({ node }: Device, variant: GpioVariant): Iterable<Finding> {
  const names = node?.strings('gpio-line-names');
  if (!node || !names) return;
  const { length } = new PortTable(variant).lines;
  if (!names.slice(length).some(Boolean)) return;
  yield {
    id: 'gpio-line-names-surplus',
    severity: 'warning',
    message: `gpio-line-names has ${names.length} entries for the ${length} lines of ${node.name}, so names are lost or land on the wrong lines`,
    at: { node, property: 'gpio-line-names' },
    fix: 'give each port as many entries as it has lines, with no padding to eight',
  };
}
