import { requestInterrupt, type Device, type Kernel, type Scope, type Service } from '@sdk/core';
import { endpointsOf, type DtNode } from '@sdk/dt';
import { getGpio, type Gpio } from '@sdk/gpio';
import { getI2cBus } from './i2c-bus.js';
import { edidModes, edidProblem, panelModes, type DisplayMode } from './modes.js';
import { PANELS, type Panel } from './panel.js';

/** One connector of host1x. */
export interface DisplayOutput {
  /** By its hot-plug line if it has one, and else by whether it has a panel. */
  readonly isConnected: boolean;
  /** Its panel's, and else those of `nvidia,edid`. */
  readonly modes: readonly DisplayMode[];
  readonly ddcBus: DtNode | undefined;
}

const OUTPUTS: Service<Map<Device, Output>, Kernel> = { name: 'tegra-display.outputs', create: () => new Map() };

export const OUTPUT_PROPERTIES = ['nvidia,panel', 'nvidia,ddc-i2c-bus', 'nvidia,hpd-gpio', 'nvidia,edid'];

/** The connector of a bound display controller, HDMI or DSI device, if it has one. */
export const displayOutputOf = (device: Device): DisplayOutput | undefined =>
  device.kernel.service(OUTPUTS).get(device);

/** For an output whose driver is not simulated: waits for its panel and its DDC bus, and turns the panel on. */
export function standInForOutput(device: Device, node: DtNode): void {
  const panel = findPanel(device, node);
  getI2cBus(device, node, 'nvidia,ddc-i2c-bus');
  const { scope } = device;
  if (panel) device.queueWork(() => panel.turnOn(scope));
}

/** What every kind of output takes from its node. */
export class Output implements DisplayOutput {
  readonly ddcBus: DtNode | undefined;
  panel: Panel | undefined;
  private readonly fixedModes: readonly DisplayMode[];
  private readonly hotPlug: Gpio | undefined;

  constructor(
    private readonly device: Device,
    node: DtNode,
  ) {
    this.panel = findPanel(device, node);
    this.ddcBus = getI2cBus(device, node, 'nvidia,ddc-i2c-bus');
    this.fixedModes = modesInTree(device, node);
    this.hotPlug = getGpio(device, { name: 'nvidia,hpd', node, optional: true, initial: 'input' });
    if (this.hotPlug) {
      requestInterrupt(device, this.hotPlug.interrupt('edge-both'), () => {
        device.log('info', this.isConnected ? 'a display was plugged in' : 'the display was unplugged');
        return true;
      });
    }
    const outputs = device.kernel.service(OUTPUTS);
    outputs.set(device, this);
    device.onRelease(() => outputs.delete(device));
  }

  get isConnected(): boolean {
    return this.hotPlug?.get() ?? this.panel !== undefined;
  }

  get modes(): readonly DisplayMode[] {
    return this.panel?.modes.length ? this.panel.modes : this.fixedModes;
  }

  /** Stands in for the console's first mode set, which comes once the drivers have probed. */
  turnOnPanelLater(powerOutput: (scope: Scope) => void): void {
    const { device, panel } = this;
    if (!panel) return;
    device.queueWork(() => {
      powerOutput(device.scope);
      panel.turnOn(device.scope);
    });
  }
}

/** By `nvidia,panel`, or else a simple panel at the far end of a port. Bridges are not followed. */
function findPanel(device: Device, node: DtNode): Panel | undefined {
  const panels = device.kernel.service(PANELS);
  const named = panels.find(device, { node, optional: true });
  if (named) return named.item;

  const [{ endpoint, remoteDevice: provider } = {}] = endpointsOf(node);
  if (!endpoint || !provider?.compatible.some((name) => Object.hasOwn(panelModes, name))) return undefined;
  // A DSI host's own peripheral comes after it, and attaches itself.
  if (provider.parent === node || device.kernel.topology.disabledAncestorOf(provider)) return undefined;
  const specifier = { provider, args: [], property: 'remote-endpoint', cell: 0, index: 0, name: undefined };
  return panels.resolve(device, endpoint, specifier).item;
}

function modesInTree(device: Device, node: DtNode): DisplayMode[] {
  const edid = node.property('nvidia,edid')?.bytes;
  if (!edid) return [];
  const problem = edidProblem(edid);
  if (problem === undefined) return edidModes(edid);
  device.report({
    id: 'display-edid-invalid',
    severity: 'warning',
    message: `nvidia,edid of ${node.name} is not a valid EDID: ${problem}`,
    at: { node, property: 'nvidia,edid' },
    fix: "paste the display's whole EDID as bytes, between [ and ]",
  });
  return [];
}
