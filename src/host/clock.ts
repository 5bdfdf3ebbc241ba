import type { IsoDate } from '../calendar/date.js';

/** The date and hour on B3's wall clock, whatever the machine's time zone. */
export function nowInSaoPaulo(): { date: IsoDate; hour: number } {
  // Sweden writes dates as ISO does.
  const text = new Date().toLocaleString('sv-SE', { timeZone: 'America/Sao_Paulo' });
  return { date: text.slice(0, 10), hour: Number(text.slice(11, 13)) };
}
