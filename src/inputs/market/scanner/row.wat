;; Reads one row into a record, and returns the start of the next. It reports nothing: for a row that it is unsure of it
;; returns 0, and the layout's own reader takes that row. The marks are 0x100 keep, 0x200 pass over, 0x400 of another day
;; and 0x800 unsure. A cell that is not understood only sets the last, since a later cell may pass the row over.
;; $time is the row's time if a stencil has given it, and otherwise -1.
(func $readRow (param $row i32) (param $record i32) (param $time i32) (result i32)
  (local $column i32) (local $at i32) (local $to i32) (local $length i32) (local $base i32) (local $stops i64) (local $byte i32)
  (local $quotes i32) (local $word i32) (local $symbol i32) (local $marks i32) (local $ifUnknown i32) (local $value f64)
  (local.set $column (global.get $plan))
  (local.set $symbol (global.get $root))
  (local.set $at (local.get $row))
  (local.set $base (i32.sub (local.get $row) (i32.const 64)))
  (block $unsure
    (loop $cells
      ;; The cell ends at the first stop that follows an even number of quotes.
      (local.set $quotes (i32.const 0))
      (loop $seek
        (if (i64.eqz (local.get $stops))
          (then (local.set $stops (call $stops (local.tee $base (i32.add (local.get $base) (i32.const 64)))))
                (br $seek)))
        (local.set $length (local.get $to))
        (local.set $to (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $stops)))))
        (local.set $stops (i64.and (local.get $stops) (i64.sub (local.get $stops) (i64.const 1))))
        (local.set $byte (i32.load8_u (local.get $to)))
        (if (i32.or (local.get $quotes) (i32.eq (local.get $byte) (i32.const 34)))
          (then
            (if (i32.and (local.get $quotes) (i32.const 1))
              (then
                ;; Between quotes. A line that ends here is the reader's, which looks for a quote left open.
                (br_if $unsure (i32.and (i32.le_u (local.get $byte) (i32.const 13)) (i32.ne (local.get $byte) (i32.const 9))))
                (local.set $quotes (i32.add (local.get $quotes) (i32.eq (local.get $byte) (i32.const 34))))
                (br $seek)))
            ;; A quote opens the cell or follows one that closed, and so does the end of a quoted cell.
            (br_if $unsure (i32.ne (local.get $to) (select (i32.add (local.get $length) (i32.const 1)) (local.get $at) (local.get $quotes))))
            (if (i32.eq (local.get $byte) (i32.const 34))
              (then (local.set $quotes (i32.add (local.get $quotes) (i32.const 1)))
                    (br $seek)))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            (local.set $length (i32.sub (local.get $length) (local.get $at))))
          (else (local.set $length (i32.sub (local.get $to) (local.get $at))))))

      (block $next (block $store (block $lookUp
        (block $time (block $label (block $count (block $price (block $detail (block $symbol (block $word (block $blank
          (br_table $next $blank $word $symbol $detail $price $count $label $time (i32.load8_u (local.get $column))))
          ;; blank
          (br_if $unsure (local.get $length))
          (br $next))
          ;; word
          (local.set $ifUnknown (i32.const 0x800))
          (local.set $length (select (local.get $length) (i32.load16_u offset=2 (local.get $column))
                                     (i32.lt_u (local.get $length) (i32.load16_u offset=2 (local.get $column)))))
          (br $lookUp))
          ;; symbol
          (local.set $word (call $find (local.get $at) (local.get $length)
            (i32.add (local.get $symbol) (i32.shr_u (i32.sub (local.get $column) (global.get $plan)) (i32.const 2)))))
          (if (local.get $word)
            (then (local.set $symbol (local.get $word))
                  (local.set $marks (i32.or (local.get $marks) (i32.load offset=16 (local.get $word)))))
            (else (local.set $marks (i32.or (local.get $marks) (i32.const 0x800)))))
          (br $next))
          ;; detail
          (local.set $ifUnknown (i32.const 0))
          (br $lookUp))
          ;; price
          (local.set $value (call $price (local.get $at) (local.get $length)))
          (br_if $store (f64.eq (local.get $value) (local.get $value)))
          (local.set $ifUnknown (i32.const 0))
          (br $lookUp))
          ;; count
          (local.set $value (f64.convert_i64_s (call $digits (local.get $at) (local.get $length))))
          (br_if $store (i32.and (i32.le_u (local.get $length) (i32.const 9)) (f64.ge (local.get $value) (f64.const 0))))
          (local.set $ifUnknown (i32.const 0x800))
          (br $lookUp))
          ;; label: a number, -1 if it is empty, and otherwise -(2^16 × its start + its length)
          (local.set $value (f64.convert_i64_s (call $digits (local.get $at) (local.get $length))))
          (br_if $store (i32.and (i32.le_u (local.get $length) (global.get $labelDigits)) (f64.ge (local.get $value) (f64.const 0))))
          (local.set $value (f64.neg (f64.convert_i64_s (select
            (i64.add (i64.shl (i64.extend_i32_u (local.get $at)) (i64.const 16)) (i64.extend_i32_u (local.get $length)))
            (i64.const 1)
            (local.get $length)))))
          (br $store))
        ;; time
        (local.set $value (f64.convert_i32_s (local.get $time)))
        (br_if $store (i32.ge_s (local.get $time) (i32.const 0)))
        ;; The form of length 0 is never learnt, and nothing fits it.
        (local.set $length (select (local.get $length) (i32.const 0) (i32.lt_u (local.get $length) (i32.const 64))))
        (local.set $word (i32.add (global.get $timeForms) (i32.mul (local.get $length) (i32.const 192))))
        (local.set $time (select (call $timeIn (local.get $at) (local.get $word)) (i32.const 0x40000000)
                                 (call $fits (local.get $at) (local.get $length) (local.get $word))))
        (if (i32.ge_u (local.get $time) (i32.const 86400000))
          (then (local.set $marks (i32.or (local.get $marks)
            (select (i32.const 0x800) (i32.load offset=24 (local.get $word)) (i32.eq (local.get $time) (i32.const 0x40000000)))))))
        (local.set $value (f64.convert_i32_s (local.get $time)))
        (br $store))

        ;; A word, or a number in a form that only the reader knows.
        (local.set $word (call $find (local.get $at) (local.get $length) (i32.shr_u (i32.sub (local.get $column) (global.get $plan)) (i32.const 2))))
        (if (local.get $word)
          (then (local.set $value (f64.load offset=8 (local.get $word)))
                (local.set $marks (i32.or (local.get $marks) (i32.load offset=16 (local.get $word)))))
          (else (local.set $value (f64.const nan))
                (local.set $marks (i32.or (local.get $marks) (local.get $ifUnknown))))))
        (f64.store (i32.add (local.get $record) (i32.load8_u offset=1 (local.get $column))) (local.get $value)))

      (if (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 4))) (global.get $planEnd))
        (then (br_if $unsure (i32.ne (i32.load8_u (local.get $to)) (global.get $delimiter)))
              (local.set $at (i32.add (local.get $to) (i32.const 1)))
              (br $cells))))

    (local.set $to (i32.add (local.get $to) (i32.eq (i32.load8_u (local.get $to)) (i32.const 13))))
    (br_if $unsure (i32.or (i32.ne (i32.load8_u (local.get $to)) (i32.const 10))
                           (i32.ge_u (i32.sub (local.get $to) (local.get $row)) (global.get $longestLine))))
    (if (i32.eqz (i32.and (local.get $marks) (i32.const 0x600)))
      (then
        ;; The period of a symbol that has been learnt never ends at 0.
        (br_if $unsure (i32.or (i32.and (local.get $marks) (i32.const 0x800)) (i32.eqz (i32.load offset=28 (local.get $symbol)))))
        (br_if $unsure (i32.eqz (call $isSoundLot (i32.add (local.get $record) (i32.const 16)) (local.get $symbol))))
        (if (global.get $hasAsk)
          (then (br_if $unsure (i32.eqz (call $isSoundLot (i32.add (local.get $record) (i32.const 32)) (local.get $symbol))))))))
    (f64.store offset=8 (local.get $record) (f64.convert_i32_s (local.get $row)))
    (f64.store offset=56 (local.get $record) (f64.load offset=8 (local.get $symbol)))
    (f64.store offset=64 (local.get $record) (f64.convert_i32_s (local.get $marks)))
    (i32.store offset=72 (local.get $record) (local.get $symbol))
    (i32.store offset=76 (local.get $record) (local.get $marks))
    (return (i32.add (local.get $to) (i32.const 1))))
  (i32.const 0))

;; Whether a price and the quantity after it need no check. Only a book has empty sides: their quantity is zero, or both
;; cells are blank, which the reader explains as minus infinity.
(func $isSoundLot (param $lot i32) (param $symbol i32) (result i32)
  (local $price f64) (local $quantity f64) (local $range i32)
  (local.set $price (f64.load (local.get $lot)))
  (local.set $quantity (f64.load offset=8 (local.get $lot)))
  (local.set $range (i32.add (local.get $symbol) (select (i32.const 32) (i32.const 48) (f64.gt (local.get $price) (f64.const 0)))))
  (if (result i32) (f64.gt (local.get $quantity) (f64.const 0))
    (then (i32.and (f64.ge (local.get $price) (f64.load (local.get $range))) (f64.le (local.get $price) (f64.load offset=8 (local.get $range)))))
    (else (i32.and (i32.ne (global.get $openings) (i32.const 0))
                   (i32.or (f64.eq (local.get $quantity) (f64.const 0)) (f64.eq (local.get $price) (local.get $quantity)))))))
