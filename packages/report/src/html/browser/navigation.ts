import type { PageElement, PageWindow } from './dom.js';

/** Escape and the theme button. Links open the panels by themselves. Runs in the page: see script.ts. */
export function startNavigation(window: PageWindow): void {
  const { document, location } = window;
  let opener: PageElement | null = null;

  document.addEventListener('click', ({ target }) => {
    const link = target.closest('a');
    if (link && !link.closest('aside')) opener = link.closest('#results') ? document.getElementById('search') : link;
  });
  document.addEventListener('keydown', ({ key, target }) => {
    if (key === 'Escape' && !target.closest('[role=search]') && document.querySelector('aside:target')) {
      location.hash = 'closed';
    }
  });
  window.addEventListener('hashchange', () => {
    if (location.hash === '#closed') opener?.focus({ preventScroll: true });
  });

  document.getElementById('theme')?.addEventListener('click', () => {
    const { dataset } = document.documentElement;
    const current = dataset.theme ?? (window.matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');
    dataset.theme = current === 'dark' ? 'light' : 'dark';
  });
}
