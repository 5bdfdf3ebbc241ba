// The worked examples are model-labelled: their figures come from the manual's equations, evaluated
// apart from this code in 50-digit decimals, with day counts from ANBIMA's list of holidays.

/** A Monday. Business and calendar days to expiry: H25 20/30, J25 39/57, K25 59/88, F26 230/333, N26 352/513, F27 479/700, F28 730/1064. */
export const DAY = '2025-02-03';
export const BEFORE = '2025-01-31';

export const period = (start, end) => ({ start, end });

export const DI1 = {
  window: period('16:10:00', '16:20:00'),
  min_books: 300,
  groups: [
    { through: '2025-12', min_quantity: 400, min_trades: 2, max_spread: '6bp' },
    { min_quantity: 40, max_spread: '10bp' },
  ],
};
export const CALL = { call: period('16:00:00', '16:05:00'), groups: [{ min_quantity: 100, max_spread: '10bp' }] };
export const WINDOW = {
  window: period('16:10:00', '16:20:00'),
  min_books: 300,
  groups: [{ min_quantity: 10, max_spread: '2%' }],
};

/** With these, every pre-fixed rate is 14%. */
export const FLAT = { given: 'DI1H25,14 | DI1F29,14', indicators: `${DAY},CDI,14` };

export const quiet = 'DI1F26,17:00:00,14,1';

export const chain = {
  given: 'DI1H25,13.160 | DI1K25,13.647 | FRCK25,5.50 | DOLH25,5847.377',
  indicators: `${BEFORE},PTAX,5.8301`,
  instruments: 'DI1H25 | DI1K25 | FRCK25 | DDIH25 | DDIK25 | DOLH25 | DOLJ25 | DOLK25 | WDOK25',
};

export const POINTS = { ...CALL, groups: [{ min_quantity: 10, max_spread: '50' }] };
