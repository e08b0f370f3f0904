import { boot, BootTrace } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import { DtError, type DeviceTree, type DtNode, type DtProperty } from '@sdk/dt';

/** The entries of a property as source. References stay references, since phandle numbers change with any edit. */
function entriesOf(property: DtProperty): string[] {
  const { node, name, bytes } = property;
  if (/^(?:[ -~]+\0)+$/.test(Buffer.from(bytes).toString('latin1')))
    return node.strings(name).map((text) => JSON.stringify(text));
  if (bytes.length % 4 !== 0) return [...bytes].map((byte) => `/bits/ 8 <${byte}>`);
  return (node.cells(name) ?? []).map((value, index) => {
    const location = property.locationAt(index * 4);
    const isReference = location && node.tree.sourceLine(location)?.[location.column - 1] === '&';
    const target = isReference && node.tree.byPhandle(value);
    return target ? `<&{${target.path}}>` : `<${value}>`;
  });
}

/** Source to append to a board, which deletes, empties, shortens, lengthens or retypes one property of these nodes. */
export const malformingEdits = (nodes: readonly DtNode[]): string[] =>
  nodes.flatMap((node) =>
    node.properties.flatMap((property) => {
      const { name } = property;
      if (name === 'phandle') return [];
      const entries = entriesOf(property);
      const values = [
        [],
        entries.slice(0, 1),
        entries.slice(1),
        entries.slice(0, -1),
        [...entries, entries.at(-1) ?? '<1>'],
        [...entries, ...entries],
        entries.map((entry) => (entry.startsWith('<&') ? entry : '<9999>')),
        entries.map((entry) => (entry.startsWith('<&') ? `<&{${node.path}}>` : '<0>')),
        ['"text"'],
        ['""'],
        ['[01]'],
      ];
      const bodies = values.map((value) => (value.length > 0 ? `${name} = ${value.join(', ')};` : `${name};`));
      return [...new Set([`/delete-property/ ${name};`, ...bodies])].map((body) => `&{${node.path}} { ${body} };`);
    }),
  );

const GARBLED = /undefined|\bNaN\b|(?<![\w-])null(?![\w-])|\[object/;

function garbledIn(value: unknown, key = ''): string[] {
  if (typeof value === 'string' || typeof value === 'number')
    return GARBLED.test(`${value}`) ? [`${key}: ${value}`] : [];
  return Object.entries(value ?? {}).flatMap(([name, inner]) => garbledIn(inner, Array.isArray(value) ? key : name));
}

/** Each text about a board that shows a missing value, and the refusal of its own starting wiring file, if any. */
export function faultyOutputOf(tree: DeviceTree, options = {}): string[] {
  const trace = new BootTrace();
  const board = boot(tree, { ...options, ...trace.hooks });
  const { report, devices, log, timeline, diagrams } = board.inspect(trace);
  // Each explanation makes the report anew, so a few stand for all that are down.
  const down = report.devices.filter(({ status }) => status === 'failed' || status === 'deferred');
  const explanations = [down[0], down.at(-1)].map((device) => device && board.explain(tree.find(device.path)));
  const template = startingWiring(tree, options);
  const faults = garbledIn({ report, devices, log, timeline, diagrams, explanations, template });
  try {
    const wired = boot(tree, { ...options, wiring: parseWiring(template) });
    return [...new Set([...faults, ...garbledIn(wired.report().findings)])];
  } catch (error) {
    if (!(error instanceof DtError)) throw error;
    return [...faults, `the starting wiring file is refused: ${error.message}`];
  }
}
