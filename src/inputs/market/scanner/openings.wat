;; A book stands until the next, so of the rows before a window only those of the last instant count: the window's opening.
;; A symbol's opening has that time and the bytes used, and from one record on, the records.

(func $openingOf (param $symbolNumber i32) (result i32)
  (i32.add (global.get $openings) (i32.mul (local.get $symbolNumber) (global.get $openingBytes))))

(func $hold (param $record i32)
  (local $opening i32) (local $time i32) (local $used i32) (local $at i32)
  (local.set $opening (call $openingOf (i32.trunc_f64_s (f64.load offset=56 (local.get $record)))))
  (local.set $time (i32.trunc_f64_s (f64.load offset=48 (local.get $record))))
  (if (i32.lt_s (local.get $time) (i32.load (local.get $opening))) (then (return)))
  (local.set $used (i32.add (i32.const 128)
    (select (i32.load offset=4 (local.get $opening)) (i32.const 0) (i32.eq (local.get $time) (i32.load (local.get $opening))))))
  (if (i32.eq (local.get $used) (global.get $openingBytes)) (then (call $spill (local.get $record)) (return)))
  (i32.store (local.get $opening) (local.get $time))
  (i32.store offset=4 (local.get $opening) (local.get $used))
  (local.set $opening (i32.add (local.get $opening) (local.get $used)))
  ;; A book's fields end with its level.
  (loop $copy
    (v128.store (i32.add (local.get $opening) (local.get $at)) (v128.load (i32.add (local.get $record) (local.get $at))))
    (br_if $copy (i32.ne (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 96)))))

;; Holds the rows that fitted a stencil before their window, and wait in 16 bytes each: 0 its start, 4 the line before it,
;; 8 its stencil, 12 its time. The last come first, so that most are seen to be out of date before they are read.
(func $holdWaiting
  (local $waiting i32)
  (local.set $waiting (global.get $lastWaiting))
  (global.set $lastWaiting (global.get $firstWaiting))
  (loop $rows
    (if (i32.eq (local.get $waiting) (global.get $firstWaiting)) (then (return)))
    (local.set $waiting (i32.sub (local.get $waiting) (i32.const 16)))
    (br_if $rows (i32.lt_s (i32.load offset=12 (local.get $waiting))
                           (i32.load (call $openingOf (i32.load offset=40 (i32.load offset=8 (local.get $waiting)))))))
    ;; A stencil lets through only what $readRow can read.
    (if (i32.eqz (call $readRow (i32.load (local.get $waiting)) (global.get $keptEnd) (i32.load offset=12 (local.get $waiting))))
      (then (unreachable)))
    (f64.store (global.get $keptEnd) (f64.convert_i32_s (i32.add (i32.load offset=4 (local.get $waiting)) (i32.const 1))))
    (call $hold (global.get $keptEnd))
    (br $rows)))
