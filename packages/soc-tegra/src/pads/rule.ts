import { listOf, type Finding, type Site } from '@sdk/core';
import type { SourceLocation } from '@sdk/dt';
import { declaredEnableOf, isPlainSwitch, isSameLine, locate, type Rule, type Run } from '@sdk/run';
import { isRepurposed, padsOf } from './model.js';
import { candidatesFor, describePad, editsFor, obstaclesTo, type Obstacle } from './obstacles.js';
import type { PadUse } from './uses.js';

/** Whether a regulator's switch is on although nothing drives its enable line. */
function restsOn({ at: { node }, through }: PadUse, { carrier }: Run): boolean {
  const enable = isPlainSwitch(node) ? declaredEnableOf(node) : undefined;
  if (!enable || !('id' in through) || enable.id !== through.id) return false;
  const level = carrier.padOf(enable.controller, enable.id).value;
  return level === undefined ? node.has('regulator-boot-on') : level !== enable.activeLow;
}

const outermost = (at: SourceLocation): SourceLocation => (at.includedFrom ? outermost(at.includedFrom) : at);

/** Whether a line may be the kit's own: it came with the include that brings the chip, or in a blob. */
function mayBeStock(site: Site): boolean {
  const [at, [start]] = [locate(site), site.node.tree.root.locations];
  return !at || (at.includedFrom !== undefined && isSameLine(outermost(at), start && outermost(start)));
}

/** Stock trees keep lines of a reference design that their own pin tables leave unconnected. */
function leftoverReason({ at, isCertain, need }: PadUse, { setting }: Obstacle): string | undefined {
  if (!mayBeStock(at)) return undefined;
  if (!isCertain) return 'its driver may do without';
  const isKey = need.reads && at.node.has('linux,code');
  return isKey && setting.at.node.parent?.name.includes('unused')
    ? 'the pad is listed as unused, so the board may have no such key'
    : undefined;
}

function* check(run: Run): Iterable<Finding> {
  const { settings, uses } = padsOf(run) ?? {};
  if (!settings || !uses) return;
  for (const use of uses) {
    const { pad, at, need, loss } = use;
    const own = settings.of(pad);
    const obstacles = obstaclesTo(need, pad, own);
    const [first, ...others] = obstacles;
    if (!first) continue;
    const isOnAnyway = restsOn(use, run);
    const doubt = isRepurposed(use, own)
      ? 'the pad is a GPIO output, so the slot may be reset in another way'
      : leftoverReason(use, first);
    const isInTable = first.setting.at.node.tree !== run.tree;
    const edits = listOf(editsFor(obstacles).map(({ edit }) => edit));
    const elsewhere = others.filter(({ setting }) => setting.at.node !== first.setting.at.node && locate(setting.at));
    yield {
      id: 'pad-blocks-signal',
      severity: doubt ? 'note' : use.isCertain && !isOnAnyway ? 'error' : 'warning',
      message: `${describePad(pad, obstacles)}, so ${loss}${isOnAnyway ? ', and is on only through a pull resistor' : ''}${doubt ? ` (but ${doubt})` : ''}`,
      at: first.setting.at,
      related: [
        { at, message: `${at.node.name} needs the pad here` },
        ...elsewhere.map(({ setting, state }) => ({ at: setting.at, message: `it ${state} here` })),
      ],
      affects: [at.node],
      fix: `${edits} for ${pad.name}${isInTable ? ', and flash the bootloader again' : ''}`,
      candidates: candidatesFor(pad, obstacles),
    };
  }
}

export const blockedPads: Rule = {
  check,
  findings: {
    'pad-blocks-signal': {
      summary:
        'A pad is tristated, has its input off or is muxed elsewhere, and does not carry a signal that the tree uses',
      explanation:
        "Every probe succeeds and Linux logs nothing, but the level never passes between the chip and the board. The setting comes from the bootloader's pin table (--pinmux), or from a pin state in the tree. `bringup pins` shows what a pad is set to. Checked on Tegra210, Tegra194 and Tegra234.",
      merging: { breaksAffected: true },
    },
  },
};
