import type { PageElement, PageWindow } from './dom.js';

/** Searches whatever has a `data-title`, and outlines the boxes that match. Runs in the page: see script.ts. */
export function startSearch({ document }: PageWindow): void {
  const MOST_SHOWN = 40;
  const [tools, input, results, count, matches] = ['tools', 'search', 'results', 'count', 'matches'].map((id) =>
    document.getElementById(id),
  );
  if (!tools || !input || !results || !count || !matches) return;
  tools.hidden = false;

  const textOf = (element: PageElement) => {
    const cells = [...element.querySelectorAll('h3, dd, td, li, figcaption, pre, .fix')];
    return cells.length > 0 ? cells.map(({ textContent }) => textContent).join(' · ') : element.textContent;
  };
  const entryOf = (element: PageElement, position: number) => {
    const { title = '', kind = '' } = element.dataset;
    const text = textOf(element);
    element.id ||= `entry-${position}`;
    return { id: element.id, kind, title, text, lowerTitle: title.toLowerCase(), lowerText: text.toLowerCase() };
  };
  // Built at the first search, so that the page opens without it.
  let index: ReturnType<typeof entryOf>[] | undefined;

  const elementWith = (tag: string, className: string, text: string) =>
    Object.assign(document.createElement(tag), { className, textContent: text });

  const search = () => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const hasAll = (text: string) => words.length > 0 && words.every((word) => text.includes(word));
    index ??= [...document.querySelectorAll('[data-title]')].map(entryOf);
    const byTitle = index.filter(({ lowerTitle }) => hasAll(lowerTitle));
    const byText = index.filter(
      ({ lowerTitle, lowerText }) => !hasAll(lowerTitle) && hasAll(`${lowerTitle} ${lowerText}`),
    );
    const found = [...byTitle, ...byText];

    const links = found.slice(0, MOST_SHOWN).map(({ id, kind, title, text, lowerText }, position) => {
      const link = document.createElement('a');
      const at = Math.max(0, lowerText.indexOf(words[0] ?? '') - 24);
      const context = position < byTitle.length ? '' : `…${text.slice(at, at + 90)}…`;
      link.setAttribute('href', `#${id}`);
      link.replaceChildren(
        elementWith('span', `badge ${kind}`, kind),
        elementWith('span', '', title),
        elementWith('small', 'muted', context),
      );
      link.addEventListener('click', () => reveal(document.getElementById(id), words));
      return link;
    });
    matches.replaceChildren(...links);
    const limit = found.length > MOST_SHOWN ? `; the first ${MOST_SHOWN} are shown` : '';
    count.textContent = `${found.length} ${found.length === 1 ? 'match' : 'matches'}${limit}`;
    results.hidden = words.length === 0;
    for (const part of document.querySelectorAll('.part'))
      part.classList.toggle('match', hasAll(part.textContent.toLowerCase()));
  };

  const reveal = (target: PageElement | null, words: readonly string[]) => {
    results.hidden = true;
    target?.closest('details')?.setAttribute('open', '');
    for (const row of target?.querySelectorAll('tbody tr') ?? []) {
      const text = row.textContent.toLowerCase();
      row.classList.toggle(
        'match',
        words.every((word) => text.includes(word)),
      );
    }
  };

  input.addEventListener('input', search);
  input.addEventListener('click', search);
  document.addEventListener('click', ({ target }) => {
    if (!target.closest('[role=search]')) results.hidden = true;
  });
  document.addEventListener('keydown', (event) => {
    const { key, target } = event;
    const isInList = target.parentElement === matches;
    if (key === '/' && target !== input) input.focus();
    else if (target !== input && !isInList) return;
    else if (key === 'ArrowDown' && results.hidden) search();
    else if (key === 'ArrowDown') (isInList ? target.nextElementSibling : matches.querySelector('a'))?.focus();
    else if (key === 'ArrowUp' && isInList) (target.previousElementSibling ?? input).focus();
    else if (key === 'Enter' && !isInList) matches.querySelector('a')?.click();
    else if (key === 'Escape') {
      input.value = '';
      search();
      input.focus();
    } else return;
    event.preventDefault();
  });
}
