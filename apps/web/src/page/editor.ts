import type { Place, Source } from '../messages.js';
import { byId, element, save } from './dom.js';

const MOST_PLACES = 20;

/** The source of one file at a time, with line numbers, and a button for each line that a finding names. */
export class Editor {
  private readonly area = byId<HTMLTextAreaElement>('source');
  private readonly chooser = byId<HTMLSelectElement>('source-file');
  private readonly numbers = byId('numbers');
  private sources: Source[] = [];
  private lineCount = 0;

  /** `onEdit` returns the path that the text is kept under, which for a blob is a new one. */
  constructor(private readonly onEdit: (source: Source) => string) {
    this.chooser.onchange = () => this.open();
    this.area.oninput = () => this.edited();
    this.area.onscroll = () => (this.numbers.scrollTop = this.area.scrollTop);
    byId('save-source').onclick = () => {
      const source = this.sources[this.chooser.selectedIndex];
      if (source) save(source.isDecompiled ? `${source.path}.dts` : source.path, source.text);
    };
  }

  /** Stays on the file that is open, if that is among them. */
  show(sources: readonly Source[], places: readonly Place[]): void {
    this.sources = [...sources];
    this.listFiles(this.sources.find(({ path }) => path === this.chooser.value)?.path);
    this.open();
    const buttons = places
      .filter(({ file }) => sources.some(({ path, isDecompiled }) => path === file && !isDecompiled))
      .slice(0, MOST_PLACES)
      .map((place) => element('button', { onclick: () => this.goTo(place) }, `${place.file}:${place.line}`));
    byId('places').replaceChildren(...(buttons.length > 0 ? ['Go to', ...buttons] : []));
  }

  private listFiles(chosen: string | undefined): void {
    const options = this.sources.map(({ path, isDecompiled }) =>
      element('option', { value: path, selected: path === chosen }, isDecompiled ? `${path} (decompiled)` : path),
    );
    this.chooser.replaceChildren(...options);
  }

  private open(): void {
    const source = this.sources[this.chooser.selectedIndex];
    for (const each of [this.area, this.chooser, byId<HTMLButtonElement>('save-source')]) each.disabled = !source;
    // Setting the same text again would lose the cursor and the undo history.
    if (this.area.value === (source?.text ?? '')) return;
    this.area.value = source?.text ?? '';
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    this.numberLines();
  }

  private edited(): void {
    const index = this.chooser.selectedIndex;
    const [source, text] = [this.sources[index]!, this.area.value];
    const path = this.onEdit({ ...source, text });
    this.sources[index] = { path, text, isDecompiled: false };
    if (source.isDecompiled) this.listFiles(path);
    this.numberLines();
  }

  private numberLines(): void {
    const count = this.area.value.split('\n').length;
    if (count === this.lineCount) return;
    this.lineCount = count;
    this.numbers.textContent = Array.from({ length: count }, (_, index) => index + 1).join('\n');
  }

  private goTo({ file, line }: Place): void {
    this.chooser.value = file;
    this.open();
    const lines = this.area.value.split('\n');
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    this.area.focus();
    this.area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.area.scrollTo(0, line * parseFloat(getComputedStyle(this.area).lineHeight) - this.area.clientHeight / 2);
  }
}
