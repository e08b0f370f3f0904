import type { DeviceReport, DmesgReport, FindingReport } from '@sdk/board';
import { leftOutLines, type Comparison } from '../comparison.js';
import { pciTree, pwmTree, roleCells, usbTree } from './buses.js';
import { coveredBy, uncheckedLines, type AnyBootReport } from './coverage.js';
import { dmesgLines } from './dmesg.js';
import { formatFinding } from './finding.js';
import { linuxLines, linuxObjection } from './linux.js';
import { counted, fewOf, nameIn, plain, styleFor, table, type Style, type TextOptions } from './style.js';
import { failureOf } from './why.js';

const MOST_PER_DRIVER = 3;
const MOST_DOWN = 8;

/** A boot on one screen: what came up, what did not, the buses, and then the findings. */
export function formatBootReport(
  report: AnyBootReport & { readonly against?: Comparison },
  options: TextOptions = {},
): string {
  const style = styleFor(options);
  const { model, soc } = report.board;
  const chip = soc ?? 'chip not modelled: only what the tree itself shows is checked';
  const section = (title: string, lines: readonly string[]) =>
    lines.length > 0 ? [style.bold(title), ...lines.map((line) => `  ${line}`)].join('\n') : [];

  // After errors it would only push them off the screen.
  const hasErrors = report.findings.some(({ severity }) => severity === 'error');
  const objection = linuxObjection(report.linux);
  const coverage = hasErrors || objection ? [] : [coveredBy(report), ...uncheckedLines(report.unchecked ?? [])];

  // All that follows may be about a tree that was never booted.
  const first = report.findings.filter(({ id }) => id === 'log-other-tree');
  const blocks = [
    first.map((finding) => formatFinding(finding, options)),
    `${style.bold(plain(model ?? 'Unnamed board'))} ${style.dim(`(${chip})`)}`,
    section('Up', upLines(report.devices)),
    section('Down', downLines(report.devices).map(style.red)),
    section('USB', usbTree(report.usb)),
    section('Dual-role ports', table((report.usbRoles ?? []).map(roleCells))),
    section('PCIe', pciTree(report.pci)),
    section('PWM', pwmTree(report.pwm)),
    tally(report.devices),
    section('Linux', report.linux ? linuxLines(report.linux, style) : []),
    section("The board's log", report.dmesg ? dmesgLines(report.dmesg) : []),
    report.findings
      .filter((finding) => !first.includes(finding))
      .map((finding) => (isBrief(finding) ? briefly(finding, style) : formatFinding(finding, options))),
    [verdict(report.findings, report.against, objection, style), ...leftOutLines([report.against]), ...coverage].join(
      '\n',
    ),
  ];
  return `${blocks.flat().join('\n\n')}\n`;
}

/** What a real board's log shows with no tree. */
export function formatLogVerdict(
  { findings, dmesg }: { readonly findings: readonly FindingReport[]; readonly dmesg: DmesgReport },
  options: TextOptions = {},
): string {
  const blocks = [
    dmesgLines(dmesg).join('\n  '),
    ...findings.map((finding) => formatFinding(finding, options)),
    `${verdict(findings, undefined, undefined, styleFor(options))}\nNot checked: the tree, most of whose mistakes a log does not show (bringup boot TREE --dmesg FILE).`,
  ];
  return `${blocks.join('\n\n')}\n`;
}

const isBrief = ({ severity, log }: FindingReport) => severity === 'note' && log?.verdict !== 'contradicted';

/** A note must not push the errors off the screen. `check` prints it in full. */
function briefly({ id, message, location, node, log }: FindingReport, style: Style): string {
  const place = log?.lines[0] ?? location;
  const where = place ? `${place.file}:${place.line}` : node;
  return `${style.cyan(`note[${id}]`)}: ${plain(message)}\n  ${style.dim(`at ${plain(where)}`)}`;
}

function upLines(devices: readonly DeviceReport[]): string[] {
  const byDriver = new Map<string, string[]>();
  for (const { status, driver = '', path } of devices) {
    if (status === 'up') byDriver.set(driver, [...(byDriver.get(driver) ?? []), nameIn(path)]);
  }
  return table([...byDriver].map(([driver, names]) => [driver, fewOf(names, MOST_PER_DRIVER)]));
}

/** Simulated devices come first, since they are the ones that the user is bringing up. */
function downLines(devices: readonly DeviceReport[]): string[] {
  const down = devices.filter(({ status }) => status === 'failed' || status === 'deferred');
  const rank = ({ status, driver }: DeviceReport) => (status === 'failed' ? 0 : driver ? 1 : 2);
  const rows = down
    .toSorted((one, other) => rank(one) - rank(other))
    .slice(0, MOST_DOWN)
    .map(({ path, errno, waitingFor }) => [
      nameIn(path),
      errno ? failureOf(errno) : `waits for ${waitingFor ? nameIn(waitingFor) : 'ever'}`,
    ]);
  return [...table(rows), ...(down.length > MOST_DOWN ? [`and ${down.length - MOST_DOWN} more`] : [])];
}

function tally(devices: readonly DeviceReport[]): string {
  const parts = (['up', 'assumed', 'deferred', 'failed', 'disabled'] as const).flatMap((status) => {
    const count = devices.filter((device) => device.status === status).length;
    return count > 0 ? `${count} ${status}${status === 'assumed' ? ' (not simulated)' : ''}` : [];
  });
  return `Devices: ${parts.join(', ') || 'none'}`;
}

function verdict(
  findings: readonly FindingReport[],
  against: Comparison | undefined,
  objection: string | undefined,
  style: Style,
): string {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  if (objection) {
    const ours = errors > 0 ? `${counted(errors, 'error')}, and` : 'Our drivers find nothing fatal, but';
    return style.bold(style.red(`${ours} ${objection}.`));
  }
  // With errors left out, the board is not clean.
  const hidesErrors = (against?.leftOut.error ?? 0) > 0;
  const noun = hidesErrors ? 'new error' : 'error';
  const text = `${errors > 0 ? counted(errors, noun) : `No ${noun}s`}${warnings > 0 ? `, ${counted(warnings, 'warning')}` : ''}.`;
  return style.bold(
    errors > 0 ? style.red(text) : warnings > 0 || hidesErrors ? style.yellow(text) : style.green(text),
  );
}
