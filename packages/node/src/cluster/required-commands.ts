// Finds out whether Redis will do what a search or a worker needs, before BullMQ fails on it unseen.
import { randomUUID } from 'node:crypto';
import { messageOf } from '@ortholearn/core';
import type { Redis } from 'ioredis';
import { QUEUE_PREFIX, keys, queueOf } from './protocol.ts';

// Each is a call with the word `key` for its key. Access rules also apply within BullMQ's scripts, so what
// those run is listed too.
const SHARED = [
  'set key 0 px 10000',
  'eval return 1 key',
  `evalsha ${'0'.repeat(40)} 1 key`,
  'exists key',
  'expire key 10',
  'hget key f',
  'hgetall key',
  'hmget key f',
  'hmset key f 0',
  'hset key f 0',
  'xadd key * f 0',
  'zadd key 0 m',
];

const SEARCH = [
  ...SHARED,
  'hdel key f',
  'hexists key f',
  'incr key',
  'lpush key m',
  'mget key',
  'zscore key m',
];

export const WORKER_CALLS = [
  ...SHARED,
  'bzpopmin key 1',
  'get key',
  'hincrby key f 1',
  'hsetnx key f 0',
  'llen key',
  'lrange key 0 0',
  'lrem key 0 m',
  'rpoplpush key key',
  'rpush key m',
  'sadd key m',
  'scard key',
  'smembers key',
  'srem key m',
  'xtrim key maxlen 0',
  'zcard key',
  'zpopmin key',
  'zrange key 0 0',
  'zrangebyscore key 0 0',
];

/** BullMQ looks for a task with LPOS only where INFO tells it that Redis has that command. */
export const searchCalls = (hasInfo: boolean): string[] => [
  ...SEARCH,
  hasInfo ? 'lpos key m' : 'lrange key 0 0',
];

/** Its message says what Redis will not do, and the cure, to follow "Redis at ADDRESS". */
export class MissingCommands extends Error {}

/** Makes each call on a scratch key. That holds a string, so most get as far as its type and do nothing. */
export async function requireCommands(client: Redis, queue: string, calls: readonly string[]): Promise<void> {
  const key = `${QUEUE_PREFIX}:${queueOf(queue)}:check-${randomUUID()}`;
  const [denied, unknown] = [new Set<string>(), new Set<string>()];
  const otherErrors: unknown[] = [];
  await Promise.all(
    [...calls, `exists ${keys.search('check')}`, 'del key'].map(async (call) => {
      const [name, ...words] = call.split(' ').map((word) => (word === 'key' ? key : word));
      try {
        await client.call(name, ...words);
      } catch (error) {
        const message = messageOf(error);
        if (/^NOPERM .* to run /.test(message)) denied.add(name);
        else if (message.startsWith('ERR unknown command')) unknown.add(name);
        else if (!/^(WRONGTYPE|NOSCRIPT) /.test(message)) otherErrors.push(error);
      }
    }),
  );
  // Before Redis 6.0.6, BullMQ does without it.
  unknown.delete('lpos');
  const list = (names: Set<string>): string => [...names].join(', ').toUpperCase();
  if (unknown.size > 0)
    throw new MissingCommands(
      `does not have ${list(unknown)}. Use Redis 5 or later, with no rename-command for these.`,
    );
  if (denied.size > 0)
    throw new MissingCommands(
      `does not let this user run ${list(denied)}. Allow it with: ACL SETUSER NAME +${[...denied].join(' +')}`,
    );
  if (otherErrors.length > 0) throw otherErrors[0];
}
