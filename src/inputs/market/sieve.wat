;; Reads the rows of market data that are in their plainest form, and drops those that no procedure needs.
;; It judges nothing: at a row that it is unsure of it stops, and the layout's own reader takes that row.
;; sieve.ts lays out the memory, and names the kinds of cell and the fields of a record.
(module
  (import "sieve" "memory" (memory 1))
  ;; The words met so far, as a hash table of 64-byte slots:
  ;;   0 the text, padded with zeros   31 its column + 1   32 its meaning   36 whether its rows are always kept
  ;; and for a symbol:
  ;;   40, 44 the period whose rows are kept   48, 56 the lowest and highest price that has passed the checks
  (import "sieve" "words" (global $words i32))
  (import "sieve" "slotMask" (global $slotMask i32))
  ;; The records of the rows kept: eight bytes a field.
  (import "sieve" "kept" (global $kept i32))
  (import "sieve" "keptEnd" (global $keptEnd i32))
  (import "sieve" "recordBytes" (global $recordBytes i32))
  ;; For books, where each symbol's last rows before its period wait, by its meaning; otherwise 0. See $hold.
  (import "sieve" "openings" (global $openings i32))
  (import "sieve" "openingBytes" (global $openingBytes i32))
  ;; Two bytes a column: its kind, and where in the record its value goes.
  (import "sieve" "plan" (global $plan i32))
  (import "sieve" "columns" (global $columns i32))
  (import "sieve" "powersOfTen" (global $powersOfTen i32))
  ;; What stands before and after the clock in a time, 16 bytes each, and then their lengths and the shift.
  (import "sieve" "frame" (global $frame i32))
  (import "sieve" "delimiter" (global $delimiter i32))
  (import "sieve" "decimalMark" (global $decimalMark i32))
  (import "sieve" "longestLine" (global $longestLine i32))
  (import "sieve" "allowsEmptySide" (global $allowsEmptySide i32))
  ;; The symbol's column, if the rows of some symbols are passed over unread; otherwise -1.
  (import "sieve" "skipColumn" (global $skipColumn i32))

  (global $line (export "line") (mut i32) (i32.const 0))
  (global $next (export "next") (mut i32) (i32.const 0))
  (global $isUnsure (export "isUnsure") (mut i32) (i32.const 0))
  ;; Of the rows that were read and dropped.
  (global $earliest (export "earliest") (mut i32) (i32.const 0x7fffffff))
  (global $latest (export "latest") (mut i32) (i32.const -1))

  ;; The slot of a word of under 32 bytes. One not yet met gives 0, unless it is to be added.
  ;; Most have under eight, and those are held at 24, beside their column, with a top bit that tells them from a tail.
  (func $slot (export "slot") (param $at i32) (param $length i32) (param $column i32) (param $adds i32) (result i32)
    (local $key i64) (local $index i32) (local $slot i32)
    (if (i32.gt_u (local.get $length) (i32.const 7))
      (then (return (call $longSlot (local.get $at) (local.get $length) (local.get $column) (local.get $adds)))))
    (local.set $key
      (i64.xor (i64.and (i64.load (local.get $at))
                        (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (i32.shl (local.get $length) (i32.const 3)))) (i64.const 1)))
               (i64.rotr (i64.extend_i32_u (i32.add (local.get $column) (i32.const 0x8001))) (i64.const 8))))
    (local.set $index (i32.wrap_i64 (i64.shr_u (i64.mul (local.get $key) (i64.const 0x9e3779b97f4a7c15)) (i64.const 47))))
    (loop $probe
      (local.set $slot (i32.add (global.get $words) (i32.shl (i32.and (local.get $index) (global.get $slotMask)) (i32.const 6))))
      (if (i64.eq (local.get $key) (i64.load offset=24 (local.get $slot))) (then (return (local.get $slot))))
      (local.set $index (i32.add (local.get $index) (i32.const 1)))
      (br_if $probe (i32.load8_u offset=31 (local.get $slot))))
    (if (i32.eqz (local.get $adds)) (then (return (i32.const 0))))
    (i64.store offset=24 (local.get $slot) (local.get $key))
    (local.get $slot))

  (func $longSlot (param $at i32) (param $length i32) (param $column i32) (param $adds i32) (result i32)
    (local $head v128) (local $tail v128) (local $index i32) (local $slot i32)
    (local.set $tail (i8x16.splat (local.get $length)))
    (local.set $head
      (v128.and (v128.load (local.get $at))
                (i8x16.lt_s (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) (local.get $tail))))
    (local.set $tail
      (i8x16.replace_lane 15
        (v128.and (v128.load offset=16 (local.get $at))
                  (i8x16.lt_s (v128.const i8x16 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31) (local.get $tail)))
        (i32.add (local.get $column) (i32.const 1))))
    (local.set $index
      (i32.add (local.get $column)
        (i32.wrap_i64 (i64.shr_u
          (i64.add (i64.mul (i64x2.extract_lane 0 (local.get $head)) (i64.const 0x9e3779b97f4a7c15))
                   (i64.mul (i64x2.extract_lane 1 (local.get $head)) (i64.const 0xc2b2ae3d27d4eb4f)))
          (i64.const 47)))))
    (loop $probe
      (local.set $slot (i32.add (global.get $words) (i32.shl (i32.and (local.get $index) (global.get $slotMask)) (i32.const 6))))
      (if (i32.eqz (v128.any_true (v128.or (v128.xor (local.get $head) (v128.load (local.get $slot)))
                                           (v128.xor (local.get $tail) (v128.load offset=16 (local.get $slot))))))
        (then (return (local.get $slot))))
      (local.set $index (i32.add (local.get $index) (i32.const 1)))
      (br_if $probe (i32.load8_u offset=31 (local.get $slot))))
    (if (i32.eqz (local.get $adds)) (then (return (i32.const 0))))
    (v128.store (local.get $slot) (local.get $head))
    (v128.store offset=16 (local.get $slot) (local.get $tail))
    (local.get $slot))

  ;; From 1 to 16 digits as a number, eight at a time. Anything else gives a negative one.
  (func $digits (param $at i32) (param $length i32) (result i64)
    (local $high i64) (local $low i64)
    (if (i32.le_u (i32.sub (local.get $length) (i32.const 1)) (i32.const 7))
      (then (return (call $eightDigits (local.get $at) (local.get $length)))))
    (local.set $length (i32.sub (local.get $length) (i32.const 8)))
    (if (i32.gt_u (i32.sub (local.get $length) (i32.const 1)) (i32.const 7)) (then (return (i64.const -1))))
    (local.set $high (call $eightDigits (local.get $at) (local.get $length)))
    (local.set $low (call $eightDigits (i32.add (local.get $at) (local.get $length)) (i32.const 8)))
    (select (i64.const -1) (i64.add (i64.mul (local.get $high) (i64.const 100000000)) (local.get $low))
            (i64.lt_s (i64.or (local.get $high) (local.get $low)) (i64.const 0))))

  (func $eightDigits (param $at i32) (param $length i32) (result i64)
    (local $x i64)
    (local.set $x (i64.shl (i64.xor (i64.load (local.get $at)) (i64.const 0x3030303030303030))
                           (i64.extend_i32_u (i32.sub (i32.const 64) (i32.shl (local.get $length) (i32.const 3))))))
    ;; A byte over 9 reaches its top bit.
    (if (i64.ne (i64.and (i64.or (local.get $x) (i64.add (local.get $x) (i64.const 0x7676767676767676))) (i64.const 0x8080808080808080))
                (i64.const 0))
      (then (return (i64.const -1))))
    (local.set $x (i64.and (i64.shr_u (i64.mul (local.get $x) (i64.const 0xa01)) (i64.const 8)) (i64.const 0x00ff00ff00ff00ff)))
    (local.set $x (i64.and (i64.shr_u (i64.mul (local.get $x) (i64.const 0x640001)) (i64.const 16)) (i64.const 0x0000ffff0000ffff)))
    (i64.shr_u (i64.mul (local.get $x) (i64.const 0x271000000001)) (i64.const 32)))

  ;; Up to nine digits and six decimals, in millionths. Anything else gives NaN.
  (func $price (param $at i32) (param $length i32) (result f64)
    (local $isNegative i32) (local $before i32) (local $after i32) (local $whole i64) (local $fraction i64)
    (local.set $isNegative (i32.eq (i32.load8_u (local.get $at)) (i32.const 45)))
    (local.set $at (i32.add (local.get $at) (local.get $isNegative)))
    (local.set $length (i32.sub (local.get $length) (local.get $isNegative)))
    (if (i32.gt_u (local.get $length) (i32.const 16)) (then (return (f64.const nan))))
    (local.set $before (i32.ctz (i32.or (i32.shl (i32.const 1) (local.get $length))
      (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (i8x16.splat (global.get $decimalMark)))))))
    (local.set $after (i32.sub (i32.sub (local.get $length) (local.get $before)) (i32.const 1)))
    (if (i32.or (i32.gt_u (local.get $before) (i32.const 9)) (i32.gt_s (local.get $after) (i32.const 6)))
      (then (return (f64.const nan))))
    (local.set $whole (call $digits (local.get $at) (local.get $before)))
    (if (i32.ge_s (local.get $after) (i32.const 0))
      (then (local.set $fraction
        (i64.mul (call $digits (i32.add (i32.add (local.get $at) (local.get $before)) (i32.const 1)) (local.get $after))
                 (i64.load32_u (i32.add (global.get $powersOfTen) (i32.shl (i32.sub (i32.const 6) (local.get $after)) (i32.const 2))))))))
    (if (i64.lt_s (i64.or (local.get $whole) (local.get $fraction)) (i64.const 0)) (then (return (f64.const nan))))
    (local.set $whole (i64.add (i64.mul (local.get $whole) (i64.const 1000000)) (local.get $fraction)))
    (f64.convert_i64_s (select (i64.sub (i64.const 0) (local.get $whole)) (local.get $whole) (local.get $isNegative))))

  (func $isText (param $at i32) (param $text i32) (param $length i32) (result i32)
    (i32.ge_u (i32.ctz (i32.xor (i32.const -1) (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (v128.load (local.get $text))))))
              (local.get $length)))

  ;; HH:MM:SS, perhaps with a fraction, inside the frame, in milliseconds. Anything else is no time of the day.
  (func $clock (param $at i32) (param $length i32) (result i32)
    (local $before i32) (local $after i32) (local $x i64) (local $hours i32) (local $minutes i32) (local $seconds i32) (local $fraction i32)
    (local.set $before (i32.load offset=32 (global.get $frame)))
    (local.set $after (i32.load offset=36 (global.get $frame)))
    (local.set $length (i32.sub (local.get $length) (i32.add (local.get $before) (local.get $after))))
    (if (i32.gt_u (i32.sub (local.get $length) (i32.const 8)) (i32.const 10)) (then (return (i32.const -1))))
    (if (i32.or (local.get $before) (local.get $after))
      (then
        (if (i32.eqz (call $isText (local.get $at) (global.get $frame) (local.get $before))) (then (return (i32.const -1))))
        (local.set $at (i32.add (local.get $at) (local.get $before)))
        (if (i32.eqz (call $isText (i32.add (local.get $at) (local.get $length)) (i32.add (global.get $frame) (i32.const 16)) (local.get $after)))
          (then (return (i32.const -1))))))
    ;; Against "00:00:00", a digit over 9, a first digit over 5 or another mark than a colon reaches its top bit.
    (local.set $x (i64.xor (i64.load (local.get $at)) (i64.const 0x30303a30303a3030)))
    (if (i64.ne (i64.and (i64.or (local.get $x) (i64.add (local.get $x) (i64.const 0x767a7f767a7f767a))) (i64.const 0x8080808080808080))
                (i64.const 0))
      (then (return (i32.const -1))))
    (local.set $x (i64.shr_u (i64.mul (local.get $x) (i64.const 0xa01)) (i64.const 8)))
    (local.set $hours (i32.and (i32.wrap_i64 (local.get $x)) (i32.const 255)))
    (local.set $minutes (i32.shr_u (i32.wrap_i64 (local.get $x)) (i32.const 24)))
    (local.set $seconds (i32.wrap_i64 (i64.shr_u (local.get $x) (i64.const 48))))
    (if (i32.gt_u (local.get $length) (i32.const 8))
      (then
        ;; A comma or a point.
        (if (i32.ne (i32.or (i32.load8_u offset=8 (local.get $at)) (i32.const 2)) (i32.const 46)) (then (return (i32.const -1))))
        (local.set $at (i32.add (local.get $at) (i32.const 9)))
        (local.set $length (i32.sub (local.get $length) (i32.const 9)))
        (if (i32.gt_u (local.get $length) (i32.const 3))
          (then
            (if (i64.lt_s (call $digits (local.get $at) (local.get $length)) (i64.const 0)) (then (return (i32.const -1))))
            (local.set $length (i32.const 3))))
        (local.set $fraction
          (i32.mul (i32.wrap_i64 (call $digits (local.get $at) (local.get $length)))
                   (i32.load (i32.add (global.get $powersOfTen) (i32.shl (i32.sub (i32.const 3) (local.get $length)) (i32.const 2))))))))
    (if (i32.or (i32.gt_u (local.get $hours) (i32.const 23)) (i32.lt_s (local.get $fraction) (i32.const 0))) (then (return (i32.const -1))))
    (i32.add (i32.add (i32.add (i32.mul (local.get $hours) (i32.const 3600000)) (i32.mul (local.get $minutes) (i32.const 60000)))
                      (i32.add (i32.mul (local.get $seconds) (i32.const 1000)) (local.get $fraction)))
             (i32.load offset=40 (global.get $frame))))

  ;; B3's HHMMSSmmm, perhaps without its leading zero, in milliseconds. Anything else is no time of the day.
  (func $stamp (param $at i32) (param $length i32) (result i32)
    (local $x i32) (local $minutes i32) (local $rest i32)
    (if (i32.ne (i32.or (local.get $length) (i32.const 1)) (i32.const 9)) (then (return (i32.const -1))))
    (local.set $x (i32.wrap_i64 (call $digits (local.get $at) (local.get $length))))
    (local.set $minutes (i32.rem_u (i32.div_u (local.get $x) (i32.const 100000)) (i32.const 100)))
    (local.set $rest (i32.rem_u (local.get $x) (i32.const 100000)))
    (select
      (i32.add (i32.mul (i32.add (i32.mul (i32.div_u (local.get $x) (i32.const 10000000)) (i32.const 60)) (local.get $minutes)) (i32.const 60000))
               (local.get $rest))
      (i32.const -1)
      (i32.and (i32.ge_s (local.get $x) (i32.const 0))
               (i32.and (i32.lt_u (local.get $minutes) (i32.const 60)) (i32.lt_u (local.get $rest) (i32.const 60000))))))

  ;; A bit for each of 64 bytes that ends a plain cell: a delimiter, a quote, a control character, or one past ASCII.
  (func $stops (param $at i32) (result i64)
    (local $bytes v128) (local $shift i64) (local $stops i64)
    (loop $sixteen
      (local.set $bytes (v128.load (local.get $at)))
      (local.set $stops (i64.or (local.get $stops) (i64.shl
        (i64.extend_i32_u (i8x16.bitmask
          (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (global.get $delimiter)))
                   (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 34))) (i8x16.lt_s (local.get $bytes) (i8x16.splat (i32.const 32)))))))
        (local.get $shift))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $sixteen (i64.ne (local.tee $shift (i64.add (local.get $shift) (i64.const 16))) (i64.const 64))))
    (local.get $stops))

  ;; Passes over the rows of symbols whose meaning is -1, and returns the start of the first other row.
  (func $skip (param $row i32) (param $end i32) (result i32)
    (local $stop i32) (local $found i32) (local $from i32) (local $to i32) (local $left i32) (local $slot i32)
    (local $feeds v128) (local $delimiters v128)
    (local.set $feeds (i8x16.splat (i32.const 10)))
    (local.set $delimiters (i8x16.splat (global.get $delimiter)))
    (block $done
      (loop $rows
        (br_if $done (i32.ge_u (local.get $row) (local.get $end)))
        ;; The line's end, 32 bytes at a step.
        (local.set $stop (i32.sub (local.get $row) (i32.const 32)))
        (loop $seek
          (local.set $stop (i32.add (local.get $stop) (i32.const 32)))
          (br_if $seek (i32.eqz (local.tee $found
            (i32.or (i8x16.bitmask (i8x16.eq (v128.load (local.get $stop)) (local.get $feeds)))
                    (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=16 (local.get $stop)) (local.get $feeds))) (i32.const 16)))))))
        (local.set $stop (i32.add (local.get $stop) (i32.ctz (local.get $found))))
        ;; The symbol's bounds, from the delimiters of the first 32 bytes. Past the last of them, ctz gives 32.
        (local.set $found
          (i32.or (i8x16.bitmask (i8x16.eq (v128.load (local.get $row)) (local.get $delimiters)))
                  (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=16 (local.get $row)) (local.get $delimiters))) (i32.const 16))))
        (local.set $to (i32.const -1))
        (local.set $left (global.get $skipColumn))
        (loop $columns
          (local.set $from (i32.add (local.get $to) (i32.const 1)))
          (local.set $to (i32.ctz (local.get $found)))
          (local.set $found (i32.and (local.get $found) (i32.sub (local.get $found) (i32.const 1))))
          (br_if $columns (i32.ge_s (local.tee $left (i32.sub (local.get $left) (i32.const 1))) (i32.const 0))))
        (br_if $done (i32.or (i32.or (i32.eq (local.get $to) (i32.const 32)) (i32.ge_u (i32.add (local.get $row) (local.get $to)) (local.get $stop)))
                             (i32.ge_u (i32.sub (local.get $stop) (local.get $row)) (global.get $longestLine))))
        (br_if $done (i32.eqz (local.tee $slot
          (call $slot (i32.add (local.get $row) (local.get $from)) (i32.sub (local.get $to) (local.get $from)) (global.get $skipColumn) (i32.const 0)))))
        (br_if $done (i32.ge_s (i32.load offset=32 (local.get $slot)) (i32.const 0)))
        (global.set $line (i32.add (global.get $line) (i32.const 1)))
        (local.set $row (i32.add (local.get $stop) (i32.const 1)))
        (br $rows)))
    (local.get $row))

  ;; A book stands until the next, so of the rows before a window only those of the last instant count. An opening has
  ;; that time and the bytes used, and from one record on, the records. Gives 0 if it is full.
  (func $hold (param $record i32) (param $symbol i32) (param $time i32) (result i32)
    (local $opening i32) (local $used i32) (local $to i32)
    (local.set $opening (i32.add (global.get $openings) (i32.mul (i32.load offset=32 (local.get $symbol)) (global.get $openingBytes))))
    (if (i32.lt_s (local.get $time) (i32.load (local.get $opening))) (then (return (i32.const 1))))
    (local.set $used (i32.add (global.get $recordBytes)
      (select (i32.load offset=4 (local.get $opening)) (i32.const 0) (i32.eq (local.get $time) (i32.load (local.get $opening))))))
    (if (i32.eq (local.get $used) (global.get $openingBytes)) (then (return (i32.const 0))))
    (i32.store (local.get $opening) (local.get $time))
    (i32.store offset=4 (local.get $opening) (local.get $used))
    (local.set $to (i32.add (local.get $opening) (local.get $used)))
    (f64.store (local.get $to) (f64.convert_i32_s (global.get $line)))
    ;; From the price to the layout's second field, a field at a time: a wider load would wait for the stores behind it.
    (i64.store offset=16 (local.get $to) (i64.load offset=16 (local.get $record)))
    (i64.store offset=24 (local.get $to) (i64.load offset=24 (local.get $record)))
    (i64.store offset=32 (local.get $to) (i64.load offset=32 (local.get $record)))
    (i64.store offset=40 (local.get $to) (i64.load offset=40 (local.get $record)))
    (i64.store offset=56 (local.get $to) (i64.load offset=56 (local.get $record)))
    (i64.store offset=64 (local.get $to) (i64.load offset=64 (local.get $record)))
    (i32.const 1))

  ;; Goes through the lines from $row to $end, which follows a line feed, until its records are full or it is unsure.
  ;; Returns how many it kept, and leaves in $next the first row that it has not dealt with.
  (func (export "sift") (param $row i32) (param $end i32) (result i32)
    (local $out i32) (local $column i32) (local $at i32) (local $to i32) (local $length i32) (local $base i32) (local $stops i64)
    (local $slot i32) (local $symbol i32) (local $keeps i32) (local $time i32) (local $value f64)
    (local.set $out (global.get $kept))
    (global.set $isUnsure (i32.const 1))
    (block $unsure
      (block $done
        (loop $rows
          (if (i32.ge_s (global.get $skipColumn) (i32.const 0)) (then (local.set $row (call $skip (local.get $row) (local.get $end)))))
          (br_if $done (i32.or (i32.ge_u (local.get $row) (local.get $end)) (i32.eq (local.get $out) (global.get $keptEnd))))
          (local.set $at (local.get $row))
          (local.set $base (i32.sub (local.get $row) (i32.const 64)))
          (local.set $stops (i64.const 0))
          (local.set $column (i32.const 0))
          (local.set $keeps (i32.const 0))

          (loop $cells
            (loop $seek
              (if (i64.eqz (local.get $stops))
                (then (local.set $stops (call $stops (local.tee $base (i32.add (local.get $base) (i32.const 64)))))
                      (br $seek))))
            (local.set $to (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $stops)))))
            (local.set $stops (i64.and (local.get $stops) (i64.sub (local.get $stops) (i64.const 1))))
            (local.set $length (i32.sub (local.get $to) (local.get $at)))

            (block $read (block $time (block $stamp (block $clock (block $label (block $count (block $price (block $word
              (br_table $read $word $price $count $label $clock $stamp
                (i32.load8_u (i32.add (global.get $plan) (i32.shl (local.get $column) (i32.const 1))))))
                ;; word
                (br_if $unsure (i32.gt_u (local.get $length) (i32.const 31)))
                (br_if $unsure (i32.eqz (local.tee $slot (call $slot (local.get $at) (local.get $length) (local.get $column) (i32.const 0)))))
                (local.set $keeps (i32.or (local.get $keeps) (i32.load offset=36 (local.get $slot))))
                (local.set $value (f64.convert_i32_s (i32.load offset=32 (local.get $slot))))
                ;; Only a symbol has a period, and its end is never 0.
                (local.set $symbol (select (local.get $slot) (local.get $symbol) (i32.load offset=44 (local.get $slot))))
                (br $read))
                ;; price
                (local.set $value (call $price (local.get $at) (local.get $length)))
                (br $read))
                ;; count
                (local.set $value (f64.convert_i64_s (call $digits (local.get $at) (local.get $length))))
                (br_if $unsure (i32.or (i32.gt_u (local.get $length) (i32.const 9)) (f64.lt (local.get $value) (f64.const 0))))
                (br $read))
                ;; label: -1 if it is empty, and NaN if it is no number of up to 15 digits
                (local.set $value (f64.convert_i64_s (call $digits (local.get $at) (local.get $length))))
                (if (i32.or (i32.gt_u (local.get $length) (i32.const 15)) (f64.lt (local.get $value) (f64.const 0)))
                  (then (local.set $value (select (f64.const nan) (f64.const -1) (local.get $length)))))
                (br $read))
                ;; clock
                (local.set $time (call $clock (local.get $at) (local.get $length)))
                (br $time))
                ;; stamp
                (local.set $time (call $stamp (local.get $at) (local.get $length))))
                (br_if $unsure (i32.ge_u (local.get $time) (i32.const 86400000)))
                (local.set $value (f64.convert_i32_s (local.get $time))))

            (f64.store (i32.add (local.get $out) (i32.load8_u offset=1 (i32.add (global.get $plan) (i32.shl (local.get $column) (i32.const 1)))))
                       (local.get $value))
            (if (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 1))) (global.get $columns))
              (then
                (br_if $unsure (i32.ne (i32.load8_u (local.get $to)) (global.get $delimiter)))
                (local.set $at (i32.add (local.get $to) (i32.const 1)))
                (br $cells))))

          (local.set $to (i32.add (local.get $to) (i32.eq (i32.load8_u (local.get $to)) (i32.const 13))))
          (br_if $unsure (i32.or (i32.ne (i32.load8_u (local.get $to)) (i32.const 10))
                                 (i32.ge_u (i32.sub (local.get $to) (local.get $row)) (global.get $longestLine))))
          ;; The record's fields 2 and 3 are its price and its quantity.
          (local.set $value (f64.load offset=16 (local.get $out)))
          (br_if $unsure (i32.eqz
            (select (global.get $allowsEmptySide)
                    (i32.and (f64.ge (local.get $value) (f64.load offset=48 (local.get $symbol)))
                             (f64.le (local.get $value) (f64.load offset=56 (local.get $symbol))))
                    (f64.eq (f64.load offset=24 (local.get $out)) (f64.const 0)))))

          (global.set $line (i32.add (global.get $line) (i32.const 1)))
          (if (i32.and (i32.ne (global.get $openings) (i32.const 0)) (i32.lt_s (local.get $time) (i32.load offset=40 (local.get $symbol))))
            (then
              ;; A level that is no number of twelve digits is the reader's to judge.
              (local.set $keeps (i32.eqz
                (if (result i32) (f64.lt (f64.load offset=64 (local.get $out)) (f64.const 1e12))
                  (then (call $hold (local.get $out) (local.get $symbol) (local.get $time)))
                  (else (i32.const 0)))))))
          (if (i32.or (local.get $keeps)
                      (i32.and (i32.ge_s (local.get $time) (i32.load offset=40 (local.get $symbol)))
                               (i32.lt_s (local.get $time) (i32.load offset=44 (local.get $symbol)))))
            (then
              (f64.store (local.get $out) (f64.convert_i32_s (global.get $line)))
              (f64.store offset=8 (local.get $out) (f64.convert_i32_s (local.get $row)))
              (local.set $out (i32.add (local.get $out) (global.get $recordBytes))))
            (else
              (global.set $earliest (select (local.get $time) (global.get $earliest) (i32.lt_s (local.get $time) (global.get $earliest))))
              (global.set $latest (select (local.get $time) (global.get $latest) (i32.gt_s (local.get $time) (global.get $latest))))))
          (local.set $row (i32.add (local.get $to) (i32.const 1)))
          (br $rows)))
      (global.set $isUnsure (i32.const 0)))
    (global.set $next (local.get $row))
    (i32.div_u (i32.sub (local.get $out) (global.get $kept)) (global.get $recordBytes))))
