import { compile } from '@sdk/dt';
import { expect, it } from 'vitest';
import { halfPairFinding } from './half-pair.js';

const OFF = 'status = "disabled";';

it.each([
  ['', '', undefined, undefined],
  [OFF, OFF, undefined, undefined],
  ['', OFF, undefined, 'note ohci'],
  ['', OFF, { role: 'host' }, 'warning ohci'],
  ['hub@1 { reg = <1>; };', OFF, { role: 'host' }, undefined],
  [OFF, '', undefined, 'warning ehci'],
])('judges an EHCI {%s} with an OHCI {%s}, wired as %j', (ehci, ohci, wired, expected) => {
  const tree = compile(`/dts-v1/; / { ehci { ${ehci} }; ohci { ${ohci} }; };`, { file: 'pair.dts' });
  const carrier = { nodeOf: ({ name }) => tree.find(`/${name}`), usbPortOf: () => wired };
  const finding = halfPairFinding(carrier, { name: 'ehci' }, { name: 'ohci' });
  expect(finding && `${finding.severity} ${finding.at.node.name}`).toBe(expected);
});
