import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { formatTime } from '../../../src/calendar/time.js';
import { DAY } from '../../support/examples.js';
import { problemsOf, settleDay } from '../../support/harness.js';
import { clean, tableOf } from '../../support/table.js';
import { raw, workbook, workbookParts, zipped } from '../../support/workbook.js';

const HEADER = ['ticker', 'price', 'reason', 'time'];
const SHEET = 'xl/worksheets/sheet1.xml';
const error = (text) => raw('t="e"', `<f>VLOOKUP(A1,X:Y,2)</f><v>${text}</v>`);

/** `edits` rewrite parts of the workbook, or add them. */
function read(rows, edits: Record<string, (xml: string) => string> = {}, reader?) {
  const parts = workbookParts([HEADER, ...rows]);
  for (const [name, edit] of Object.entries(edits)) parts[name] = edit(parts[name]);
  return tableOf('p.xlsx', zipped(parts), reader);
}

describe('a cell without a value to read', () => {
  it.each(['#N/A', '#REF!', '#DIV/0!', '#GETTING_DATA'])(
    '%s is an error, even in an optional column',
    async (text) => {
      expect(
        await read([
          ['A', 1, error(text)],
          ['B', 2],
        ]),
      ).toMatchObject({
        rows: ['B 2'],
        problems: [
          `p.xlsx:2 (reason): cell C2 holds the error value "${text}"; mend the cell and save the file again`,
        ],
      });
    },
  );

  it('gives one message for a row of errors, which is not taken for an empty row', async () => {
    expect((await read([[error('#REF!'), error('#REF!')]])).problems).toEqual([
      expect.stringContaining('cell A2'),
    ]);
  });

  it('is an error in the annex too', async () => {
    const annex = workbook([
      ['contract', 'month', 'min_quantity'],
      ['DI1', '2025-02', error('#N/A')],
    ]);
    expect(
      await problemsOf(settleDay(DAY, { 'annex.yaml': undefined, 'annex.xlsx': annex, given: 'DI1F26,14' })),
    ).toEqual([expect.stringMatching(/^annex.xlsx:2 \(min_quantity\): cell C2 holds the error value/)]);
  });

  it('does no harm in a column or a sheet that is not read', async () => {
    const book = workbook(
      [[error('#REF!')]],
      [
        ['ticker', 'price', 'check'],
        ['A', 1, error('#N/A')],
      ],
    );
    expect(await tableOf('p.xlsx', book)).toEqual(clean('A 1'));
  });

  it.each(['<f>B1</f>', '<f>B1</f><v/>'])('a formula never calculated, %s, is an error', async (xml) => {
    expect((await read([['A', 1, raw('', xml)]])).problems).toEqual([
      expect.stringMatching(/C2 .* never calculated/),
    ]);
  });

  it('so is the zero that a program leaves in place of its result, but not a calculated zero', async () => {
    const rows = [['A', raw('', '<f>1-1</f><v>0</v>')]];
    const asks = (xml) => xml.replace('</workbook>', '<calcPr fullCalcOnLoad="1"/></workbook>');
    expect((await read(rows, { 'xl/workbook.xml': asks })).problems).toEqual([
      expect.stringMatching(/never calculated/),
    ]);
    expect(await read(rows)).toEqual(clean('A 0'));
  });

  it('a formula that gives empty text is empty', async () => {
    expect(await read([['A', 1, raw('t="str"', '<f>""</f><v></v>')]])).toEqual(clean('A 1'));
  });

  it.each([raw('t="s"', '<v>7</v>'), raw('', '<v>NaN</v>'), raw('t="d"', '<v>soon</v>')])(
    'a damaged cell is named: %j',
    async (cell) => {
      expect((await read([['A', 1, cell]])).problems).toEqual([expect.stringMatching(/cell C2 is damaged/)]);
    },
  );
});

