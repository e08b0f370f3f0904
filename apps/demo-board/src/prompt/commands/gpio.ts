import { listOf } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { decodeGpio, findGpioLine, labelledLinesOf, type GpioLine } from '@sdk/gpio';
import type { Pin } from '@sdk/sim';
import { Failure, unknown, UsageError } from '../../errors.js';
import type { Command } from '../command.js';
import type { Session } from '../session.js';
import { choose, parseNumber } from '../values.js';

const DRIVES = { high: true, low: false, input: undefined };
const PULLS = { high: true, low: false, none: undefined };
const NAMING = "LINE is the chip's name for it (PG.00), one from gpio-line-names, or CONTROLLER:NUMBER.";

interface Line {
  readonly controller: DtNode;
  readonly id: number;
}

function namedLines(session: Session): (Line & { readonly name: string })[] {
  const controllers = session.board.tree.nodes().filter((node) => node.has('#gpio-cells'));
  return controllers.flatMap((controller) => {
    const names = session.chipMap.lineNamesOf(controller);
    return [
      ...[...names].map(([id, name]) => ({ controller, id, name })),
      ...labelledLinesOf(controller, [...names.keys()]).map(([name, id]) => ({ controller, id, name })),
    ];
  });
}

function lineNamed(session: Session, written: string): Line {
  const lines = namedLines(session);
  const [line, other] = lines.filter(({ name }) => name.toUpperCase() === written.toUpperCase());
  if (line && other) throw new UsageError(`several lines are called ${written}; write CONTROLLER:NUMBER`);
  if (line) return line;
  const [, node, number = ''] = /^(.+):(.+)$/.exec(written) ?? [];
  if (!node)
    throw unknown(
      'GPIO line',
      written,
      lines.map(({ name }) => name),
      'gpio lists those in use',
    );
  const controller = session.node(node);
  if (!controller.has('#gpio-cells')) throw new UsageError(`${node} is no GPIO controller`);
  const id = parseNumber(number, 'a line');
  const names = session.chipMap.lineNamesOf(controller);
  if (names.size > 0 && !names.has(id)) throw new UsageError(`${node} has no line ${id}`);
  return { controller, id };
}

const nameOf = (session: Session, { controller, id }: Line) =>
  session.chipMap.lineNamesOf(controller).get(id) ?? `${session.nameOf(controller)}:${id}`;

const padOf = (session: Session, { controller, id }: Line): Pin =>
  session.blockOf(controller)?.pin(id) ?? session.board.sim.nets.pin(`${controller.path}.${id}`);

const levelOf = ({ value }: Pin) => (value === undefined ? 'floating' : value ? 'high' : 'low');

const showLevel = (session: Session, line: Line) =>
  session.out.line(`${nameOf(session, line)} is ${levelOf(padOf(session, line))}`);

/** The controller's driver hands out lines only to devices, so one is made for the moment. */
function throughDriver({ board: { kernel } }: Session, { controller, id }: Line): GpioLine {
  if (kernel.topology.ownerOf(controller)?.status !== 'bound')
    throw new Failure(`${controller.name} has no driver bound`);
  const user = kernel.addDevice({ name: 'prompt' });
  try {
    const specifier = {
      provider: controller,
      args: [id, 0],
      property: 'gpio-controller',
      name: undefined,
      index: 0,
      cell: 0,
    };
    return findGpioLine(user, controller, specifier);
  } finally {
    for (const supplier of user.suppliers) supplier.consumers.delete(user);
    kernel.removeDevice(user);
  }
}

function listLines(session: Session): void {
  const { tree, kernel } = session.board;
  const enabled = tree.nodes().filter((node) => !kernel.topology.disabledAncestorOf(node));
  const rows = enabled.flatMap((node) =>
    kernel.topology.linksOf(node).flatMap(({ kind, provider, args, property }) => {
      const line = { controller: provider, id: decodeGpio(args).id };
      return kind === 'gpio'
        ? [[nameOf(session, line), levelOf(padOf(session, line)), `${node.name} (${property})`]]
        : [];
    }),
  );
  if (rows.length === 0) session.out.line('the tree uses no GPIO line');
  else session.out.table([['LINE', 'PAD', 'NAMED BY'], ...rows]);
}

const completeLine = (levels: object) => (session: Session, args: readonly string[]) =>
  [namedLines(session).map(({ name }) => name), Object.keys(levels)][args.length] ?? [];

export const gpioCommands: readonly Command[] = [
  {
    usage: 'gpio [LINE] [high|low|input]',
    summary: 'list the lines in use, show one, or drive it from the chip',
    details: [NAMING, "It goes through the controller's driver, behind the back of whoever holds the line."],
    complete: completeLine(DRIVES),
    run(session, name?: string, drive?: string) {
      if (name === undefined) return listLines(session);
      const line = lineNamed(session, name);
      if (drive === undefined) return showLevel(session, line);
      const level = choose('state', drive, DRIVES);
      const { ops, id, claims } = throughDriver(session, line);
      session.showingChanges(() => {
        if (level === undefined) ops.setInput(id);
        else ops.setOutput(id, level);
        showLevel(session, line);
        if (claims.length > 0)
          session.out.line(`it is held by ${listOf(claims.map(({ owner }) => owner))}, which is not told`);
      });
    },
  },
  {
    usage: 'pull LINE high|low|none',
    summary: 'pull a pad from the board, as a button does',
    details: [NAMING, "The chip's own output wins. The interrupt comes at the next wait."],
    complete: completeLine(PULLS),
    run(session, name, pull) {
      const line = lineNamed(session, name);
      const level = choose('pull', pull, PULLS);
      const pad = padOf(session, line);
      session.showingChanges(() => {
        pad.pull(level);
        showLevel(session, line);
      });
      if (level !== undefined && pad.value !== level)
        throw new Failure(`the chip drives ${name}, and wins over a pull`);
    },
  },
];
