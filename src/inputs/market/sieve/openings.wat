;; A book stands until the next, so of the rows before a window only those of the last instant count. A symbol's opening
;; has that time and the bytes used, and from one record on, the records.

(func $openingOf (param $meaning i32) (result i32)
  (i32.add (global.get $openings) (i32.mul (local.get $meaning) (global.get $openingBytes))))

(func $hold (param $meaning i32) (param $line i32) (param $time i32) (param $side f64) (param $price f64) (param $quantity f64) (param $level f64)
  (local $opening i32) (local $used i32) (local $to i32)
  (local.set $opening (call $openingOf (local.get $meaning)))
  (if (i32.lt_s (local.get $time) (i32.load (local.get $opening))) (then (return)))
  (local.set $used (i32.add (global.get $recordBytes)
    (select (i32.load offset=4 (local.get $opening)) (i32.const 0) (i32.eq (local.get $time) (i32.load (local.get $opening))))))
  (local.set $to (i32.add (local.get $opening) (local.get $used)))
  (f64.store (local.get $to) (f64.convert_i32_s (local.get $line)))
  (f64.store offset=16 (local.get $to) (local.get $price))
  (f64.store offset=24 (local.get $to) (local.get $quantity))
  (f64.store offset=32 (local.get $to) (f64.convert_i32_s (local.get $time)))
  (f64.store offset=40 (local.get $to) (f64.convert_i32_s (local.get $meaning)))
  (f64.store offset=56 (local.get $to) (local.get $side))
  (f64.store offset=64 (local.get $to) (local.get $level))
  (i32.store (local.get $opening) (local.get $time))
  ;; The last place is never used up: a row that comes to it is handed over at once.
  (if (i32.eq (i32.add (local.get $used) (global.get $recordBytes)) (global.get $openingBytes))
    (then (call $spill (local.get $to)))
    (else (i32.store offset=4 (local.get $opening) (local.get $used)))))

;; The number in a cell, given as its start and length in a byte each; -1 if it is empty.
(func $countAt (param $row i32) (param $cell i32) (result f64)
  (f64.convert_i64_s (call $digits (i32.add (local.get $row) (i32.load8_u (local.get $cell))) (i32.load8_u offset=1 (local.get $cell)))))

;; Holds the rows that fitted a stencil before their window, and wait in 16 bytes each: 0 its start, 4 the line before it,
;; 8 its stencil, 12 its time. The last come first, so that most are seen to be out of date before they are read.
(func $holdWaiting
  (local $waiting i32) (local $row i32) (local $stencil i32) (local $meaning i32) (local $time i32)
  (local.set $waiting (global.get $lastWaiting))
  (global.set $lastWaiting (global.get $firstWaiting))
  (loop $rows
    (if (i32.eq (local.get $waiting) (global.get $firstWaiting)) (then (return)))
    (local.set $waiting (i32.sub (local.get $waiting) (i32.const 16)))
    (local.set $stencil (i32.load offset=8 (local.get $waiting)))
    (local.set $time (i32.load offset=12 (local.get $waiting)))
    (local.set $meaning (i32.load offset=44 (local.get $stencil)))
    (br_if $rows (i32.lt_s (local.get $time) (i32.load (call $openingOf (local.get $meaning)))))
    (local.set $row (i32.load (local.get $waiting)))
    (call $hold (local.get $meaning) (i32.add (i32.load offset=4 (local.get $waiting)) (i32.const 1)) (local.get $time)
                (f64.load offset=48 (local.get $stencil))
                (call $price (i32.add (local.get $row) (i32.load8_u offset=56 (local.get $stencil))) (i32.load8_u offset=57 (local.get $stencil)))
                (call $countAt (local.get $row) (i32.add (local.get $stencil) (i32.const 58)))
                (call $countAt (local.get $row) (i32.add (local.get $stencil) (i32.const 60))))
    (br $rows)))
