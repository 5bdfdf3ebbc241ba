// The sheets of a stored run's workbook.
import { APPROVAL_COLUMNS } from '../../inputs/cells/decisions.js';
import { POSITION_NUMBERS, SETTLEMENT_NUMBERS } from '../../outputs/settlements.js';
import type { Sheet } from '../../outputs/workbook.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { Run } from '../../store/run.js';

function overridesSheet(audit: readonly AuditEntry[]): Sheet {
  return {
    name: 'Overrides',
    columns: ['ticker', 'settlement', 'reason', 'author', 'replaced', 'replaced_procedure', ...APPROVAL_COLUMNS],
    numeric: ['settlement', 'replaced'],
    rows: audit.flatMap(({ ticker, settlement, override }) => {
      if (!override) return [];
      const { approval, ...decision } = override;
      return { ticker, settlement, ...decision, ...approval };
    }),
  };
}

/** An exclusion stands on the entry of each maturity that read the trade's ticker, and is listed once. */
function exclusionSheets(audit: readonly AuditEntry[]): Sheet[] {
  const all = audit.flatMap(({ excluded_trades = [] }) => excluded_trades);
  const distinct = new Map(all.map((exclusion) => [`${exclusion.ticker} ${exclusion.id}`, exclusion]));
  const columns = ['ticker', 'id', 'trade', 'reason', 'author', ...APPROVAL_COLUMNS];
  const rows = [...distinct.values()].map(({ approval, ...decision }) => ({ ...decision, ...approval }));
  return rows.length > 0 ? [{ name: 'Excluded trades', columns, rows }] : [];
}

function stepsSheet(audit: readonly AuditEntry[]): Sheet {
  return {
    name: 'Steps',
    columns: ['ticker', 'procedure', 'rule', 'outcome', 'explanation'],
    rows: audit.flatMap(({ ticker, steps, bounds = [] }) => [
      ...steps.map(({ procedure, rule, outcome, explanation }) => ({
        ticker,
        procedure,
        rule,
        outcome,
        explanation,
      })),
      ...bounds.map(({ explanation }) => ({ ticker, outcome: 'bound', explanation })),
    ]),
  };
}

function manifestSheets({ name, manifest }: Run): Sheet[] {
  const { date, created, program, annex, warnings } = manifest;
  return [
    {
      name: 'Warnings',
      columns: ['code', 'accepted', 'message'],
      rows: warnings.map(({ code, message, accepted }) => ({ code, message, accepted: accepted ? 'yes' : 'no' })),
    },
    {
      name: 'Run',
      columns: ['date', 'run', 'created', 'version', 'annex', 'settlements_sha256'],
      dates: ['date'],
      rows: [
        {
          date,
          run: name,
          created,
          version: program.version,
          annex: annex.month,
          settlements_sha256: manifest.outputs['settlements.csv'],
        },
      ],
    },
  ];
}

export async function runSheets(run: Run): Promise<Sheet[]> {
  const stored = async (name: string, file: string, numeric: readonly string[]): Promise<Sheet> => ({
    name,
    dates: ['date', 'expiry'],
    ...(await run.table(file, numeric)),
  });
  const audit = await run.audit();
  return [
    await stored('Settlements', 'settlements.csv', SETTLEMENT_NUMBERS),
    ...(run.has('positions.csv') ? [await stored('Positions', 'positions.csv', POSITION_NUMBERS)] : []),
    overridesSheet(audit),
    ...exclusionSheets(audit),
    stepsSheet(audit),
    ...manifestSheets(run),
  ];
}
