import { DeviceError, listOf, type Device, type Driver, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isDown, isUsbController, nodeFor, type Run } from '@sdk/run';
import { storageDriver } from '@sdk/usb';
import type { KernelConfig } from './config.js';
import { buildOf, isController, kconfigOf, needOf, nodesOnPaths, spelt, symbolsIn, type Build } from './needs.js';

const MOST_NAMED = 4;

export function someOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return listOf(rest > 1 ? [...names.slice(0, MOST_NAMED), `${rest} more`] : names);
}

/** What one configuration builds of one board's drivers. */
export class BoardBuild {
  readonly builds = new Map<Device, Build>();
  /** The devices that have no driver, by the symbol that is blamed. */
  private readonly lacking = new Map<string, Device[]>();
  private readonly onPaths: ReadonlySet<DtNode>;
  /** The chip's symbol, where that is off. Most others depend on it, so it takes the blame for them. */
  private readonly lackingChip: string | undefined;

  constructor(
    readonly config: KernelConfig,
    readonly run: Run,
  ) {
    this.onPaths = nodesOnPaths(run);
    const chip = run.chip?.kconfig === undefined ? undefined : needOf(run.chip.kconfig, config, run);
    this.lackingChip = chip?.state === 'n' ? chip.symbol : undefined;
  }

  /** What stands for the lack of a driver that is not built. */
  replace(device: Device, driver: Driver): Driver | undefined {
    const { config, run } = this;
    const kconfig = kconfigOf(device, driver, run, this.onPaths);
    if (!kconfig || (device.node && !run.enabledNodes.has(device.node))) return undefined;
    const build = buildOf(kconfig, config, run);
    this.builds.set(device, build);
    const [first] = symbolsIn('n', build.needs);
    if (first === undefined || build.isOptional) return undefined;

    const isOfChip = device.node !== undefined && run.chipMap.blockOf(device.node) !== undefined;
    const symbol = (isOfChip && this.lackingChip) || first;
    this.lacking.set(symbol, [...(this.lacking.get(symbol) ?? []), device]);
    return {
      name: 'none',
      isMissing: true,
      attachesOwnPowerDomains: true,
      probe: () => {
        throw new DeviceError('ENODEV', `its driver is not built (CONFIG_${symbol})`, {
          finding: this.findingFor(symbol),
        });
      },
    };
  }

  /** That of USB disks, on a board that has a USB host. */
  get storage(): Build | undefined {
    const { config, run } = this;
    const hasHost = [...run.enabledNodes].some(
      (node) => isUsbController(node) && node.string('dr_mode') !== 'peripheral',
    );
    return hasHost && storageDriver.kconfig ? buildOf(storageDriver.kconfig, config, run) : undefined;
  }

  /** `forRoot` are the symbols without which the root file system is out of reach. */
  *findings(forRoot: readonly string[]): Iterable<Finding> {
    // Only now is it known what each missing driver has cost.
    const causes = new Set([...this.run.kernel.devices].filter(isLostController).flatMap(holdUpsOf));
    for (const [symbol, devices] of this.lacking) {
      const severity = forRoot.includes(symbol) || devices.some((device) => causes.has(device)) ? 'error' : 'warning';
      yield { ...this.findingFor(symbol), severity };
    }
    for (const [device, { needs, isOptional }] of this.builds) {
      const [symbol] = isOptional ? symbolsIn('n', needs) : [];
      if (symbol === undefined) continue;
      const loss = 'its users wait for the deferred probe time-out, and then go on without it';
      yield {
        ...this.about(symbol, `${device.node?.name ?? device.name} has no driver: ${loss}`, device.node),
        severity: 'note',
      };
    }
    const [storage] = symbolsIn('n', this.storage?.needs ?? []);
    if (storage === undefined) return;
    const severity = forRoot.includes(storage) ? 'error' : 'warning';
    yield { ...this.about(storage, 'a USB disk enumerates, and gets no block device'), severity };
  }

  private findingFor(symbol: string): Finding {
    const devices = this.lacking.get(symbol) ?? [];
    const names = devices.map(({ node, name }) => node?.name ?? `the PCI function ${name}`);
    const finding = this.about(symbol, `no driver binds to ${someOf(names)}`, nodeFor(devices[0]));
    const needs = devices.flatMap((device) => this.builds.get(device)?.needs ?? []);
    const others = symbolsIn('n', needs).filter((other) => other !== symbol);
    if (others.length === 0) return finding;
    return {
      ...finding,
      fix: `${finding.fix}; these are off too, unless that turns them on: ${spelt(others).join(', ')}`,
    };
  }

  private about(symbol: string, loss: string, node = this.run.tree.root): Finding {
    const site = this.config.siteOf(symbol);
    const why = site
      ? ''
      : ', with what it depends on (the file lacks it altogether, as it does in a kernel that is too old)';
    return {
      id: 'driver-not-built',
      severity: 'warning',
      message: `the kernel is built without CONFIG_${symbol}, so ${loss}`,
      at: site ?? { node, property: 'compatible' },
      fix: `set CONFIG_${symbol}=y${why}`,
    };
  }
}

const isLostController = (device: Device) => isDown(device) && device.node !== undefined && isController(device.node);

/** The device, what it waits for, what that waits for, and so on. */
function holdUpsOf(device: Device): Device[] {
  const chain = new Set([device]);
  for (const { missing, kernel } of chain) {
    const next = typeof missing?.supplier === 'object' && kernel.topology.ownerOf(missing.supplier);
    if (next && isDown(next)) chain.add(next);
  }
  return [...chain];
}
