# Synthetic sample: not market data
month: 2025-06
contracts:
  DI1:
    window:
      start: 16:10:00
      end: 16:20:00
    min_books: 300
    max_move: 50bp
    groups:
      - through: 2025-12
        min_quantity: 400
        min_trades: 2
        max_spread: 6bp
      - min_quantity: 40
        max_spread: 10bp
  FRC:
    call:
      start: 16:00:00
      end: 16:05:00
    groups:
      - min_quantity: 10
        max_spread: 10bp
  DOL:
    window:
      start: 15:50:00
      end: 16:00:00
    max_move: 4%
  DAP:
    call:
      start: 16:40:00
      end: 16:45:00
    groups:
      - min_quantity: 10
        max_spread: 10bp
    min_informants: 2
  IND:
    window:
      start: 17:00:00
      end: 17:15:00
  IR1:
    call:
      start: 17:10:00
      end: 17:15:00
    groups:
      - min_quantity: 10
        max_spread: "50"
  BRI:
    settlement_window:
      start: 16:25:00
      end: 16:55:00
  ISP:
    window:
      start: 17:00:00
      end: 17:15:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 0.2%
  DAX:
    call:
      start: 17:10:00
      end: 17:15:00
    groups:
      - min_quantity: 10
        max_spread: 0.5%
  DX1:
    call:
      start: 17:10:00
      end: 17:15:00
    groups:
      - min_quantity: 10
        max_spread: "50"
  XFI:
    window:
      start: 16:45:00
      end: 16:55:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 1%
  SML:
    window:
      start: 16:45:00
      end: 16:55:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 1%
  BGI:
    window:
      start: 16:10:00
      end: 16:20:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 1.5%
    blocks:
      - maturities: F G H J K M
      - maturities: N Q U V X Z
        key: V
    seasonality:
      V: "1.040"
      X: "1.055"
  ICF:
    window:
      start: 14:25:00
      end: 14:35:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 2%
  ETH:
    window:
      start: 15:40:00
      end: 16:00:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: "50"
  CCM:
    window:
      start: 16:10:00
      end: 16:20:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 2%
    blocks:
      - maturities: F H K
      - maturities: N U X
  SOY:
    window:
      start: 15:10:00
      end: 15:20:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 2%
  CNL:
    window:
      start: 14:25:00
      end: 14:35:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 2%
    blocks:
      - maturities: K N U X
  BIT:
    window:
      start: 17:50:00
      end: 18:00:00
    min_books: 30
    groups:
      - min_quantity: 10
        max_spread: 1%
  ACF:
    window:
      start: 13:40:00
      end: 14:00:00
    call:
      start: 14:00:00
      end: 14:05:00
    groups:
      - min_quantity: 10
        max_spread: 3%
  SFI:
    call:
      start: 15:15:00
      end: 15:20:00
    groups:
      - min_quantity: 10
        max_spread: none
