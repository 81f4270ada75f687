import { spawnSync } from 'node:child_process';
import { start, until } from './processes.ts';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** A server on loopback that keeps nothing, so that a restart is the worst case. */
export async function startRedis(...settings) {
  const server = start('redis-server', [
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--appendonly',
    'no',
    ...settings.map(String),
  ]);
  await until(() => server.output.stdout.includes('Ready to accept'));
  return server;
}