describe('a number reads as Excel shows it', () => {
  it.each([
    '<f t="shared" ref="B2:B9" si="0">C2/100</f>',
    '<f t="shared" si="0"/>',
    '<f t="array" ref="B2">IF(C2&gt;0,C2)</f>\n  ',
  ])('a percentage from %s', async (formula) => {
    expect(await read([['A', raw('s="3" t="n"', `${formula}<v>0.14215000000000003</v>`)]])).toEqual(
      clean('A 14.215'),
    );
  });

  it.each([
    ['0.000%;[Red]\\-0.000%', '50%'],
    ['0.00&quot;%&quot;', '0.5%'],
    ['0.00\\%', '0.5%'],
    ['0.0_%', '0.5'],
    ['0.0&quot; bps&quot;', '0.5bp'],
    ['[$R$-416]\\ #,##0.00;[Red]0.00E+00', '0.5'],
    ['General', '0.5'],
  ])('0.5 in the format %s is %s', async (code, shown) => {
    const styles = () =>
      `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts><cellStyleXfs><xf numFmtId="10"/></cellStyleXfs><cellXfs><xf numFmtId="164"/></cellXfs><dxfs><dxf><numFmt numFmtId="164" formatCode="0%"/></dxf></dxfs></styleSheet>`;
    const shownAs = (row) => row.decimal('price').toFixed() + row.unit('price');
    expect(await read([['A', 0.5]], { 'xl/styles.xml': styles }, shownAs)).toEqual(clean(shown));
  });

  it('and a price that Excel took for a date is refused', async () => {
    expect((await read([['A', ['date', 45_790]]])).problems).toEqual([
      expect.stringMatching(/holds a date or a time/),
    ]);
  });
});

describe('a date or time has no zone', () => {
  afterEach(() => vi.unstubAllEnvs());
  const moment = (row) => `${row.moment('time').date ?? ''} ${formatTime(row.moment('time').time)}`.trim();

  it.each(['America/Sao_Paulo', 'Asia/Tokyo'])('on a machine in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    const cells = {
      '2025-02-03T16:10:00': '2025-02-03 16:10:00',
      '2025-02-03T23:59:59.999Z': '2025-02-03 23:59:59.999',
      '1899-12-31T16:10:00.000': '16:10:00',
      '16:09:59.99999999999681': '16:10:00',
      PT16H10M00S: '16:10:00',
    };
    const rows = Object.keys(cells).map((text) => ['A', 1, '', raw('t="d"', `<v>${text}</v>`)]);
    expect(await read(rows, {}, moment)).toEqual(clean(...Object.values(cells)));
  });

  it('and counts from 1904 where the workbook says so', async () => {
    const mac = (xml) => xml.replace('<sheets>', '<workbookPr date1904="1"/><sheets>');
    expect(await read([['A', 1, '', ['time', 44_229.5]]], { 'xl/workbook.xml': mac }, moment)).toEqual(
      clean('2025-02-03 12:00:00'),
    );
  });
});

