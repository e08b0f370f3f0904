import { expect, it } from 'vitest';
import { modelledChips } from '../packages/board/src/index.js';
import { findingCatalogue } from '../packages/report/src/index.js';

/** Angle brackets and asterisks in an explanation are text, not markup. */
const escaped = (text) => text.replace(/[<*_[]/g, '\\$&');

it('docs/findings.md says what `bringup explain` says', async () => {
  const sections = Object.entries(findingCatalogue)
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([id, { summary, explanation }]) => `## ${id}\n\n**${escaped(summary)}.** ${escaped(explanation)}\n`);
  const intro = `# Findings

\`bringup explain ID\` prints the same text, and \`bringup check --disable ID\` switches a finding off. IDs are stable.
[Checking your board](checking-your-board.md#read-the-verdict) explains the severities. This page is written by
\`npm run snapshots\` from the texts beside each rule and driver.
`;
  await expect([intro, ...sections].join('\n')).toMatchFileSnapshot('../docs/findings.md');
});

it('docs/chips.md lists what `bringup chips` lists', async () => {
  const rows = modelledChips().map(
    ({ name, compatible, drivers }) =>
      `| ${name} | ${compatible.map((each) => `\`${each}\``).join(', ')} | ${drivers.join(', ')} |`,
  );
  const page = `# Supported chips

The root node's \`compatible\` chooses the chip. These drivers then run, and the addresses, interrupts, clocks, resets and
power domains of their nodes are checked against the chip's. Each package's README says what its model leaves out.

| Chip | Root compatible | Drivers |
| --- | --- | --- |
${rows.join('\n')}

On every chip, listed or not, the GIC, fixed clocks, and fixed and GPIO regulators have drivers too. Any other node is
[assumed](architecture.md#assumed-devices): it is not simulated, but its suppliers, lists, overrides, spelling, GPIO lines
and pins are checked. To model another chip, see [CONTRIBUTING.md](../CONTRIBUTING.md#adding-a-soc).

This page is written by \`npm run snapshots\`; \`bringup chips --json\` also lists each chip's blocks.
`;
  await expect(page).toMatchFileSnapshot('../docs/chips.md');
});
