import type { Findings } from '../../base/problems.js';

/** Notices a file whose dates may be month first. Brazilian programs pad day and month, and American ones do not. */
export class DateOrder {
  private doubtful?: { readonly text: string; readonly line: number };
  private isDayFirst = false;

  /** A date that was read as day first. */
  see(text: string, line: number): void {
    const [, day, month] = text.includes('/') ? (/^(\d\d?)\/(\d\d?)\//.exec(text) ?? []) : [];
    if (day === undefined || month === undefined) return;
    this.isDayFirst ||= Number(day) > 12;
    if (Number(day) !== Number(month) && (day + month).length < 4) this.doubtful ??= { text, line };
  }

  report(file: string, findings: Findings): void {
    if (this.doubtful && !this.isDayFirst)
      findings.warn(
        'ambiguous-date',
        `${file}:${this.doubtful.line}: ${this.doubtful.text} is read as day first, and nothing in the file confirms it; write YYYY-MM-DD`,
      );
  }
}
