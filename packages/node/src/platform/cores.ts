// Node 20 counts the cores that a process may run on, but not the time that its container may spend on them.
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { systemFile } from './system-file.ts';

/** A mount's paths spell a space, and the like, as an octal escape. */
const unescaped = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 8)));

/** The folders of this process's control group and of those above it, as far as they are mounted. */
function groupFolders(root: string): string[] {
  const groups = [...systemFile(`${root}/proc/self/cgroup`).matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const mounts = systemFile(`${root}/proc/self/mountinfo`).matchAll(
    /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm,
  );
  return [...mounts].flatMap(([, top, mountPoint, type, options]) => {
    // Version 2 has one hierarchy, which names no controller.
    const controller = type === 'cgroup2' ? '' : 'cpu';
    if (controller && !options.split(',').includes(controller)) return [];
    const group = groups.find(([, controllers]) => controllers.split(',').includes(controller))?.[2];
    if (group === undefined) return [];
    const below = posix.relative(unescaped(top), group).split('/').filter(Boolean);
    // A container may be told the host's name for its group, and yet have that group mounted as the top.
    const names = below[0] === '..' ? [] : below;
    return Array.from({ length: names.length + 1 }, (_, depth) =>
      posix.join(root, unescaped(mountPoint), ...names.slice(0, depth)),
    );
  });
}

/** No limit is spelt 'max' in version 2, and -1 in version 1. */
function quotaIn(folder: string): number {
  const [quota, period] = (
    systemFile(`${folder}/cpu.max`) ||
    `${systemFile(`${folder}/cpu.cfs_quota_us`)} ${systemFile(`${folder}/cpu.cfs_period_us`)}`
  ).split(/\s+/);
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Infinity;
}

/** The tightest quota of the process's control groups, rounded up to whole cores. `root` stands for `/`. */
export const coreQuota = (root = ''): number => Math.ceil(Math.min(...groupFolders(root).map(quotaIn)));

/** What 'all' stands for. */
export const coreCount = (): number => Math.min(availableParallelism(), coreQuota());
