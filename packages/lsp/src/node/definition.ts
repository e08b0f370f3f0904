import { Range, type Location } from 'vscode-languageserver';
import type { Cursor } from './cursor.js';
import { rangeOf } from './problems.js';
import type { Workspace } from './workspace.js';

/** The file that an include brings in, or the line that gives a node its label. */
export async function definitionAt(workspace: Workspace, cursor: Cursor): Promise<Location | undefined> {
  const { sources } = workspace;
  const verdicts = workspace.through(cursor.file);
  const include = verdicts.flatMap(({ includes }) => includes).find(({ from }) => cursor.isOnLineOf(from));
  if (include) return { uri: sources.uriOf(include.file), range: Range.create(0, 0, 0, 0) };

  const booted = verdicts.find(({ hasBooted }) => hasBooted);
  const tree = booted ? (await workspace.boot(booted.target)).board.tree : workspace.lastTrees.get(cursor.file);
  const reference = tree && cursor.referenceIn(tree);
  if (!reference) return undefined;
  const { node, label } = reference;
  // A node can get a further label where it is opened again.
  const labelling = label === undefined ? undefined : new RegExp(`\\b${label}:`);
  const place = node.locations.find((each) => labelling?.test(tree.sourceLine(each) ?? '')) ?? node.locations[0];
  return place && { uri: sources.uriOf(sources.fileOf(place.file)), range: rangeOf(place) };
}
