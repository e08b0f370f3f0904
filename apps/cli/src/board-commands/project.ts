import { DtError } from '@sdk/dt';
import { projectJsonSchema, type BoardSettings, type Project } from '@sdk/project';
import { findProject, loadProject } from '@sdk/project/node';
import type { Catalogue } from '@sdk/report';
import { UsageError } from '../exit.js';
import { stdout } from '../output.js';
import type { BoardInput } from './board-input.js';
import { docFor } from './explain.js';

/** The nearest `bringup.yaml`, for a command that was given no tree. */
export function nearestProject(catalogue: Catalogue): Project {
  const file = findProject('.');
  if (file === undefined)
    throw new UsageError('name a tree, or list your boards in a bringup.yaml in this folder or above');
  const project = loadProject(file);
  if (project.boards.length === 0) throw new UsageError(`${file} lists no boards: name a tree, or add "boards"`);
  for (const { id, location } of project.disable) {
    try {
      docFor(id, catalogue);
    } catch (error) {
      throw new DtError([{ message: (error as UsageError).message, location }]);
    }
  }
  return project;
}

/** Flags add to a board's folders, macros and overlays, and replace its other settings. */
export function withFlags<Flags extends BoardInput>(settings: BoardSettings, flags: Flags): Flags {
  const { include = [], define = [], overlay = [] } = settings;
  return {
    ...settings,
    ...flags,
    include: [...(flags.include ?? []), ...include],
    define: [...define, ...(flags.define ?? [])],
    overlay: [...overlay, ...(flags.overlay ?? [])],
  };
}

export const printProjectSchema = () => stdout.write(`${JSON.stringify(projectJsonSchema(), null, 2)}\n`);
