// A carrier's vendor publishes its pin table without the headers, whose few constants are known here anyway.
import { tegraLineNames } from '@sdk/gpio-tegra186';
import { PULLS } from './settings.js';

const define = (name: string, value: string | number) => `#define ${name} ${value}\n`;

function gpioMacro(prefix: string, ports: readonly string[]): string {
  const numbers = ports.map((port, index) => define(`${prefix}_PORT_${port}`, index));
  return numbers.join('') + define(`${prefix}(port, pin)`, `(${prefix}_PORT_##port * 8 + (pin))`);
}

function portsOf(compatible: string): string[] {
  return [...new Set(tegraLineNames(compatible)?.all.map((line) => line.slice(1, line.indexOf('.'))))];
}

/** The text that stands in for a header, by the end of its path. */
export function tableHeader(path: string): string | undefined {
  if (path.endsWith('/pinctrl-tegra.h')) {
    return [
      ...['DISABLE', 'ENABLE'].map((name, value) => define(`TEGRA_PIN_${name}`, value)),
      ...PULLS.map((name, value) => define(`TEGRA_PIN_PULL_${name.toUpperCase()}`, value)),
      ...[8, 4, 2, 1].map((divisor, value) => define(`TEGRA_PIN_LP_DRIVE_DIV_${divisor}`, value)),
    ].join('');
  }
  const chip = /\/(tegra(?:194|234))-gpio\.h$/.exec(path)?.[1];
  if (!chip) return undefined;
  const prefix = chip.toUpperCase();
  return (
    gpioMacro(`${prefix}_MAIN_GPIO`, portsOf(`nvidia,${chip}-gpio`)) +
    gpioMacro(`${prefix}_AON_GPIO`, portsOf(`nvidia,${chip}-gpio-aon`)) +
    // The lines of Orin's safety island, which Linux never has.
    gpioMacro(`${prefix}_FSI_GPIO`, ['S', 'T', 'U', 'V', 'W'])
  );
}
