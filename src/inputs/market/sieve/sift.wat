;; Reads the rows of market data that are in their plainest form, and drops those that no procedure needs.
;; It judges nothing: at a row that it is unsure of it stops, and the layout's own reader takes that row.
;; shape.ts names the kinds of cell and the fields of a record.

;; Goes through the lines from $row to $end, which follows a line feed, until its records are full or it is unsure.
;; Returns how many it kept, and leaves in $next the first row that it has not dealt with.
(func (export "sift") (param $row i32) (param $end i32) (result i32)
  (local $out i32) (local $column i32) (local $at i32) (local $to i32) (local $length i32) (local $base i32) (local $stops i64)
  (local $slot i32) (local $symbol i32) (local $keeps i32) (local $accents i32) (local $time i32) (local $value f64)
  (local.set $out (global.get $kept))
  (global.set $isUnsure (i32.const 1))
  (block $unsure
    (block $done
      (loop $rows
        (local.set $row
          (if (result i32) (i32.ge_s (global.get $skipColumn) (i32.const 0))
            (then (call $skip (local.get $row) (local.get $end)))
            (else (call $dropAlike (local.get $row) (local.get $end)))))
        (br_if $done (i32.or (i32.ge_u (local.get $row) (local.get $end)) (i32.eq (local.get $out) (global.get $keptEnd))))
        (local.set $at (local.get $row))
        (local.set $base (i32.sub (local.get $row) (i32.const 64)))
        (local.set $stops (i64.const 0))
        (local.set $column (i32.const 0))
        (local.set $keeps (i32.const 0))
        (local.set $accents (i32.const 0))

        (loop $cells
          (loop $seek
            (if (i64.eqz (local.get $stops))
              (then (local.set $stops (call $stops (local.tee $base (i32.add (local.get $base) (i32.const 64)))))
                    (br $seek)))
            (local.set $to (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $stops)))))
            (local.set $stops (i64.and (local.get $stops) (i64.sub (local.get $stops) (i64.const 1))))
            (if (i32.lt_s (i32.load8_s (local.get $to)) (i32.const 0))
              (then (local.set $accents (i32.or (local.get $accents) (call $accentAt (local.get $to) (local.get $row))))
                    (br_if $unsure (i32.eq (local.get $accents) (i32.const 3)))
                    (br $seek))))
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
              ;; label: -1 if it is empty, and NaN if it is no number or too long
              (local.set $value (f64.convert_i64_s (call $digits (local.get $at) (local.get $length))))
              (if (i32.or (i32.gt_u (local.get $length) (global.get $labelDigits)) (f64.lt (local.get $value) (f64.const 0)))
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
            ;; A level that is NaN is the reader's to judge.
            (local.set $keeps (f64.ne (f64.load offset=64 (local.get $out)) (f64.load offset=64 (local.get $out))))
            (if (i32.eqz (local.get $keeps))
              (then (call $hold (i32.load offset=32 (local.get $symbol)) (global.get $line) (local.get $time) (f64.load offset=56 (local.get $out))
                                (local.get $value) (f64.load offset=24 (local.get $out)) (f64.load offset=64 (local.get $out)))))))
        (if (i32.or (local.get $keeps)
                    (i32.and (i32.ge_s (local.get $time) (i32.load offset=40 (local.get $symbol)))
                             (i32.lt_s (local.get $time) (i32.load offset=44 (local.get $symbol)))))
          (then
            (f64.store (local.get $out) (f64.convert_i32_s (global.get $line)))
            (f64.store offset=8 (local.get $out) (f64.convert_i32_s (local.get $row)))
            (local.set $out (i32.add (local.get $out) (global.get $recordBytes))))
          (else
            (global.set $earliest (select (local.get $time) (global.get $earliest) (i32.lt_s (local.get $time) (global.get $earliest))))
            (global.set $latest (select (local.get $time) (global.get $latest) (i32.gt_s (local.get $time) (global.get $latest))))
            (global.set $untilCut
              (if (result i32) (global.get $untilCut)
                (then (i32.sub (global.get $untilCut) (i32.const 1)))
                (else (call $finishTrials)
                      (call $cut (local.get $row) (i32.sub (i32.add (local.get $to) (i32.const 1)) (local.get $row))
                                 (local.get $out) (local.get $symbol)))))))
        (local.set $row (i32.add (local.get $to) (i32.const 1)))
        (br $rows)))
    (global.set $isUnsure (i32.const 0)))
  (call $finishTrials)
  (global.set $next (local.get $row))
  (i32.div_u (i32.sub (local.get $out) (global.get $kept)) (global.get $recordBytes)))
