// Paths are handled here as text, since a browser has no `node:path`. A `..` is left for the loader,
// because only the file system knows where it leads after a symbolic link.

const isAbsolute = (path: string) => /^(?:[/\\]|[A-Za-z]:[/\\])/.test(path);

/** With its final separator, or empty. */
export const folderOf = (path: string) => path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

export function joinPath(folder: string, name: string): string {
  if (isAbsolute(name)) return name;
  const separator = folder === '' || folder.endsWith('/') || folder.endsWith('\\') ? '' : '/';
  return folder + separator + name.replace(/^(?:\.\/)+/, '');
}
