// A stored run as a file in one of B3's layouts.
import { zipSync } from 'fflate';
import { InputError, refuse } from '../../base/problems.js';
import { formatOf } from '../../inputs/formats.js';
import { isOwnExport } from '../../inputs/own-export.js';
import { consolidatedFile } from '../../outputs/b3/consolidated.js';
import { priceReport, priceReportName } from '../../outputs/b3/price-report.js';
import type { B3Export } from '../../outputs/b3/quotes.js';
import { openSources } from '../../sources/files.js';

export type B3Format = 'consolidated' | 'price-report';

/** An export is often given the name of B3's file, which may have arrived in the meantime. */
export async function refuseReplacingB3(file: string): Promise<void> {
  const sources = await openSources(file).catch((error: unknown) => {
    // It is not there, or it is no readable file of prices.
    if (error instanceof InputError) return [];
    throw error;
  });
  if (sources.some((source) => !isOwnExport(source) && formatOf(source)?.holds === 'settlements'))
    refuse(
      "it holds B3's own prices, which an export must not replace; use that file, or give --to another name",
      {
        file,
      },
    );
}

export function b3File(run: B3Export, format: B3Format, name: string): string | Buffer {
  if (format === 'consolidated') return consolidatedFile(run);
  const xml = priceReport(run);
  if (!/\.zip$/i.test(name)) return xml;
  return Buffer.from(zipSync({ [priceReportName(run.date)]: Buffer.from(xml) }, { mtime: run.created }));
}
