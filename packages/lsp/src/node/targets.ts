import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Project, ProjectBoard } from '@sdk/project';
import { findProject, loadProject } from '@sdk/project/node';
import { problemsOfError, type Problem } from './problems.js';
import type { Sources } from './sources.js';

/** A board to check. Only one that a project lists has a `location`. */
export interface Target extends Omit<ProjectBoard, 'location'>, Partial<Pick<ProjectBoard, 'location'>> {
  readonly disable: readonly string[];
}

/** The `bringup.yaml` that governs a file. */
export interface ProjectState {
  readonly file: string;
  readonly source?: string;
  /** Undefined if it is unusable. */
  readonly project?: Project;
  readonly problems: readonly Problem[];
}

/** Finds and reads project files. */
export class Projects {
  private readonly known = new Map<string, ProjectState>();

  constructor(
    private readonly sources: Sources,
    private readonly findingIds: ReadonlySet<string>,
  ) {}

  /** Patterns are matched again after this. */
  forget(): void {
    this.known.clear();
  }

  of(path: string): ProjectState | undefined {
    const found = findProject(dirname(path));
    if (found === undefined) return undefined;
    const file = this.sources.fileOf(found);
    let source: string | undefined;
    try {
      source = this.sources.readText(found, 'project file');
      if (this.known.get(file)?.source !== source) {
        const project = loadProject(found, source);
        const problems = project.disable
          .filter(({ id }) => !this.findingIds.has(id))
          .map(({ id, location }): Problem => ({
            severity: 'error',
            message: `no finding has the ID ${id}`,
            place: location,
          }));
        this.known.set(file, { file, source, project, problems });
      }
    } catch (error) {
      this.known.set(file, { file, source, problems: problemsOfError(error) });
    }
    return this.known.get(file);
  }
}

const disabledBy = (project?: Project) => project?.disable.map(({ id }) => id) ?? [];

export const listedIn = (project?: Project): Target[] =>
  project?.boards.map((board) => ({ ...board, disable: disabledBy(project) })) ?? [];

export const unlisted = (tree: string, project?: Project): Target => ({
  tree,
  name: tree,
  settings: project?.settings ?? {},
  disable: disabledBy(project),
});

/** In a kernel tree, a `.dtsi` is in the folder of its boards. */
export function boardsBeside(path: string, project?: Project): Target[] {
  const folder = dirname(path);
  try {
    const names = readdirSync(folder).filter((name) => name.endsWith('.dts'));
    return names.sort().map((name) => unlisted(join(folder, name), project));
  } catch {
    return [];
  }
}
