import type { Redis } from 'ioredis';
import type { RedisAddress } from './connection.ts';
import { PRESENCE_MS, VERSION, keys } from './protocol.ts';
import { WORKER_CALLS, requireCommands } from './required-commands.ts';

/** Tells searches that a worker is there, but only while Redis lets it work. Otherwise they would wait for ever. */
export class WorkerPresence {
  readonly #client: Redis;
  readonly #address: RedisAddress;
  readonly #queue: string;
  readonly #log: (line: string) => void;
  #needsCheck = true;
  #trouble: string | undefined;

  constructor(client: Redis, address: RedisAddress, queue: string, log: (line: string) => void) {
    this.#client = client;
    this.#address = address;
    this.#queue = queue;
    this.#log = log;
  }

  /** Call after any error from Redis. The next announcement then tries every command first. */
  doubt(): void {
    this.#needsCheck = true;
  }

  async announce(): Promise<void> {
    if (this.#needsCheck) await requireCommands(this.#client, this.#queue, WORKER_CALLS);
    this.#needsCheck = false;
    await Promise.all(
      [keys.presence(this.#queue), keys.anyPresence(this.#queue)].map((key) =>
        this.#client.set(key, VERSION, 'PX', PRESENCE_MS),
      ),
    );
  }

  /** Announces the worker, or else tells its operator and the searches why it cannot work. */
  async renew(): Promise<void> {
    try {
      await this.announce();
      if (this.#trouble !== undefined) this.#log('Taking tasks again.');
      this.#trouble = undefined;
    } catch (error) {
      this.doubt();
      // A lost connection is logged where it is noticed.
      if (this.#client.status !== 'ready') return;
      const trouble = this.#address.troubleOf(error);
      if (trouble !== this.#trouble) this.#log(`Cannot take tasks. ${trouble}`);
      this.#trouble = trouble;
      await this.#client.set(keys.trouble(this.#queue), trouble, 'PX', PRESENCE_MS);
    }
  }
}
