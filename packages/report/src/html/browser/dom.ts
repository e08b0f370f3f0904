// The little of the DOM that the page's script uses. TypeScript's own library would make `window`, `name` and `event`
// valid in every package, since all are checked as one program.

export interface PageEvent {
  readonly key?: string;
  readonly target: PageElement;
  preventDefault(): void;
}

interface Container {
  querySelector(selector: string): PageElement | null;
  querySelectorAll(selector: string): Iterable<PageElement>;
  addEventListener(type: string, listener: (event: PageEvent) => void): void;
}

export interface PageElement extends Container {
  id: string;
  className: string;
  hidden: boolean;
  textContent: string;
  /** Of an input. */
  value: string;
  readonly dataset: Record<string, string | undefined>;
  readonly classList: { toggle(name: string, isOn: boolean): void };
  readonly parentElement: PageElement | null;
  readonly nextElementSibling: PageElement | null;
  readonly previousElementSibling: PageElement | null;
  closest(selector: string): PageElement | null;
  setAttribute(name: string, value: string): void;
  replaceChildren(...children: PageElement[]): void;
  focus(options?: { preventScroll: boolean }): void;
  click(): void;
}

export interface PageWindow {
  readonly document: Container & {
    readonly documentElement: PageElement;
    createElement(tag: string): PageElement;
    getElementById(id: string): PageElement | null;
  };
  readonly location: { hash: string };
  matchMedia(query: string): { readonly matches: boolean };
  addEventListener(type: string, listener: () => void): void;
}
