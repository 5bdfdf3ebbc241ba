# yaml-language-server: $schema=annex.schema.json
#
# The commodity quantities, spreads and averaged months are those of "Critérios para a Apuração dos
# Preços de Ajuste e Prêmios das Opções de Compra e de Venda", July 2017. It gives clock times only for
# coffee's window, so an entry with any other time is marked as assumed.
month: 2017-07
contracts:
  DI1:
    assumed: true # February 2015's limits, two years on, and the call's times seen in 2019
    call: { start: "16:10:00", end: "16:42:00" }
    extended_from: "16:50:00"
    groups:
      - { years_ahead: 0, min_quantity: 400, max_spread: 6bp }
      - { years_ahead: 1, min_quantity: 100, max_spread: 8bp }
      - { years_ahead: 2, min_quantity: 60, max_spread: 10bp }
      - { years_ahead: 3, min_quantity: 50, max_spread: 10bp }
      - { min_quantity: 40, max_spread: 10bp }
  FRC:
    assumed: true # the call's times were seen from 2015 to 2019
    call: { start: "16:00:00", end: "17:10:00" }
    extended_from: "17:15:00"
    groups: [{ min_quantity: 100, max_spread: 10bp }]

  BGI:
    source: July 2017 criteria, item 1; the window is the last 10 minutes of trading
    assumed: true
    window: { start: "16:20:00", end: "16:30:00" }
    call: { start: "16:30:00", end: "17:00:00" }
    averaged: [2017-10]
    groups: [{ min_quantity: 25, max_spread: 1.5% }]
  ICF: &coffee
    source: July 2017 criteria, item 2; the window is published, the call times are not
    assumed: true
    window: { start: "14:25:00", end: "14:35:00" }
    call: { start: "15:35:00", end: "15:40:00" }
    us_winter: { window: { start: "15:25:00", end: "15:35:00" }, call: { start: "16:35:00", end: "16:40:00" } }
    averaged: [2017-09]
    groups: [{ min_quantity: 25, max_spread: 2% }]
  KFE: *coffee
  CCM:
    source: July 2017 criteria, item 3; the window is the last 10 minutes of trading
    assumed: true
    window: { start: "16:10:00", end: "16:20:00" }
    call: { start: "16:20:00", end: "16:50:00" }
    averaged: [2017-09]
    groups: [{ min_quantity: 25, max_spread: 2% }]
  ACF:
    source: July 2017 criteria, item 5; the window is the last 20 minutes of trading
    assumed: true
    window: { start: "13:40:00", end: "14:00:00" }
    call: { start: "14:00:00", end: "14:05:00" }
    groups: [{ min_quantity: 30, max_spread: 3% }]
  ETH:
    source: July 2017 criteria, item 6; the window is the last 20 minutes of trading
    assumed: true
    window: { start: "15:40:00", end: "16:00:00" }
    groups: [{ min_quantity: 25, min_trades: 4, max_spread: 50 }]
  SFI: &call-priced
    source: July 2017 criteria, contracts settled in the closing call
    assumed: true
    call: { start: "15:15:00", end: "15:20:00" }
    groups: [{ min_quantity: 5, max_spread: none }]
  ETN: *call-priced
  CTM: *call-priced
  COP: *call-priced
  CRV: *call-priced
