import type { Outputs } from '@ortholearn/classifiers';
import type { Random } from '@ortholearn/linalg';
import type { BlockRows } from './block-rows.ts';
import type { Plan } from './plan.ts';

/** What every member learns from. The rows are in random order, and hold no copies. */
export interface Training extends Outputs {
  rows: BlockRows;
  plan: Plan;
  random: Random;
}
