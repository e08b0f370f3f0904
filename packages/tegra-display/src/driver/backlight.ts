import { DeviceError, Providers, UseCount, type Device, type Driver, type Kernel, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getGpio } from '@sdk/gpio';
import { getPwm, type Pwm } from '@sdk/pwm';
import { getRegulator } from '@sdk/regulator';

const BACKLIGHTS: Service<Providers<UseCount>, Kernel> = {
  name: 'tegra-display.backlights',
  create: () => new Providers({ noun: 'backlight', list: { property: 'backlight', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

/** Offers a backlight, which is on while `light` has users, on the device's node or on `node`. */
export function provideBacklight(device: Device, light: UseCount, node?: DtNode): void {
  device.kernel.service(BACKLIGHTS).add(device, () => light, node);
}

/** The backlight that the device names, if it names one. Light it with `use(scope)`. */
export const getBacklight = (device: Device): UseCount | undefined =>
  device.kernel.service(BACKLIGHTS).find(device, { optional: true })?.item;

/** The fraction of each period that the default level asks for. */
function defaultBrightness(node: DtNode): number {
  const levels = node.cells('brightness-levels') ?? [];
  if (levels.length === 0) return 1;
  const level = node.u32('default-brightness-level');
  if (level === undefined) {
    throw DeviceError.of('EINVAL', {
      id: 'backlight-no-default-level',
      message: `${node.name} has brightness-levels but no default-brightness-level`,
      at: { node, property: 'default-brightness-level' },
      fix: `add default-brightness-level, an index into brightness-levels such as <${levels.length - 1}>`,
    });
  }
  const position = Math.min(levels.length - 1, level / (node.u32('num-interpolated-steps') || 1));
  const below = levels[Math.floor(position)] ?? 0;
  const above = levels[Math.ceil(position)] ?? 0;
  return (below + (above - below) * (position % 1)) / levels.reduce((most, each) => Math.max(most, each), 1);
}

function checkDefaultLevel(device: Device, node: DtNode): void {
  const property = 'default-brightness-level';
  const last = ((node.cells('brightness-levels')?.length ?? 0) - 1) * (node.u32('num-interpolated-steps') || 1);
  const level = node.u32(property) ?? 0;
  if (last < 0 || level <= last) return;
  device.report({
    id: 'invalid-value',
    severity: 'warning',
    message: `${property} of ${node.name} is ${level}, past its last level, so Linux starts it at level ${last}`,
    at: { node, property },
    fix: `give an index into brightness-levels, from 0 to ${last}, and not one of its values`,
  });
}

/** As in Linux, a period that the controller refuses leaves the light dark and fails nothing. */
function startPwm(device: Device, pwm: Pwm, brightness: number): void {
  try {
    pwm.apply({ enabled: true, dutyNs: Math.floor(pwm.args.periodNs * brightness) });
  } catch (error) {
    if (!DeviceError.is(error, 'EINVAL')) throw error;
    device.log('error', error.message);
  }
}

/** A backlight that a PWM dims. Lit, it is at its default level. */
export const pwmBacklightDriver: Driver = {
  name: 'pwm-backlight',
  kconfig: { symbols: ['BACKLIGHT_PWM'] },
  compatible: ['pwm-backlight'],
  properties: [
    'brightness-levels',
    'default-brightness-level',
    'num-interpolated-steps',
    'power-supply',
    'enable-gpios',
  ],
  probe(device) {
    const node = device.requireNode();
    const brightness = defaultBrightness(node);
    checkDefaultLevel(device, node);
    const enable = getGpio(device, { name: 'enable', optional: true, initial: 'inactive' });
    const supply = getRegulator(device, { name: 'power', optional: true });
    const pwm = getPwm(device);

    const light = new UseCount(device.kernel, `backlight ${device.name}`, {
      start(scope) {
        startPwm(device, pwm, brightness);
        scope.defer(() => pwm.disable());
        supply?.use(scope);
        device.delay((node.u32('post-pwm-on-delay-ms') ?? 0) * 1000);
        enable?.set(true);
      },
      stop() {
        enable?.set(false);
        device.delay((node.u32('pwm-off-delay-ms') ?? 0) * 1000);
      },
    });
    provideBacklight(device, light);
    // With a phandle, it belongs to a panel, and waits for that.
    if (node.phandle === undefined) light.use(device.scope);
  },
};
