// The files are laid out as the kernel's documents on control groups, and proc(5) on mountinfo, describe them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.ts';
import { coreQuota } from './cores.ts';

const scratch = scratchFolder();
let systems = 0;

function quotaOf(files: Record<string, string>): number {
  const root = scratch(String(systems++));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(root + name), { recursive: true });
    writeFileSync(root + name, `${text}\n`);
  }
  return coreQuota(root);
}

const V2 = '35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate';
const inV2 = (group: string) => ({ '/proc/self/cgroup': `0::${group}`, '/proc/self/mountinfo': V2 });

it.each([
  ['200000 100000', 2],
  ['150000 100000', 2],
  ['10000 100000', 1],
  ['150000 50000', 3],
  ['max 100000', Infinity],
  ['', Infinity],
])("a cpu.max of '%s' allows %d cores", (text, cores) => {
  expect(quotaOf({ ...inV2('/'), '/sys/fs/cgroup/cpu.max': text })).toBe(cores);
});

it("the tightest of nested groups counts, and a sibling's does not", () => {
  expect(
    quotaOf({
      ...inV2('/pods/a:b/app'),
      '/sys/fs/cgroup/pods/cpu.max': '300000 100000',
      '/sys/fs/cgroup/pods/other/cpu.max': '100000 100000',
      '/sys/fs/cgroup/pods/a:b/cpu.max': 'max 100000',
      '/sys/fs/cgroup/pods/a:b/app/cpu.max': '800000 100000',
    }),
  ).toBe(3);
});

it.each([
  ['on a host', '/', '/docker/1', '/docker/1', '250000', 3],
  ['in a container, whose group is the top of the mount', '/docker/1', '/docker/1', '', '400000', 4],
  ['in a group within a container', '/docker/1', '/docker/1/job', '/job', '100000', 1],
  ['where the group lies outside the mount', '/docker/1', '/', '', '200000', 2],
  ['with no limit', '/', '/', '', '-1', Infinity],
])("version 1's quota is found %s", (_, top, group, folder, quota, cores) => {
  expect(
    quotaOf({
      '/proc/self/cgroup': `5:cpuset:/elsewhere\n4:cpu,cpuacct:${group}\n0::/`,
      '/proc/self/mountinfo': [
        '30 24 0:26 / /groups/cpuset rw - cgroup cgroup rw,cpuset',
        String.raw`31 24 0:27 ${top} /groups/cpu\040time rw master:3 - cgroup cgroup rw,cpu,cpuacct`,
        V2,
      ].join('\n'),
      [`/groups/cpu time${folder}/cpu.cfs_quota_us`]: quota,
      [`/groups/cpu time${folder}/cpu.cfs_period_us`]: '100000',
    }),
  ).toBe(cores);
});

it('a system without control groups has no quota', () => {
  expect(quotaOf({})).toBe(Infinity);
});
