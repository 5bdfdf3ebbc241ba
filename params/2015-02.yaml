# yaml-language-server: $schema=annex.schema.json
month: 2015-02
contracts:
  # The tables give no call times, so trades need a phase column, and orders need `call` added here.
  DI1:
    source: Manual de Apreçamento da BM&FBOVESPA, 24 February 2015, Anexo de Parâmetros Mensais, table 1
    groups:
      - { through: 2015-12, min_quantity: 400, max_spread: 6bp }
      - { through: 2016-12, min_quantity: 100, max_spread: 8bp }
      - { through: 2017-12, min_quantity: 60, max_spread: 10bp }
      - { through: 2018-12, min_quantity: 50, max_spread: 10bp }
      - { min_quantity: 40, max_spread: 10bp } # the table's four blocks from 2019 on are alike
  FRC:
    source: Manual de Apreçamento da BM&FBOVESPA, 24 February 2015, section 1.2 and table 2
    groups:
      - { min_quantity: 100, max_spread: 10bp }
