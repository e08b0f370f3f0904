import { compile } from '@sdk/dt';
import { expect, it } from 'vitest';
import { halfPairFinding } from './half-pair.js';

const OFF = 'status = "disabled";';

it.each([
  ['', '', undefined],
  [OFF, OFF, undefined],
  ['', OFF, 'note ohci'],
  ['hub@1 { reg = <1>; };', OFF, undefined],
  [OFF, '', 'warning ehci'],
])('judges an EHCI {%s} with an OHCI {%s}', (ehci, ohci, expected) => {
  const tree = compile(`/dts-v1/; / { ehci { ${ehci} }; ohci { ${ohci} }; };`, { file: 'pair.dts' });
  const carrier = { nodeOf: ({ name }) => tree.find(`/${name}`) };
  const finding = halfPairFinding(carrier, { name: 'ehci' }, { name: 'ohci' });
  expect(finding && `${finding.severity} ${finding.at.node.name}`).toBe(expected);
});
