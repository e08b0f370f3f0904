import { getClocks } from '@sdk/clock';
import { DeviceError, mapRegisters, PowerDomain, providePowerDomains } from '@sdk/core';
import type { Device, Driver, RegisterWindow, Scope } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getRegulator } from '@sdk/regulator';
import { getResets } from '@sdk/reset';
import { MAPPING_SHIFT, PGC_CTRL, type Gpc, type GpcDomain } from './registers.js';

const TIMEOUT_US = 1000;

function switchOf(regs: RegisterWindow, { registers, acknowledgeShift }: Gpc, domain: GpcDomain) {
  const { CPU_MAPPING, POWER_UP, POWER_DOWN, HANDSHAKE } = registers;
  const { name, gate, handshake } = domain;
  const mask = gate ? 1 << gate.bit : 0;
  const request = (register: typeof POWER_UP) => {
    regs.write(register, { bits: regs.read(register).bits | mask });
    regs.poll(register, ({ bits }) => !(bits & mask), { timeoutUs: TIMEOUT_US, what: `the ${name} domain to switch` });
  };
  return {
    mapToCpu: () => regs.write(CPU_MAPPING, { bits: regs.read(CPU_MAPPING).bits | (mask << MAPPING_SHIFT) }),
    on() {
      if (gate) {
        request(POWER_UP);
        regs.modify(PGC_CTRL(gate.pgc), { allowPowerDown: 0 });
      }
      if (handshake) regs.write(HANDSHAKE, { request: regs.read(HANDSHAKE).request | handshake });
    },
    off() {
      if (handshake) {
        regs.write(HANDSHAKE, { request: regs.read(HANDSHAKE).request & ~handshake });
        regs.poll(HANDSHAKE, ({ acknowledge }) => !(acknowledge & (handshake << acknowledgeShift)), {
          timeoutUs: TIMEOUT_US,
          what: `the bus bridge of the ${name} domain to close`,
        });
      }
      if (gate) {
        regs.modify(PGC_CTRL(gate.pgc), { allowPowerDown: 1 });
        request(POWER_DOWN);
      }
    },
  };
}

/** Each domain is a device of its own, with the supply, clocks and parent domain that its node lists. */
function domainDriver(regs: RegisterWindow, gpc: Gpc, data: GpcDomain, offer: (domain: PowerDomain) => void): Driver {
  return {
    name: 'imx-pgc',
    probe(device) {
      const supply = getRegulator(device, { name: 'power', optional: true });
      const clocks = getClocks(device);
      const resets = getResets(device, { optional: true });
      const power = switchOf(regs, gpc, data);

      device.pm.enable({
        resume(scope: Scope) {
          supply?.use(scope);
          resets.assert();
          const stops = clocks.map(({ source }) => source.users.use(scope));
          scope.defer(() => power.off());
          power.on();
          resets.deassert();
          if (!data.keepsClocks) for (const stop of stops) stop();
        },
      });
      let release: (() => void) | undefined;
      const { pm, scope } = device;
      offer(new PowerDomain(device, data.name, { on: () => void (release = pm.use(scope)), off: () => release?.() }));
    },
  };
}

function addDomain(device: Device, node: DtNode, regs: RegisterWindow, gpc: Gpc, data: GpcDomain): void {
  switchOf(regs, gpc, data).mapToCpu();
  let domain: PowerDomain | undefined;
  const driver = domainDriver(regs, gpc, data, (offered) => (domain = offered));
  const child = device.kernel.addDevice({ name: `imx-pgc-domain.${data.id}`, parent: device, node, driver });
  providePowerDomains(
    device,
    ({ consumer }) => {
      if (child.status === 'bound' && domain) {
        consumer.dependOn(child);
        return domain;
      }
      const { finding, missing = { supplier: node, noun: 'power domain' } } = child.error ?? {};
      throw new DeviceError(
        'EPROBE_DEFER',
        `waiting for power domain ${node.path}`,
        finding ? { finding } : { missing },
      );
    },
    node,
  );
}

/** The power domains of an i.MX8M. Those that USB and PCIe do not depend on switch nothing. */
export function gpcDriver(compatible: string, gpc: Gpc): Driver {
  return {
    name: 'imx-gpcv2',
    compatible: [compatible],
    kconfig: { symbols: ['IMX_GPCV2_PM_DOMAINS'] },
    unknownBinding: ({ tree, children }) =>
      children.length === 0 && tree.find('/power-domains')
        ? "its domains follow the binding of NXP's kernel"
        : undefined,
    probe(device) {
      const node = device.requireNode();
      const pgc = node.children.find(({ baseName }) => baseName === 'pgc');
      if (!pgc) {
        throw DeviceError.of('EINVAL', {
          id: 'resource-not-listed',
          message: `${node.name} has no child named pgc, which holds its power domains`,
          at: { node },
          fix: 'put the power domains in a node named pgc',
        });
      }
      const regs = mapRegisters(device);
      const taken = new Map<number, DtNode>();
      for (const child of pgc.children.filter(({ enabled }) => enabled)) {
        const id = child.cells('reg')?.[0];
        const at = { node: child, property: 'reg' };
        const fix = 'set reg to the number of the domain';
        if (id === undefined) {
          const message = `${child.name} has no reg, so ${node.name} gives up on all its domains`;
          throw DeviceError.of(child.has('reg') ? 'EOVERFLOW' : 'EINVAL', {
            id: 'resource-not-listed',
            message,
            at,
            fix,
          });
        }
        if (id >= gpc.domainCount) {
          device.log('warning', `there is no domain ${id}`);
          continue;
        }
        const first = taken.get(id);
        if (first) {
          const message = `${first.name} and ${child.name} are both domain ${id}, so ${node.name} fails`;
          const related = [{ at: { node: first, property: 'reg' }, message: `${first.name} has the number here` }];
          throw DeviceError.of('EEXIST', { id: 'wrong-power-domain', message, at, related, fix });
        }
        taken.set(id, child);

        const data = gpc.domains.find((each) => each.id === id);
        if (data) addDomain(device, child, regs, gpc, data);
        else provideIdleDomain(device, child);
      }
    },
  };
}

/** For a domain that nothing modelled is in. */
export function provideIdleDomain(device: Device, node: DtNode): void {
  let domain: PowerDomain | undefined;
  providePowerDomains(device, () => (domain ??= new PowerDomain(device, node.name)), node);
}
