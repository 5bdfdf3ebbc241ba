;; Passes over the rows of symbols that are marked so, without reading their other cells, and returns the start of the first
;; other row.
(func $skip (param $row i32) (param $end i32) (result i32)
  (local $stop i32) (local $found i32) (local $from i32) (local $to i32) (local $left i32) (local $word i32)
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
      (local.set $from (i32.add (local.get $row) (local.get $from)))
      (local.set $to (i32.add (local.get $row) (local.get $to)))
      (if (i32.eq (i32.load8_u (local.get $from)) (i32.const 34))
        (then (local.set $from (i32.add (local.get $from) (i32.const 1)))
              (local.set $to (i32.sub (local.get $to) (i32.const 1)))
              (br_if $done (i32.or (i32.lt_u (local.get $to) (local.get $from)) (i32.ne (i32.load8_u (local.get $to)) (i32.const 34))))))
      (br_if $done (i32.eqz (local.tee $word
        (call $find (local.get $from) (i32.sub (local.get $to) (local.get $from)) (i32.add (global.get $root) (global.get $skipColumn))))))
      (br_if $done (i32.eqz (i32.and (i32.load offset=16 (local.get $word)) (i32.const 0x200))))
      (global.set $line (i32.add (global.get $line) (i32.const 1)))
      (local.set $row (i32.add (local.get $stop) (i32.const 1)))
      (br $rows)))
  (local.get $row))
