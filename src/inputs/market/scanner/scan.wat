;; Goes through the lines from $row to $end, which follows a line feed, and drops the rows that no procedure needs. It stops
;; when its records are full, or at a row that it is unsure of. Returns how many it kept, and leaves in $next the first row
;; that it has not dealt with.
(func (export "scan") (param $row i32) (param $end i32) (result i32)
  (local $record i32) (local $after i32) (local $symbol i32) (local $marks i32) (local $time i32)
  (local.set $record (global.get $kept))
  (global.set $isUnsure (i32.const 1))
  (block $unsure
    (block $done
      (loop $rows
        (if (i32.ge_s (global.get $skipColumn) (i32.const 0))
          (then (local.set $row (call $skip (local.get $row) (local.get $end))))
          (else (if (i32.ge_s (global.get $untilCut) (i32.const 0))
            (then (local.set $row (call $dropAlike (local.get $row) (local.get $end)))))))
        (br_if $done (i32.or (i32.ge_u (local.get $row) (local.get $end)) (i32.eq (local.get $record) (global.get $keptEnd))))

        (block $dealtWith
          (local.set $after (i32.add (local.get $row) (i32.add (i32.const 1) (i32.eq (i32.load8_u (local.get $row)) (i32.const 13)))))
          (br_if $dealtWith (i32.eq (i32.load8_u (i32.sub (local.get $after) (i32.const 1))) (i32.const 10)))
          (br_if $unsure (i32.eqz (local.tee $after (call $readRow (local.get $row) (local.get $record) (i32.const -1)))))
          (local.set $symbol (i32.load offset=72 (local.get $record)))
          (local.set $marks (i32.load offset=76 (local.get $record)))
          (br_if $dealtWith (i32.and (local.get $marks) (i32.const 0x400)))
          (if (i32.eqz (i32.and (local.get $marks) (i32.const 0x200)))
            (then
              (f64.store (local.get $record) (f64.convert_i32_s (i32.add (global.get $line) (i32.const 1))))
              (local.set $time (i32.trunc_f64_s (f64.load offset=48 (local.get $record))))
              (if (i32.and (i32.ne (global.get $openings) (i32.const 0)) (i32.lt_s (local.get $time) (i32.load offset=24 (local.get $symbol))))
                (then
                  ;; A level that is no number is for the reader to report.
                  (if (f64.lt (f64.load offset=88 (local.get $record)) (f64.const -1))
                    (then (local.set $marks (i32.const 0x100)))
                    (else (call $hold (local.get $record))))))
              (if (i32.or (i32.and (local.get $marks) (i32.const 0x100))
                          (i32.and (i32.ge_s (local.get $time) (i32.load offset=24 (local.get $symbol)))
                                   (i32.lt_s (local.get $time) (i32.load offset=28 (local.get $symbol)))))
                (then (local.set $record (i32.add (local.get $record) (i32.const 128)))
                      (br $dealtWith)))
              (global.set $earliest (select (local.get $time) (global.get $earliest) (i32.lt_s (local.get $time) (global.get $earliest))))
              (global.set $latest (select (local.get $time) (global.get $latest) (i32.gt_s (local.get $time) (global.get $latest))))))
          (if (i32.eqz (global.get $untilCut))
            (then (call $finishTrials)
                  (global.set $untilCut
                    (call $cut (local.get $row) (i32.sub (local.get $after) (local.get $row)) (local.get $record) (global.get $line))))
            (else (global.set $untilCut (i32.sub (global.get $untilCut) (i32.gt_s (global.get $untilCut) (i32.const 0)))))))

        (global.set $line (i32.add (global.get $line) (i32.const 1)))
        (local.set $row (local.get $after))
        (br $rows)))
    (global.set $isUnsure (i32.const 0)))
  (call $finishTrials)
  (global.set $next (local.get $row))
  (i32.shr_u (i32.sub (local.get $record) (global.get $kept)) (i32.const 7)))
