import { boot, findNode, type Board, type BootOptions } from '@sdk/board';
import { DeviceError, type Device } from '@sdk/core';
import type { DeviceTree } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { formatFinding } from '@sdk/report';
import { demoBoardPath } from '../boards.js';
import { Failure } from '../errors.js';
import type { Output } from '../output.js';

export const SECOND_US = 1_000_000;

/** A narrated demonstration that checks what it says. */
export interface Scenario {
  readonly name: string;
  readonly summary: string;
  /** Throws a Failure at the first thing that is not as it should be. */
  run(story: Story): void | Promise<void>;
}

/** How to run a scenario. */
export interface StoryOptions {
  /** Go on serving once the checks are done. */
  readonly serve?: boolean;
  /** Gives the tree of a demo board. Tests give a broken one, to see the checks fail. */
  readonly load?: (board: string) => DeviceTree;
}

/** Narrates a scenario. `act` says what is about to be done; whatever is said to have happened goes through `check`. */
export class Story {
  constructor(
    readonly out: Output,
    readonly options: StoryOptions = {},
  ) {}

  boot(name: string, options?: BootOptions): Board {
    return boot(this.options.load?.(name) ?? loadTree(demoBoardPath(name)), options);
  }

  act(what: string): void {
    this.out.line();
    this.out.line(what);
  }

  check(holds: boolean, claim: string): asserts holds {
    if (!holds) throw new Failure(`it does not hold that ${claim}`);
    this.out.line(`  ✓ ${claim}`, this.out.style.green);
  }

  need<T>(value: T | undefined, what: string): T {
    if (value === undefined) throw new Failure(`there is no ${what}`);
    return value;
  }

  device({ tree, kernel }: Board, name: string): Device {
    const { node } = findNode(tree, name);
    return this.need(node && kernel.topology.ownerOf(node), `device ${name}`);
  }

  /** Prints the board's findings, and checks that they are just these. */
  checkFindings(board: Board, ids: readonly string[], claim: string): void {
    const { findings } = board.report();
    for (const finding of findings) this.out.formatted(formatFinding(finding, this.out), '    ');
    this.check(findings.map(({ id }) => id).join() === ids.join(), claim);
  }
}

/** Bytes that do not repeat, so that a block in the wrong place shows. */
export const sampleData = (length: number): Uint8Array =>
  Uint8Array.from({ length }, (_, index) => Math.imul(index + 1, index ^ 0x9e3779b1) >>> 13);

export const sameBytes = (one: Uint8Array, other: Uint8Array): boolean => Buffer.compare(one, other) === 0;

/** Undefined if `action` succeeds. */
export function errnoOf(action: () => unknown): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (DeviceError.is(error)) return error.errno;
    throw error;
  }
}
