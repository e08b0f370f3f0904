import type { LinuxReport } from '@sdk/board';
import { counted, nameIn, plain, table, type Style } from './style.js';

type Disagreement = LinuxReport['disagreements'][number];

const MOST_LISTED = 12;
const LAST_LINES = 12;
const ENDS = {
  panic: 'the kernel panicked',
  'bus-error': 'the kernel stopped at a bus error',
  'time-limit': 'the kernel hung, or did not finish within the time limit',
  'power-off': 'the kernel switched the board off',
};

/** Why a real kernel keeps a verdict from being clean, or undefined if it does not. */
export function linuxObjection(linux: LinuxReport | undefined): string | undefined {
  if (!linux) return undefined;
  if (linux.end !== 'done') return ENDS[linux.end];
  const count = linux.disagreements.length;
  return count > 0 ? `the kernel differs on ${counted(count, 'device')}` : undefined;
}

/** What it bound and found, or how it ended, in one sentence. */
export function linuxSummary({ end, reason, devices, usb, pci }: LinuxReport): string {
  if (end !== 'done')
    return plain(`No verdict: ${ENDS[end]}${reason ? ` (${reason.replace(/^bus error: /, '')})` : ''}.`);
  const tally = (['up', 'deferred', 'failed', 'unbound'] as const).flatMap((status) => {
    const count = devices.filter((device) => device.status === status).length;
    return count > 0 ? `${count} ${status}` : [];
  });
  return `Devices: ${tally.join(', ')}. It found ${counted(usb.length, 'USB device')} and ${counted(pci.length, 'PCI function')}.`;
}

/** The likely cause, or the kernel's own last word on the device. */
export function hintFor({ path, linux: status }: Disagreement, { log }: LinuxReport): string | undefined {
  if (status === 'unbound') return 'this kernel lacks the driver, or has it as a module that --initrd did not load';
  if (status !== 'deferred' && !status.startsWith('failed')) return undefined;
  const [base, address] = nameIn(path).split('@');
  const name = ` ${address === undefined ? base : `${address}.${base}`}: `;
  const said = log.filter((line) => line.includes(name) && !line.includes(': probe with driver ')).at(-1);
  return said && plain(said.slice(said.indexOf(name) + name.length));
}

/** A missing driver comes first, since the rest often waits for it. */
export const byCause = ({ disagreements }: LinuxReport): Disagreement[] =>
  disagreements.toSorted((one, other) => Number(one.linux === 'deferred') - Number(other.linux === 'deferred'));

export function linuxLines(linux: LinuxReport, style: Style): string[] {
  const { end, disagreements, log, changes } = linux;
  const shown = byCause(linux)
    .filter(({ path }) => path !== '/')
    .slice(0, MOST_LISTED);
  const rows = table(shown.map(({ path, ours, linux }) => [nameIn(path), `ours: ${ours}`, `Linux: ${linux}`]));
  const differences = shown.flatMap((each, index) => {
    const hint = hintFor(each, linux);
    return [style.red(rows[index] ?? ''), ...(hint ? [style.dim(`  ${hint}`)] : [])];
  });
  const rest = disagreements.length - MOST_LISTED;
  const agreement =
    end === 'done'
      ? 'It agrees with our drivers on every modelled device, and on what is enumerated.'
      : 'Our drivers stop at the same device.';
  return [
    linuxSummary(linux),
    ...(linux.gadgets ?? []).map(({ port }) => `A simulated host enumerated its gadget on ${port}.`),
    ...(disagreements.length === 0 ? [agreement] : differences),
    ...(rest > 0 ? [`and ${rest} more`] : []),
    ...(end === 'done' ? [] : log.slice(-LAST_LINES).map((line) => style.dim(`| ${plain(line)}`))),
    'Its tree was changed:',
    ...changes.map((change) => style.dim(`- ${plain(change)}`)),
  ];
}
