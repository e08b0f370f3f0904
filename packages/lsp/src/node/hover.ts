import { basename } from 'node:path';
import { BootTrace, type Board, type Location } from '@sdk/board';
import { valueSource, type DtNode, type DtProperty } from '@sdk/dt';
import { formatExplanation, printable } from '@sdk/report';
import { MarkupKind, type Hover } from 'vscode-languageserver';
import type { Cursor } from './cursor.js';
import { fewNames } from './problems.js';
import type { Workspace } from './workspace.js';

const LONGEST_VALUE = 300;

const lineOf = ({ file, line }: Location) => `${basename(file)}:${line}`;

/** Whatever comes from a tree goes in a fence that nothing in it can close, so it stays text. */
function section(title: string, lines: readonly string[], language = 'text'): string[] {
  if (lines.length === 0) return [];
  const text = lines.map(printable).join('\n');
  const fence = (text.match(/`{3,}/g) ?? []).reduce(
    (longest, run) => (run.length < longest.length ? longest : `${run}\``),
    '```',
  );
  return [`${title && `**${title}**\n`}${fence}${language}\n${text}\n${fence}`];
}

function valueOf(property: DtProperty): string {
  const text = valueSource(property, ({ labels, path }) => `&${labels[0] ?? `{${path}}`}`);
  const source = `${property.name}${text && ` = ${text}`};`;
  const value = source.length > LONGEST_VALUE ? `${source.slice(0, LONGEST_VALUE)}…` : source;
  const [last, ...earlier] = property.locations.map(lineOf).reverse();
  if (last === undefined) return value;
  return `${value} // ${last}${earlier.length > 0 ? `, overrides ${earlier.join(', ')}` : ''}`;
}

function stateOf(board: Board, node: DtNode, disable: readonly string[]): string[] {
  const { chain, findings } = board.explain(node);
  const steps = chain.map(({ location, ...step }) => ({
    ...step,
    location: location && { ...location, file: basename(location.file) },
  }));
  const isOwn = chain[0]?.path === node.path;
  return [
    ...(isOwn ? [] : [`${node.path} is ${chain.length > 0 ? 'part of a device:' : 'not a device'}`]),
    ...formatExplanation({ chain: steps, findings: [] }).split('\n').filter(Boolean),
    ...findings
      .filter(({ id }) => !disable.includes(id))
      .map(({ severity, id, message }) => `${severity}[${id}]: ${message}`),
  ];
}

function suppliersOf(board: Board, node: DtNode): string[] {
  const devices = new Map(board.inspect(new BootTrace()).devices.map((device) => [device.path, device]));
  const owner = board.kernel.topology.ownerOf(node)?.node?.path ?? '';
  const uses = (devices.get(owner)?.suppliers ?? []).filter(({ property = '' }) =>
    `${owner}/${property}`.startsWith(`${node.path}/`),
  );
  const lines = uses.map(({ noun, provider, device = '', disabled }) => {
    const status = disabled ? 'disabled' : devices.get(device)?.status;
    return `${noun}: ${provider}${status ? ` (${status})` : ''}`;
  });
  return [...new Set(lines)];
}

function overviewOf(board: Board): string[] {
  const { devices, unchecked } = board.report();
  const counts = new Map<string, number>();
  for (const { status } of devices) counts.set(status, (counts.get(status) ?? 0) + 1);
  return [
    ...section('Devices', [[...counts].map(([status, count]) => `${count} ${status}`).join(', ')]),
    ...section(
      'Not checked',
      unchecked.map(({ message }) => message),
    ),
  ];
}

/** For a node: whether it came up and why, its suppliers, and its final properties. For a property: its final value. */
export async function hoverAt(workspace: Workspace, cursor: Cursor): Promise<Hover | undefined> {
  const verdicts = workspace.through(cursor.file).filter(({ hasBooted }) => hasBooted);
  const [target, ...others] = verdicts.map((verdict) => verdict.target);
  if (!target) return undefined;
  const { board } = await workspace.boot(target);
  const nodes = board.tree.nodes();
  const isHere = ({ locations }: DtNode | DtProperty) => locations.some((place) => cursor.isOn(place));

  const node = cursor.referenceIn(board.tree)?.node ?? nodes.find(isHere);
  const property = node ? undefined : nodes.flatMap(({ properties }) => properties).find(isHere);
  const sections: string[] = [];
  if (property) sections.push(...section('', [`// ${property.node.path}`, valueOf(property)], 'dts'));
  else if (!node) return undefined;
  else {
    const written = node.properties.filter(({ name, timesSet }) => name !== 'phandle' || timesSet > 0);
    sections.push(
      ...(node.parent ? section('', stateOf(board, node, target.disable)) : overviewOf(board)),
      ...section('Suppliers', suppliersOf(board, node)),
      ...section('Properties', written.map(valueOf), 'dts'),
    );
  }
  if (others.length > 0 || workspace.sources.fileOf(target.name) !== cursor.file) {
    const rest = others.length > 0 ? [`It may differ on ${fewNames(others.map(({ name }) => name))}`] : [];
    sections.push(...section('Board', [basename(target.name), ...rest]));
  }
  return { contents: { kind: MarkupKind.Markdown, value: sections.join('\n\n') } };
}
