import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { expectRefusal, load } from '../testing/files.ts';

const tableOf = (ids: string[]) => `id,x\n${ids.map((id, i) => `${id},${i}\n`).join('')}`;
const read = (bytes, options = {}) => load('a.csv', bytes, { labels: false, ...options });
/** More than two of the chunks that a file is read in. */
const FILLER = Array<string>(6000).fill('plain '.repeat(16).trim());
const western = (ids: string[]) => iconv.encode(tableOf(ids), 'windows-1252');

describe('Windows-1252', () => {
  it.each(
    Object.entries({
      'a pair that is valid UTF-8 comes first': ['the CAFÉ’s door', '£5'],
      'such pairs come long before any other accent': ['Spaß“', 'JOSÉ’S', ...FILLER, 'naïve'],
      'the only accent comes late': [...FILLER, '5 €'],
      'most words with accents are short': ['été', 'où', 'ça', 'öö', '••••', '°C', 'µg/m³'],
      'it was garbled before': ['win å£100', 'ÌÏ go', 'so‰Û_', 'itåÕs', '‰Û÷hi', 'cafÌ©', '‰ÛÒ', 'Ì_ too'],
    }),
  )('is read, with a note, where %s', async (_, ids) => {
    expect(await read(western(ids))).toMatchObject({
      ids: { values: ids },
      notes: [expect.stringContaining('read as Windows-1252')],
    });
  });

  it('is refused where the file goes on in UTF-8', () => {
    const bytes = Buffer.concat([
      western([...Array(2000).fill('naïve'), ...FILLER]),
      Buffer.from('naïve,1\n'.repeat(500)),
    ]);
    return expectRefusal(
      read(bytes),
      'AMBIGUOUS_FILE',
      /line 8002: this is UTF-8, and the text above is not/,
    );
  });
});

describe('UTF-8', () => {
  it.each([
    ['early', ['café'], ['thé']],
    ['late', [...Array(200).fill('café'), ...FILLER], []],
    ['before any good one', ['tea'], [...FILLER, 'café']],
    ['in Chinese', ['无法登录', '退款', '\ufffd'], ['重复扣款']],
  ])('with one bad byte %s is refused with its line', (_, above, below) => {
    const bytes = Buffer.concat([
      Buffer.from(tableOf(above)),
      Buffer.from('it\x92s,1\n', 'latin1'),
      Buffer.from(below.map((id) => `${id},1\n`).join('')),
    ]);
    const message = new RegExp(`line ${above.length + 2}: this is not valid UTF-8.*--encoding NAME`);
    return expectRefusal(read(bytes), 'AMBIGUOUS_FILE', message);
  });

  it('is refused where every text was cut within a character', () => {
    const cut = ['我的银行卡被扣了两次钱', '今天早上开始就无法登录'].map((id) =>
      Buffer.from(id).subarray(0, -1),
    );
    const bytes = Buffer.concat([Buffer.from('id,x\n'), ...cut.flatMap((id) => [id, Buffer.from(',1\n')])]);
    return expectRefusal(read(bytes), 'AMBIGUOUS_FILE', /line 2: this is not valid UTF-8/);
  });

  it('is never taken for anything else', () => {
    const id = fc.string({ unit: 'grapheme' }).map((text) => `a${text.replace(/[",;|\s]/g, '')}`);
    const isKept = async (ids) => {
      expect(await read(tableOf(ids))).toMatchObject({ ids: { values: ids }, notes: [] });
    };
    return fc.assert(fc.asyncProperty(fc.array(id, { minLength: 1 }), isKept), { seed: 1, numRuns: 50 });
  });
});

describe.each([
  ['gb18030', ['我的银行卡被扣了两次钱', '退款', '无法登录']],
  ['gb18030', ['文本', '类别', '好评', '差评']],
  ['gb18030', ['性别', '男', '女', '女', '女']],
  ['big5', ['我的信用卡被扣了兩次錢', '退款', '無法登入']],
  ['big5', ['台北', '高雄', '城市']],
  ['shift_jis', ['ログインできません', '請求が二重です']],
  ['shift_jis', ['東京', '大阪', '都市']],
  ['euc-jp', ['ログインできません', '請求が二重です']],
  ['euc-kr', ['로그인이 안 됩니다', '환불해 주세요']],
  ['windows-1251', ['Не могу войти в систему', 'верните деньги']],
  ['windows-1251', ['да', 'нет']],
  ['koi8-r', ['Не могу войти в систему', 'верните деньги']],
  ['windows-1253', ['Δεν μπορώ να συνδεθώ']],
])('%s that holds %j', (encoding, ids) => {
  it('is read with a note that names it, early or late', async () => {
    for (const values of [ids, [...FILLER, ...ids]]) {
      const { notes, ids: found } = await read(iconv.encode(tableOf(values), encoding));
      expect(found.values.slice(-ids.length)).toEqual(ids);
      expect(notes).toEqual([expect.stringContaining(`read as ${encoding}`)]);
      expect(notes[0]).not.toContain('1252');
    }
  });

  it('is named when it is refused as UTF-8', () =>
    expectRefusal(
      read(iconv.encode(tableOf(ids), encoding), { encoding: 'utf-8' }),
      'AMBIGUOUS_FILE',
      new RegExp(`--encoding ${encoding}`),
    ));
});

it('offers the other readings of characters that make no word', async () => {
  const { notes } = await read(iconv.encode(tableOf(['缔稿践喊缔稿']), 'gb18030'));
  expect(notes[0]).toMatch(/read as gb18030|read as big5.*'gb18030'/);
});
