import { getClock } from '@sdk/clock';
import { DeviceError, getSyscon, PowerDomain, providePowerDomains, readBits, treeEdit, writeBits } from '@sdk/core';
import type { Device, Driver, IoWindow, PowerDomainOps } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode } from '@sdk/dt';
import { bitsAt, type Domain, type PowerController } from '../tables/types.js';

const CLOCKS = { property: 'clocks', cells: '#clock-cells' };

function opsOf(device: Device, io: IoWindow, { registers }: PowerController, { power, idle }: Domain): PowerDomainOps {
  const request = (control: number, status: number, bit: number | undefined, value: boolean) => {
    if (bit === undefined) return;
    writeBits(io, bitsAt(control)(bit >> 4, bit & 15), value);
    // Linux logs a PMU that does not answer, and goes on.
    if (readBits(io, { offset: status, bit }) !== Number(value))
      device.log('error', 'the PMU does not switch a domain');
  };
  const setDown = (isDown: boolean) => request(registers.powerDown, registers.isDown, power, isDown);
  const setIdle = (isIdle: boolean) => request(registers.idleRequest, registers.isIdle, idle, isIdle);
  return { on: () => (setDown(false), setIdle(false)), off: () => (setIdle(true), setDown(true)) };
}

function idOf(node: DtNode, { domainCount }: PowerController): number {
  const id = node.cells('reg')?.[0];
  if (id !== undefined && id < domainCount) return id;
  throw DeviceError.of('EINVAL', {
    id: 'rockchip-power-domain-node',
    message: `${node.name} ${id === undefined ? 'has no reg' : `names domain ${id}, which the chip lacks`}, so the power controller registers no domain at all`,
    at: { node, property: 'reg' },
    fix: 'set reg to the macro of its domain',
  });
}

/** The driver runs these clocks and saves these registers while it switches the domain, and fails without one. */
function getHelpers(device: Device, node: DtNode): void {
  for (const { index } of ifReadable(() => specifiersOf(node, CLOCKS)) ?? []) getClock(device, { node, index });
  node.cells('pm_qos')?.forEach((phandle, cell) => {
    const qos = node.tree.byPhandle(phandle);
    if (qos?.compatible.includes('syscon') && qos.has('reg')) return;
    throw DeviceError.of('ENODEV', {
      id: 'rockchip-power-domain-node',
      message: `entry ${cell + 1} of pm_qos is no syscon with a reg, so the power controller registers no domain at all`,
      at: { node, property: 'pm_qos', cell },
      fix: 'name only the qos nodes of the chip there',
    });
  });
}

/** A domain takes every clock of a device that joins it, and refuses the device if one of them is an error. */
function attach(consumer: Device): void {
  // The clocks of an assumed device are checked apart.
  if (!consumer.driver?.compatible) return;
  for (let index = 0; getClock(consumer, { index, optional: true }); index++);
}

const nodesUnder = (node: DtNode): DtNode[] => node.children.flatMap((child) => [child, ...nodesUnder(child)]);

/** A domain's node has the same macro in its name as in its `reg`, which shows the one that was meant. */
function missingDomain(controller: DtNode, args: readonly number[]): DeviceError {
  const id = args.join(' ');
  const meant = nodesUnder(controller).find((node) => {
    const named = [10, 16].map((radix) => Number.parseInt(node.unitAddress ?? '', radix));
    return named.includes(args[0] ?? -1) && !named.includes(node.u32('reg') ?? -1);
  });
  if (!meant) return new DeviceError('ETIMEDOUT', `it has no enabled node for domain ${id}`);
  return DeviceError.of('ETIMEDOUT', {
    id: 'rockchip-power-domain-node',
    message: `the reg of ${meant.name} names another domain, so that nothing provides domain ${id}`,
    at: { node: meant, property: 'reg' },
    fix: 'set reg to the macro of its domain',
    candidates: [[treeEdit.set(meant, 'reg', args)]],
  });
}

export const powerDomainDriver = (controller: PowerController): Driver => ({
  name: 'rockchip-pm-domain',
  compatible: [controller.compatible],
  kconfig: { symbols: ['ROCKCHIP_PM_DOMAINS'] },
  properties: ['pm_qos'],
  probe(device) {
    const own = device.requireNode();
    const { io } = getSyscon(device, { node: own.parent });
    const domains = new Map<number, PowerDomain>();
    const add = (node: DtNode, parent?: PowerDomain) => {
      const id = idOf(node, controller);
      let domain = domains.get(id);
      if (!domain) {
        getHelpers(device, node);
        const modelled = Object.values(controller.domains).find((each) => each.id === id);
        domain = new PowerDomain(device, node.name, {
          ...(modelled && opsOf(device, io, controller, modelled)),
          parent,
        });
        domains.set(id, domain);
        // It is on from the start, until Linux switches off the unused ones after the last probe.
        if (modelled) device.queueWork(domain.use(device.scope));
      }
      for (const child of node.children) add(child, domain);
    };
    for (const node of own.children) if (node.enabled) add(node);
    if (domains.size === 0) throw new DeviceError('ENODEV', `${own.name} has no domains under it`);

    providePowerDomains(device, ({ args, consumer }) => {
      const domain = args.length === 1 ? domains.get(args[0] ?? 0) : undefined;
      // Linux takes it for a domain that is yet to come, and gives up after its time-out.
      if (!domain) throw missingDomain(own, args);
      attach(consumer);
      return domain;
    });
  },
});
