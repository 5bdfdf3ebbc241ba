# yaml-language-server: $schema=annex.schema.json
#
# Not B3's annex, which is not at hand for this period. Only DOL's window and the times named
# under `confirmed` are known; every other value is assumed, and a run that uses one says so.
month: 2022-12
contracts:
  DI1:
    source: The window is B3's, in force since 2022-12-12
    assumed: true
    confirmed: window
    window: { start: "16:10:00", end: "16:20:00" }
    call: { start: "16:10:00", end: "16:42:00" } # until 2022-12-09
    extended_from: "16:50:00"
    min_books: 300
    groups:
      - { years_ahead: 0, min_quantity: 400, max_spread: 6bp }
      - { years_ahead: 1, min_quantity: 100, max_spread: 8bp }
      - { years_ahead: 2, min_quantity: 60, max_spread: 10bp }
      - { years_ahead: 3, min_quantity: 50, max_spread: 10bp }
      - { min_quantity: 40, max_spread: 10bp }
  FRC:
    source: The times seen on five days from 2015 to 2019; today's are not known
    assumed: true
    call: { start: "16:00:00", end: "17:10:00" }
    extended_from: "17:15:00"
    groups: [{ min_quantity: 100, max_spread: 10bp }]
  DOL:
    source: B3's pricing manual for futures, section 2.1.1
    window: { start: "15:50:00", end: "16:00:00" }
  DAP:
    source: The times are from an undated page of B3's
    assumed: true
    call: { start: "16:40:00", end: "17:12:00" }
    extended_from: "17:20:00"
    count_call_trades: true
    min_informants: 3
    groups: [{ min_quantity: 100, max_spread: 10bp }]

  # The cash market closes an hour later while the US is off daylight saving, and the index futures with it.
  IND:
    source: The window agrees with B3's circulars and with its prices of 2021
    assumed: true
    confirmed: window
    window: { start: "17:00:00", end: "17:15:00" }
    settlement_window: &cash-market { start: "13:55:00", end: "16:55:00" }
    us_winter:
      window: { start: "18:00:00", end: "18:15:00" }
      settlement_window: &late-cash-market { start: "14:55:00", end: "17:55:00" }
  IR1:
    source: The summer's times are from an undated page of B3's
    assumed: true
    call: { start: "17:10:00", end: "17:20:00" }
    extended_from: "17:23:00"
    us_winter: { call: { start: "18:10:00", end: "18:20:00" }, extended_from: "18:23:00" }
    groups: [{ min_quantity: 100, max_spread: 50 }]
  BRI: { assumed: true, settlement_window: *cash-market, us_winter: { settlement_window: *late-cash-market } }
  ISP:
    assumed: true
    window: { start: "17:00:00", end: "17:15:00" }
    us_winter: { window: { start: "18:00:00", end: "18:15:00" } }
    min_books: 450
    groups: [{ min_quantity: 5, max_spread: 0.2% }]
  DAX: &abroad
    assumed: true
    call: &index-call { start: "17:10:00", end: "17:15:00" }
    us_winter: &late-call { call: { start: "18:10:00", end: "18:15:00" } }
    groups: [{ min_quantity: 5, max_spread: 0.5% }]
  ESX: *abroad
  INK: *abroad
  IMV: *abroad
  DX1: &roll { assumed: true, call: *index-call, us_winter: *late-call, groups: [{ min_quantity: 5, max_spread: none }] }
  ES1: *roll
  NK1: *roll
  MV1: *roll
  XFI: &index
    assumed: true
    window: { start: "16:45:00", end: "16:55:00" }
    settlement_window: *cash-market
    us_winter: { window: { start: "17:45:00", end: "17:55:00" }, settlement_window: *late-cash-market }
    min_books: 300
    groups: [{ min_quantity: 5, max_spread: 1% }]
  SML: *index
  BIT:
    assumed: true
    window: { start: "17:50:00", end: "18:00:00" }
    min_books: 300
    groups: [{ min_quantity: 5, max_spread: 1% }]

  # BGI's seasonal factors are left out: a guess would price a new listing wrongly, and B3 dropped them in 2025.
  BGI:
    assumed: true
    window: { start: "16:20:00", end: "16:30:00" }
    min_books: 300
    groups: [{ min_quantity: 25, max_spread: 1.5% }]
    blocks: [{ maturities: F G H J K M }, { maturities: N Q U V X Z }]
  CCM:
    assumed: true
    window: { start: "16:10:00", end: "16:20:00" }
    min_books: 300
    groups: [{ min_quantity: 25, max_spread: 2% }]
    blocks: [{ maturities: F H K }, { maturities: N U X }]
  ICF:
    assumed: true
    window: &coffee { start: "14:25:00", end: "14:35:00" }
    us_winter: { window: { start: "15:25:00", end: "15:35:00" } }
    min_books: 300
    groups: [{ min_quantity: 25, max_spread: 2% }]
  CNL:
    assumed: true
    window: *coffee
    min_books: 300
    groups: [{ min_quantity: 5, max_spread: 2% }]
    blocks: [{ maturities: F H }, { maturities: K N U X }]
  ETH:
    assumed: true
    window: { start: "15:40:00", end: "16:00:00" }
    min_books: 600
    groups: [{ min_quantity: 25, min_trades: 4, max_spread: 50 }]
  SOY:
    assumed: true
    window: { start: "15:10:00", end: "15:20:00" }
    us_winter: { window: { start: "16:10:00", end: "16:20:00" } }
    min_books: 300
    groups: [{ min_quantity: 5, max_spread: 2% }]
