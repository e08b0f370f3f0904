import { getClock } from '@sdk/clock';
import { DeviceError, mapRegisters, Providers, Scope } from '@sdk/core';
import type { Device, Driver, Kernel, RegisterWindow, Service } from '@sdk/core';
import { getRegulator } from '@sdk/regulator';
import { getReset } from '@sdk/reset';
import {
  DCS_WRITE,
  DSI_FIFO_WORDS,
  DSI_HEADER,
  DSI_PADS,
  DSI_POWER,
  DSI_TRIGGER,
  DSI_WRITE_DATA,
} from '../registers.js';
import { channelMistake, channelMistakes, channelsOf, peripheralsOf } from './dsi-channels.js';
import { getMipiPads } from './mipi.js';
import { missingSupply } from './missing-supply.js';
import { Output, OUTPUT_PROPERTIES } from './output.js';
import type { Panel } from './panel.js';

/** A peripheral's handle on its DSI host. */
export interface DsiPeripheral {
  readonly channels: readonly number[];
  /** Sends a DCS command and its parameters, on the first of `channels` unless one is given. */
  write(bytes: readonly number[], channel?: number): void;
  /** Makes this the panel of the host's output, and turns it on once the drivers have probed. */
  attach(panel: Panel): void;
}

interface Host {
  readonly device: Device;
  readonly regs: RegisterWindow;
  readonly output: Output;
}

const HOSTS: Service<{ ganged: Providers<Host>; byDevice: Map<Device | undefined, Host> }, Kernel> = {
  name: 'tegra-display.dsi-hosts',
  create: () => ({
    ganged: new Providers({
      noun: 'second DSI link',
      list: { property: 'nvidia,ganged-mode', cells: 0 },
      whenUnlisted: 'ENODEV',
    }),
    byDevice: new Map(),
  }),
};

/** The DSI host of Tegra114 to Tegra210. It is powered and calibrated while it has a peripheral. */
export const dsiDriver: Driver = {
  name: 'tegra-dsi',
  kconfig: { symbols: ['DRM_TEGRA'] },
  compatible: ['nvidia,tegra114-dsi', 'nvidia,tegra124-dsi', 'nvidia,tegra132-dsi', 'nvidia,tegra210-dsi'],
  properties: [...OUTPUT_PROPERTIES, 'nvidia,mipi-calibrate', 'nvidia,ganged-mode', 'avdd-dsi-csi-supply'],
  unknownBinding: (node) =>
    node.has('nvidia,dsi-controller-vs') ? "it follows the binding of NVIDIA's own display driver" : undefined,

  *audit(device) {
    const node = device.requireNode();
    yield* channelMistakes(node);
    if (peripheralsOf(node).length > 0) yield* missingSupply(node, 'avdd-dsi-csi');
  },

  probe(device) {
    const node = device.requireNode();
    const { ganged, byDevice } = device.kernel.service(HOSTS);
    const secondLink = ganged.find(device, { optional: true })?.item;
    const output = new Output(device, node);
    // A power domain works the reset itself.
    const reset = node.has('power-domains') ? undefined : getReset(device, 'dsi');
    const clocks = [getClock(device), getClock(device, 'lp')];
    getClock(device, 'parent');
    const supply = getRegulator(device, 'avdd-dsi-csi');
    const regs = mapRegisters(device);
    const pads = getMipiPads(device);

    device.pm.enable({
      resume(scope) {
        supply.use(scope);
        for (const clock of clocks) clock.source.users.use(scope);
        device.delay(1000);
        reset?.deassert();
        scope.defer(() => reset?.assert());
        regs.write(DSI_PADS, {});
        pads.calibrate(scope);
        secondLink?.device.pm.use(scope);
        regs.write(DSI_POWER, { enable: 1 });
      },
      suspend: () => regs.write(DSI_POWER, { enable: 0 }),
    });

    const host = { device, regs, output };
    ganged.add(device, () => host);
    byDevice.set(device, host);
    device.onRelease(() => byDevice.delete(device));
    if (peripheralsOf(node).length > 0) device.queueWork(() => device.pm.get());
    output.turnOnPanelLater((scope) => device.pm.use(scope));
  },
};

export const isOnDsiHost = ({ kernel, parent }: Device): boolean => kernel.service(HOSTS).byDevice.has(parent);

/**
 * For the driver of a child of a DSI host. EINVAL for a channel past 3, and EBUSY for one that an earlier child has.
 * With `firstChannelOnly`, the rest of `reg` is ignored, as it is by Linux.
 */
export function getDsiPeripheral(device: Device, { firstChannelOnly = false } = {}): DsiPeripheral {
  const host = device.kernel.service(HOSTS).byDevice.get(device.parent);
  if (!host) throw new DeviceError('ENODEV', `${device.name} is not a child of a DSI host`);
  const node = device.requireNode();
  const mistake = channelMistake(node, { firstChannelOnly });
  if (mistake) {
    const finding = { ...mistake, severity: 'error' } as const;
    throw DeviceError.of(mistake.id === 'dsi-channel-conflict' ? 'EBUSY' : 'EINVAL', finding);
  }

  const channels = channelsOf(node).slice(0, firstChannelOnly ? 1 : undefined);
  return {
    channels,
    write(bytes, channel = channels[0] ?? 0) {
      if (!channels.includes(channel)) throw new DeviceError('EINVAL', `${device.name} is not on channel ${channel}`);
      send(host, wordsOf(channel, bytes));
    },
    attach(panel) {
      host.output.panel = panel;
      device.onRelease(() => (host.output.panel = undefined));
      device.queueWork(() => {
        // A host with a peripheral has powered itself by now, or has said why it could not.
        if (host.device.pm.isActive) panel.turnOn(device.scope);
      });
    },
  };
}

function wordsOf(channel: number, bytes: readonly number[]): number[] {
  const longest = (DSI_FIFO_WORDS - 1) * 4;
  if (bytes.length === 0 || bytes.some((byte) => (byte & 0xff) !== byte)) {
    throw new DeviceError('EINVAL', 'a DCS command is one or more bytes');
  }
  if (bytes.length > longest)
    throw new DeviceError('ENOSPC', `the host sends ${longest} bytes at most, not ${bytes.length}`);

  const wordAt = (start: number) => bytes.slice(start, start + 4).reduceRight((word, byte) => word * 256 + byte, 0);
  if (bytes.length <= 2) {
    const type = bytes.length === 1 ? DCS_WRITE.bare : DCS_WRITE.withParameter;
    return [DSI_HEADER.encode({ channel, type, data: wordAt(0) })];
  }
  const payload = Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => wordAt(index * 4));
  return [DSI_HEADER.encode({ channel, type: DCS_WRITE.long, data: bytes.length }), ...payload];
}

function send({ device, regs }: Host, words: readonly number[]): void {
  Scope.attempt((scope) => {
    device.pm.use(scope);
    for (const data of words) regs.write(DSI_WRITE_DATA, { data });
    regs.write(DSI_TRIGGER, { host: 1 });
    regs.poll(DSI_TRIGGER, ({ host }) => host === 0, { timeoutUs: 250_000, what: 'a DSI packet to be sent' });
  }).close();
}
