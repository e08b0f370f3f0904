import type { Device } from '@sdk/core';
import { formatBootReport, formatExplanation, formatLog } from '@sdk/report';
import { describeTime } from '../../describe.js';
import { Failure, unknown, UsageError } from '../../errors.js';
import type { Command } from '../command.js';
import { reasonOf, STATUSES, statusOf, type Session } from '../session.js';
import { parseNumber, parseTime } from '../values.js';

const LOG_LINES = '20';
/** Keeps the clock's nanoseconds exact, and a mistyped unit from hanging the prompt. */
const LONGEST_WAIT_NS = 3600e9;

const completeDevice = ({ board }: Session, args: readonly string[]) =>
  args.length > 0
    ? []
    : [...board.kernel.devices].flatMap(({ node, name }) => (node ? [...node.labels, node.name] : name));

function unbind({ board }: Session, device: Device): void {
  if (device.status !== 'bound') throw new Failure(`${device.name} has no driver to remove: it is ${statusOf(device)}`);
  board.kernel.unbind(device);
}

function bind(session: Session, device: Device): void {
  if (device.status === 'bound') throw new Failure(`${device.name} is bound already; rebind probes it again`);
  session.board.kernel.bind(device);
  session.settle();
  expectStatus(device, 'up', 'assumed');
}

function expectStatus(device: Device, ...wanted: string[]): void {
  if (wanted.includes(statusOf(device))) return;
  const reason = reasonOf(device);
  throw new Failure(`${device.name} is ${statusOf(device)}, not ${wanted[0]}${reason && ` (${reason})`}`);
}

export const queryCommands: readonly Command[] = [
  {
    usage: 'devices [TEXT]',
    summary: 'list the enabled devices, or all whose row has this text',
    complete: (_, args) => (args.length > 0 ? [] : STATUSES),
    run({ board, out }, text?: string) {
      const rows = [...board.kernel.devices].map((device) => {
        const { node, name, driver } = device;
        const status = statusOf(device);
        return [
          node?.name ?? name,
          node?.labels[0] ?? '',
          status,
          status === 'up' ? (driver?.name ?? '') : reasonOf(device),
        ];
      });
      const shown = rows.filter((row) =>
        text ? row.join(' ').toLowerCase().includes(text.toLowerCase()) : row[2] !== 'disabled',
      );
      if (shown.length === 0) out.line('no such device');
      else out.table([['DEVICE', 'LABEL', 'STATUS', 'DRIVER, OR WHY NOT'], ...shown]);
    },
  },
  {
    usage: 'report',
    summary: 'what `bringup boot` would print, as things stand',
    run: ({ board, out }) => out.formatted(formatBootReport(board.report(), out)),
  },
  {
    usage: 'why NODE',
    summary: 'the chain of causes for one device',
    complete: completeDevice,
    run(session, name) {
      session.out.formatted(formatExplanation(session.board.explain(session.node(name)), session.out));
    },
  },
  {
    usage: 'log [COUNT]',
    summary: `the last lines of the drivers' log (${LOG_LINES} unless given)`,
    run({ board: { kernel }, out }, count = LOG_LINES) {
      const entries = kernel.log.slice(Math.max(0, kernel.log.length - parseNumber(count, 'a count')));
      out.formatted(formatLog(entries, out) || 'nothing is logged');
    },
  },
  {
    usage: 'expect NODE STATUS',
    summary: 'fail unless a device has this status, for scripts',
    details: [`STATUS is one of ${STATUSES.join(', ')}.`],
    complete: (session, args) => (args.length === 1 ? STATUSES : completeDevice(session, args)),
    run(session, name, status) {
      if (!STATUSES.some((each) => each === status)) throw unknown('status', status, STATUSES);
      expectStatus(session.device(name), status);
    },
  },
];

export const driverCommands: readonly Command[] = [
  {
    usage: 'unbind NODE',
    summary: 'remove a driver, after those that depend on it',
    complete: completeDevice,
    run: (session, name) => session.showingChanges(() => unbind(session, session.device(name))),
  },
  {
    usage: 'bind NODE',
    summary: 'probe an unbound or failed device, and what waits for it',
    complete: completeDevice,
    run: (session, name) => session.showingChanges(() => bind(session, session.device(name))),
  },
  {
    usage: 'rebind NODE',
    summary: 'unbind, then bind',
    complete: completeDevice,
    run(session, name) {
      const device = session.device(name);
      if (device.status === 'bound') session.showingChanges(() => unbind(session, device));
      session.showingChanges(() => bind(session, device));
    },
  },
  {
    usage: 'wait TIME',
    summary: 'let virtual time pass: 2s, 1.5ms, 40us',
    details: ['Time stands still between commands. Only plug, unplug, bind and rebind wait by themselves.'],
    run(session, time) {
      const ns = parseTime(time);
      if (ns > LONGEST_WAIT_NS)
        throw new UsageError(`${time} is too long; wait at most ${describeTime(LONGEST_WAIT_NS)} at a time`);
      session.showingChanges(() => session.board.kernel.run(ns / 1000));
      session.out.line(`the time is ${(session.board.sim.now() / 1e9).toFixed(6)} s`);
    },
  },
];
