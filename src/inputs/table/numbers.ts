import type { NumberStyle } from '../reading.js';

const SHAPES: Readonly<Record<NumberStyle, RegExp>> = {
  en: /^-?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?$/i,
  br: /^-?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:e[-+]?\d{1,2})?$/i,
};

/** Without what people type around a number: a currency or percent sign, a plus, spaces between thousands. */
function bare(text: string): string {
  if (/^[\d.,]*$/.test(text)) return text;
  return text
    .replace(/^[\u2212\u2013]/, '-')
    .replace(/^(-?)(?:R|US)?\$\s*|^\+|\s*%$/g, '$1')
    .replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '');
}

/** The number as decimal.js reads it, or nothing if the text is not a number in this style. */
export function plainNumber(text: string, style: NumberStyle): string | undefined {
  const number = bare(text);
  if (!SHAPES[style].test(number)) return undefined;
  return style === 'en' ? number.replaceAll(',', '') : number.replaceAll('.', '').replace(',', '.');
}

/** What one value says about its file: a style, that it reads differently under each, or nothing. */
export function evidenceOf(text: string): NumberStyle | 'ambiguous' | undefined {
  const [en, br] = [plainNumber(text, 'en'), plainNumber(text, 'br')];
  if (en === br) return undefined;
  return en === undefined ? 'br' : br === undefined ? 'en' : 'ambiguous';
}

/** The style under which an ambiguous value has decimals instead of thousands. */
export function styleWithDecimals(text: string): NumberStyle {
  return text.includes(',') ? 'br' : 'en';
}
