import { existsSync, readFileSync } from 'node:fs';

/** In bytes. On Linux, maxRSS starts from the parent's memory at the fork; the kernel's own record does not. */
export function peakMemory() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
