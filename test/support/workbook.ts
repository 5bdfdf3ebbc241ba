import { strToU8, zipSync } from 'fflate';

const NS = 'http://schemas.openxmlformats.org';
const STYLES = { date: 1, time: 2, percent: 3 };

/** A cell as XML: its attributes, and what it holds. */
export const raw = (attributes, xml) => ({ attributes, xml });

/** A minimal .xlsx. A cell is text, a number, or `[style, number]` as Excel stores a date, a time or a percentage. */
export const workbook = (...sheets) => zipped(workbookParts(...sheets));

export const zipped = (parts) =>
  zipSync(Object.fromEntries(Object.entries<string>(parts).map(([name, xml]) => [name, strToU8(xml)])));

export function workbookParts(...sheets) {
  const cell = (value, column, row) => {
    const at = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (typeof value === 'string')
      return value === '' ? '' : `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
    if (value.xml !== undefined) return `<c ${at} ${value.attributes}>${value.xml}</c>`;
    return Array.isArray(value)
      ? `<c ${at} s="${STYLES[value[0]]}"><v>${value[1]}</v></c>`
      : `<c ${at}><v>${value}</v></c>`;
  };
  const sheet = (rows) =>
    `<worksheet xmlns="${NS}/spreadsheetml/2006/main"><sheetData>${rows.map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`).join('')}</sheetData></worksheet>`;
  const each = (make) => sheets.map((_, i) => make(i + 1)).join('');
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="${NS}/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  return {
    'xl/workbook.xml': `<workbook xmlns="${NS}/spreadsheetml/2006/main" xmlns:r="${NS}/officeDocument/2006/relationships"><sheets>${each((n) => `<sheet name="Plan${n}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="${NS}/package/2006/relationships">${each((n) => relation(`rId${n}`, 'worksheet', `worksheets/sheet${n}.xml`))}${relation('styles', 'styles', 'styles.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet xmlns="${NS}/spreadsheetml/2006/main"><cellXfs>${[0, 14, 21, 10].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(sheets.map((rows, i) => [`xl/worksheets/sheet${i + 1}.xml`, sheet(rows)])),
  };
}
