import type { Inspection } from '@sdk/board';
import { nameIn } from '../text/style.js';
import { markup, type Content } from './markup.js';

export const findingId = (index: number): string => `finding-${index + 1}`;

/** Links to the devices' panels. An ID is a number, so that no text from the tree is ever part of a URL. */
export class Links {
  private readonly ids: ReadonlyMap<string, string>;

  constructor({ devices }: Inspection) {
    this.ids = new Map(devices.map(({ path }, index) => [path, `device-${index + 1}`]));
  }

  /** Of the device that the node is, or is a part of. */
  idOf(path: string | undefined): string | undefined {
    for (let at = path; at; at = at.slice(0, Math.max(0, at.lastIndexOf('/')))) {
      if (this.ids.has(at)) return this.ids.get(at);
    }
    return undefined;
  }

  to(path: string | undefined, text: Content = nameIn(path ?? '')): Content {
    const id = this.idOf(path);
    return id ? markup`<a href="#${id}">${text}</a>` : text;
  }
}