describe('the sheet', () => {
  const appended = (row) => ({ [SHEET]: (xml) => xml.replace('</sheetData>', `${row}</sheetData>`) });

  it('may have shared text in several fonts, with a phonetic guide', async () => {
    const strings = () =>
      '<sst><si/><si><r><t xml:space="preserve">Pre&#231;o </t></r><r><rPr><b/></rPr><t>&amp; taxa_x0021_</t></r><rPh><t>x</t></rPh></si></sst>';
    expect(await read([['A', 1, raw('t="s"', '<v>1</v>')]], { 'xl/sharedStrings.xml': strings })).toEqual(
      clean('A 1 Preço & taxa!'),
    );
  });

  it('may have prefixed names, no addresses and an absolute path', async () => {
    const edits = {
      [SHEET]: (xml) =>
        xml
          .replace(/ r="\w+"/g, '')
          .replace(/<(\/?)/g, '<$1x:')
          .replace('xmlns', 'xmlns:x'),
      'xl/_rels/workbook.xml.rels': (xml) => xml.replaceAll('Target="', 'Target="/xl/'),
    };
    expect(await read([['A', ['percent', 0.13]]], edits)).toEqual(clean('A 13'));
  });

  it('gives a merged cell to each row beside it, and no other', async () => {
    const merged = (xml) =>
      xml.replace('</worksheet>', '<mergeCells><mergeCell ref="C2:C4"/></mergeCells></worksheet>');
    expect(await read([['A', 1, 'why'], [], ['B', 2], ['C', 3]], { [SHEET]: merged })).toEqual(
      clean('A 1 why', 'B 2 why', 'C 3'),
    );
  });

  it('is read whole when rows are filtered out, with a warning', async () => {
    expect(
      await read(
        [
          ['A', 1],
          ['B', 2],
        ],
        { [SHEET]: (xml) => xml.replace('r="3"', 'r="3" hidden="1"') },
      ),
    ).toMatchObject({
      rows: ['A 1', 'B 2'],
      warnings: [expect.stringMatching(/^hidden-cells p.xlsx:3: .* 1 in all/)],
    });
  });

  it('names a stray value in the far corner, and ignores a stray format there', async () => {
    const far = (content) =>
      read([['A', 1]], appended(`<row r="1048576"><c r="XFD1048576" s="1">${content}</c></row>`));
    expect((await far('<v>1</v>')).problems).toEqual([
      expect.stringMatching(/cell XFD1048576 is outside the table/),
    ]);
    expect(await far('')).toEqual(clean('A 1'));
  });

  it('must be the only one with the columns', async () => {
    expect((await tableOf('p.xlsx', workbook([HEADER], [HEADER]))).problems).toEqual([
      expect.stringMatching(/"Plan1" and "Plan2"; keep one/),
    ]);
  });

  it('is read across many steps, out of a gzip or a zip', async () => {
    const book = workbook([HEADER, ...Array.from({ length: 3000 }, (_, i) => ['A', i, 'ação'])]);
    const rows = clean(...Array.from({ length: 3000 }, (_, i) => `A ${i} ação`));
    expect(await tableOf('p.xlsx.gz', gzipSync(book))).toEqual(rows);
    expect(await tableOf('p.zip', zipSync({ 'p.xlsx': book }))).toEqual(rows);
  });

  it.each<[string, (xml: string) => string, RegExp]>([
    ['cut short', (xml) => xml.slice(0, -20), /cannot be read \(xl\/worksheets\/sheet1.xml: /],
    ['with a DOCTYPE', (xml) => `<!DOCTYPE a [<!ENTITY b "c">]>${xml}`, /DOCTYPE/],
    ['with an endless text', (xml) => xml.replace('>A<', `>${'A'.repeat(5e6)}<`), /megabytes pass without a tag/],
    [
      'with a row past the limit',
      (xml) => xml.replace('>A<', `>${'A'.repeat(70_000)}<`),
      /:2: the row is over 64 KB/,
    ],
  ])('is refused %s', async (_, edit, message) => {
    expect((await read([['A', 1]], { [SHEET]: edit })).problems).toEqual([expect.stringMatching(message)]);
  });

  it('is refused by its declared size, before it is inflated', async () => {
    const book = Buffer.from(workbook([HEADER]));
    // The size stands 22 bytes before the name in the zip's directory.
    book.writeUInt32LE(257 * 2 ** 20, book.lastIndexOf(SHEET) - 22);
    expect((await tableOf('p.xlsx', book)).problems).toEqual([expect.stringMatching(/inflate to over 256 MB/)]);
  });
});

it.each(['xl/workbook.bin', 'META-INF/manifest.xml'])(
  'another kind of workbook, with %s, gets one message',
  async (part) => {
    expect(
      (await tableOf('p.ods', zipSync({ [part]: strToU8('x'), 'content.xml': strToU8('x') }))).problems,
    ).toEqual([expect.stringMatching(/save it as .xlsx or CSV/)]);
  },
);
