# yaml-language-server: $schema=../../params/layouts.schema.json
# Entries to copy into a layouts.yaml of your own. docs/layouts.md explains each key.
# They follow published descriptions of these exports. The files beside this one are synthetic.

# Nelogica Profit, an export of trades. Its marks Leilão and Direto are read even without an entry.
# The entry settles the number style, which an index future's 182.390 does not show, and allows many days.
- input: trades
  files: '*_Trade_*.csv'
  numbers: br
  other_days: skip
  # A rolling symbol does not say its maturity. Export the maturity's own ticker, or name it here each month:
  # tickers: { DOLFUT: DOLM25 }

# Nelogica's history files, which hold years of one symbol.
- input: trades
  files: '*_BMF_T.csv'
  columns:
    ticker: <ticker>
    date: <date>
    time: <time>
    id: <trade_number>
    price: <price>
    quantity: <qty>
    buyer: <buy_agent>
    seller: <sell_agent>
    phase: <trade_type>
  values:
    phase: { Auction: call, '*': regular }
  time: { format: HHmmss }
  numbers: en
  other_days: skip

# MetaTrader 5, an export of ticks, named <symbol>_<from>_<to>.csv. The first star gives the ticker.
# A row with a last price and a volume is a trade. The quotes have no sizes, so they cannot serve as books.
# The times are those of the broker's server: add "time: { zone: … }" if it does not keep São Paulo's.
- input: trades
  files: '*_20??????????_20??????????.csv'
  columns: { date: <DATE>, time: <TIME>, price: <LAST>, quantity: <VOLUME> }
  where: { <LAST>: '*', <VOLUME>: '*' }
  numbers: en
  other_days: skip
