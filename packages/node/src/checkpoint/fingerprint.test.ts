import { withColumnInfo } from '@ortholearn/core';
import { copyMatrix, fromRows, toSparse } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { fingerprint } from './fingerprint.ts';

it("a matrix's hash does not depend on the kinds of its columns", () => {
  for (const bare of [fromRows([[1, 0]]), toSparse(fromRows([[1, 0]]))]) {
    const described = withColumnInfo(copyMatrix(bare), { kinds: ['measurement', 'term'] });
    expect(fingerprint(described, () => 0)).toBe(fingerprint(bare, () => 0));
  }
});
