# yaml-language-server: $schema=annex.schema.json
month: 2015-02
contracts:
  # The tables give no times. A call runs from the end of continuous trading to the next phase.
  DI1:
    source: Manual de Apreçamento da BM&FBOVESPA, 24 February 2015, Anexo de Parâmetros Mensais, table 1
    assumed: true # the call's times, which are those seen in 2019
    call: { start: "16:10:00", end: "16:42:00" }
    extended_from: "16:50:00"
    groups:
      - { through: 2015-12, min_quantity: 400, max_spread: 6bp }
      - { through: 2016-12, min_quantity: 100, max_spread: 8bp }
      - { through: 2017-12, min_quantity: 60, max_spread: 10bp }
      - { through: 2018-12, min_quantity: 50, max_spread: 10bp }
      - { min_quantity: 40, max_spread: 10bp } # the table's four blocks from 2019 on are alike
  FRC:
    source: Manual de Apreçamento da BM&FBOVESPA, 24 February 2015, section 1.2 and table 2; the times are those of B3's bulletins of 2015
    call: { start: "16:00:00", end: "17:10:00" }
    extended_from: "17:15:00"
    groups:
      - { min_quantity: 100, max_spread: 10bp }
