;; Splits B3's trade-by-trade rows sixteen bytes at a time, and drops those of symbols marked as not
;; needed. That is nine rows in ten; the rest have their numbers read, and row.ts judges them.
;; sieve.ts lays out the memory.
(module
  (import "sieve" "memory" (memory 1))
  ;; A hash table of symbols: 16 bytes of name padded with zeros, then a 4-byte mark, in 32-byte slots.
  (import "sieve" "table" (global $table i32))
  (import "sieve" "slotMask" (global $slotMask i32))
  ;; A record for each row let through: start, end, line number, mark and columns, 4 bytes each.
  (import "sieve" "kept" (global $kept i32))
  (import "sieve" "keptEnd" (global $keptEnd i32))
  (import "sieve" "recordBytes" (global $recordBytes i32))
  ;; For each column, one byte: where in the record its cell goes.
  (import "sieve" "cells" (global $cells i32))
  (import "sieve" "columns" (global $columns i32))
  (import "sieve" "longestLine" (global $longestLine i32))
  (global $line (export "line") (mut i32) (i32.const 0))
  (global $next (export "next") (mut i32) (i32.const 0))

  ;; The slot of a symbol of under 16 bytes: its own, or the free one (mark 0) that it would take.
  (func $slot (export "slot") (param $at i32) (param $length i32) (result i32)
    (local $name v128) (local $index i32) (local $slot i32)
    (local.set $name
      (v128.and (v128.load (local.get $at))
                (i8x16.lt_u (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) (i8x16.splat (local.get $length)))))
    (local.set $index
      (i32.wrap_i64 (i64.shr_u
        (i64.add (i64.mul (i64x2.extract_lane 0 (local.get $name)) (i64.const 0x9e3779b97f4a7c15))
                 (i64.mul (i64x2.extract_lane 1 (local.get $name)) (i64.const 0xc2b2ae3d27d4eb4f)))
        (i64.const 44))))
    (loop $probe
      (local.set $slot (i32.add (global.get $table) (i32.shl (i32.and (local.get $index) (global.get $slotMask)) (i32.const 5))))
      (if (i32.eqz (v128.any_true (v128.xor (local.get $name) (v128.load (local.get $slot)))))
        (then (return (local.get $slot))))
      (local.set $index (i32.add (local.get $index) (i32.const 1)))
      (br_if $probe (i32.load offset=16 (local.get $slot))))
    (v128.store (local.get $slot) (local.get $name))
    (local.get $slot))

  ;; Reads a row's cells into its record, and returns how many it has (one too many stands for any more).
  ;; A cell is its digits as one number (8 bytes), how many came before any comma, and how many after (4 each).
  ;; "Before" is -1 for a cell that is no number, and "after" is -1 for one with neither comma nor sign.
  (func $read (param $at i32) (param $stop i32) (param $record i32) (result i32)
    (local $column i32) (local $cell i32) (local $first i32) (local $comma i32) (local $byte i32)
    (local $isNegative i32) (local $before i32) (local $value i64)
    (loop $cells
      (local.set $isNegative (i32.eq (i32.load8_u (local.get $at)) (i32.const 45)))
      (local.set $first (local.tee $at (i32.add (local.get $at) (local.get $isNegative))))
      (local.set $comma (i32.const 0))
      (local.set $value (i64.const 0))
      (loop $digits
        (local.set $byte (i32.sub (i32.load8_u (local.get $at)) (i32.const 48)))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (if (i32.lt_u (local.get $byte) (i32.const 10))
          (then (local.set $value (i64.add (i64.mul (local.get $value) (i64.const 10)) (i64.extend_i32_u (local.get $byte))))
                (br $digits)))
        (if (i32.and (i32.eq (local.get $byte) (i32.const -4)) (i32.eqz (local.get $comma))) ;; the first comma
          (then (local.set $comma (local.get $at))
                (br $digits))))
      ;; $at is now past the byte that ended the number, and $comma past the comma.
      (local.set $before (i32.sub (i32.sub (select (local.get $comma) (local.get $at) (local.get $comma)) (local.get $first)) (i32.const 1)))
      (if (i32.eq (i32.add (local.get $comma) (i32.const 1)) (local.get $at))
        (then (local.set $before (i32.const -1))))
      (local.set $cell (i32.add (local.get $record) (i32.load8_u (i32.add (global.get $cells) (local.get $column)))))
      (f64.store (local.get $cell)
        (f64.convert_i64_s (select (i64.sub (i64.const 0) (local.get $value)) (local.get $value) (local.get $isNegative))))
      (i32.store offset=12 (local.get $cell)
        (select (i32.sub (i32.sub (local.get $at) (local.get $comma)) (i32.const 1))
                (i32.sub (local.get $isNegative) (i32.const 1))
                (local.get $comma)))
      ;; For a cell that is no number, the value is where it starts instead.
      (if (i32.and (i32.le_u (local.get $at) (local.get $stop)) (i32.ne (local.get $byte) (i32.const 11)))
        (then
          (local.set $before (i32.const -1))
          (f64.store (local.get $cell) (f64.convert_i32_u (i32.sub (local.get $first) (local.get $isNegative))))
          (loop $text
            (local.set $byte (i32.load8_u (local.get $at)))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            (br_if $text (i32.and (i32.le_u (local.get $at) (local.get $stop)) (i32.ne (local.get $byte) (i32.const 59)))))))
      (i32.store offset=8 (local.get $cell) (local.get $before))
      (local.set $column (i32.add (local.get $column) (i32.const 1)))
      (br_if $cells (i32.and (i32.le_u (local.get $at) (local.get $stop)) (i32.le_u (local.get $column) (global.get $columns)))))
    (local.get $column))

  ;; Goes through the lines from $row to $end, which follows a line feed, or until its records are
  ;; full. Returns how many it kept, and leaves in $next where to go on from.
  (func (export "sift") (param $row i32) (param $end i32) (param $column i32) (result i32)
    (local $out i32) (local $stop i32) (local $found i32) (local $from i32) (local $to i32) (local $left i32) (local $mark i32)
    (local $feeds v128) (local $semicolons v128)
    (local.set $feeds (i8x16.splat (i32.const 10)))
    (local.set $semicolons (i8x16.splat (i32.const 59)))
    (local.set $out (global.get $kept))
    (block $done
      (loop $rows
        (br_if $done (i32.or (i32.ge_u (local.get $row) (local.get $end)) (i32.eq (local.get $out) (global.get $keptEnd))))
        (global.set $line (i32.add (global.get $line) (i32.const 1)))

        ;; The line's end, 32 bytes at a step.
        (local.set $stop (i32.sub (local.get $row) (i32.const 32)))
        (loop $seek
          (local.set $stop (i32.add (local.get $stop) (i32.const 32)))
          (br_if $seek (i32.eqz (local.tee $found
            (i32.or (i8x16.bitmask (i8x16.eq (v128.load (local.get $stop)) (local.get $feeds)))
                    (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=16 (local.get $stop)) (local.get $feeds))) (i32.const 16)))))))
        (local.set $stop (i32.add (local.get $stop) (i32.ctz (local.get $found))))

        ;; The symbol's bounds, from the semicolons of the first 32 bytes. Past the last of them, ctz gives 32.
        (local.set $found
          (i32.or (i8x16.bitmask (i8x16.eq (v128.load (local.get $row)) (local.get $semicolons)))
                  (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=16 (local.get $row)) (local.get $semicolons))) (i32.const 16))))
        (local.set $to (i32.const -1))
        (local.set $left (local.get $column))
        (loop $columns
          (local.set $from (i32.add (local.get $to) (i32.const 1)))
          (local.set $to (i32.ctz (local.get $found)))
          (local.set $found (i32.and (local.get $found) (i32.sub (local.get $found) (i32.const 1))))
          (br_if $columns (i32.ge_s (local.tee $left (i32.sub (local.get $left) (i32.const 1))) (i32.const 0))))

        ;; Anything unusual goes through unmarked.
        (local.set $mark (i32.const 0))
        (if (i32.and
              (i32.and (i32.lt_u (local.get $to) (i32.const 32))
                       (i32.lt_u (i32.sub (local.get $to) (local.get $from)) (i32.const 16)))
              (i32.and (i32.lt_u (i32.add (local.get $row) (local.get $to)) (local.get $stop))
                       (i32.le_u (i32.sub (local.get $stop) (local.get $row)) (global.get $longestLine))))
          (then (local.set $mark (i32.load offset=16
            (call $slot (i32.add (local.get $row) (local.get $from)) (i32.sub (local.get $to) (local.get $from)))))))

        (if (i32.ge_s (local.get $mark) (i32.const 0))
          (then
            ;; The row ends before a carriage return, if it has one.
            (local.set $to (i32.sub (local.get $stop)
              (i32.eq (i32.load8_u (i32.sub (local.get $stop) (i32.gt_u (local.get $stop) (local.get $row)))) (i32.const 13))))
            (i32.store (local.get $out) (local.get $row))
            (i32.store offset=4 (local.get $out) (local.get $to))
            (i32.store offset=8 (local.get $out) (global.get $line))
            (i32.store offset=12 (local.get $out) (local.get $mark))
            (i32.store offset=16 (local.get $out) (call $read (local.get $row) (local.get $to) (local.get $out)))
            (local.set $out (i32.add (local.get $out) (global.get $recordBytes)))))
        (local.set $row (i32.add (local.get $stop) (i32.const 1)))
        (br $rows)))
    (global.set $next (local.get $row))
    (i32.div_u (i32.sub (local.get $out) (global.get $kept)) (global.get $recordBytes))))
