import type { BoardFiles, Files } from '@sdk/run';

type Found = Pick<BoardFiles, 'includePaths' | 'defines'>;

/** L4T 36: `hardware/nvidia/t23x/nv-public`, wherever it is checked out. */
function ofPublicTree(root: string, files: Files): Found | undefined {
  const has = (path: string) => files.kindOf(files.join(root, path)) === 'folder';
  if (!has('include') || !(has('include/nvidia-oot') || (has('include/platforms') && has('nv-platform'))))
    return undefined;
  const own = ['.', 'include/kernel', 'include/nvidia-oot', 'include/platforms'];
  const shared = [
    '../../tegra/nv-public',
    '../../tegra/nv-public/include/kernel',
    '../../tegra/nv-public/include/nvidia-oot',
  ];
  return { includePaths: [...own, ...shared].filter(has).map((path) => files.join(root, path)) };
}

/** Up to L4T 35: `hardware/nvidia`, with `soc` and `platform` folders by chip, beside `kernel/kernel-VERSION`. */
function ofHardwareFolder(root: string, file: string, files: Files): Found | undefined {
  const has = (path: string) => files.kindOf(files.join(root, path)) === 'folder';
  if (!has('soc/tegra/kernel-include')) return undefined;
  const own = /\bt\d\d[\dx]\b/.exec(files.foldersAbove(file).join(' '))?.[0];
  const chips = [...new Set([own ?? [], 'tegra', files.list(files.join(root, 'soc'))].flat())];
  const kernel = files.list(files.join(root, '../../kernel')).findLast((name) => /^kernel-\d+\.\d+$/.test(name));
  const [major, minor = ''] = kernel?.match(/\d+/g) ?? [];
  const paths = chips.flatMap((chip) => [
    `soc/${chip}/kernel-include`,
    `soc/${chip}/kernel-dts`,
    `platform/${chip}/common/kernel-dts`,
  ]);
  return {
    includePaths: [...paths, `../../kernel/${kernel}/include`].filter(has).map((path) => files.join(root, path)),
    defines: major ? { LINUX_VERSION: major + minor.padStart(2, '0') } : undefined,
  };
}

/** What NVIDIA's makefiles give the preprocessor, for a source file inside NVIDIA's tree. */
export function includeFoldersOf(file: string, files: Files): Found | undefined {
  for (const folder of files.foldersAbove(file)) {
    const found = ofPublicTree(folder, files) ?? ofHardwareFolder(folder, file, files);
    if (found) return found;
  }
  return undefined;
}
