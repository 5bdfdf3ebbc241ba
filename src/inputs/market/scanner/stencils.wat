;; Most rows differ from one already dropped only in their digits, or in text that nothing reads. A stencil of that row gives
;; the range of each byte, and so checks them whole, without finding their cells. stencils.ts cuts the stencils.
;; The hashes here only guess which stencil to try. A wrong guess does not fit, and the row is read in full.

;; A bit for each delimiter, and each byte that comes before the digits or past ASCII.
(func $punctuation (param $bytes v128) (result i32)
  (i8x16.bitmask (v128.or (i8x16.gt_s (global.get $zeros) (local.get $bytes)) (i8x16.eq (local.get $bytes) (global.get $delimiters)))))

;; Writes a row's start, its length with its line feed, and its mask into a trial, and returns the start of the next row.
;; Rows with their punctuation in the same places share a mask, which picks out the bytes of their words.
(func $measure (param $row i32) (param $trial i32) (result i32)
  (local $at i32) (local $first v128) (local $second v128) (local $feeds i32) (local $marks i32) (local $hash i32)
  (local.set $at (local.get $row))
  (loop $blocks
    (local.set $first (v128.load (local.get $at)))
    (local.set $second (v128.load offset=16 (local.get $at)))
    (local.set $feeds (i32.or (i8x16.bitmask (i8x16.eq (local.get $first) (global.get $lineFeeds)))
                              (i32.shl (i8x16.bitmask (i8x16.eq (local.get $second) (global.get $lineFeeds))) (i32.const 16))))
    (local.set $marks (i32.or (call $punctuation (local.get $first)) (i32.shl (call $punctuation (local.get $second)) (i32.const 16))))
    (if (i32.eqz (local.get $feeds))
      (then (local.set $hash (i32.mul (i32.add (local.get $hash) (local.get $marks)) (i32.const 0x85ebca6b)))
            (local.set $at (i32.add (local.get $at) (i32.const 32)))
            (br $blocks))))
  ;; Without the next row's marks.
  (local.set $marks (i32.and (local.get $marks) (i32.xor (local.get $feeds) (i32.sub (local.get $feeds) (i32.const 1)))))
  (local.set $at (i32.add (i32.add (local.get $at) (i32.const 1)) (i32.ctz (local.get $feeds))))
  (i32.store (local.get $trial) (local.get $row))
  (i32.store offset=4 (local.get $trial) (i32.sub (local.get $at) (local.get $row)))
  (i32.store offset=8 (local.get $trial) (i32.add (global.get $masks)
    (i32.shl (i32.shr_u (i32.mul (i32.add (local.get $hash) (local.get $marks)) (i32.const 0x9e3779b1)) (i32.const 18)) (i32.const 7))))
  (local.get $at))

;; The trials are finished while a stencil is cut, so the first is free.
(func (export "maskOf") (param $row i32) (result i32)
  (drop (call $measure (local.get $row) (global.get $trials)))
  (i32.load offset=8 (global.get $trials)))

;; Where the number of the stencil for a row's mask and words is kept, in two bytes.
(func $entryOf (export "entryOf") (param $at i32) (param $left i32) (param $mask i32) (result i32)
  (local $words v128)
  (loop $blocks
    (local.set $words (i64x2.add (i64x2.add (local.get $words) (local.get $words))
      (i64x2.add (v128.and (v128.load (local.get $at)) (v128.load (local.get $mask)))
                 (v128.and (v128.load offset=16 (local.get $at)) (v128.load offset=16 (local.get $mask))))))
    (local.set $at (i32.add (local.get $at) (i32.const 32)))
    (local.set $mask (i32.add (local.get $mask) (i32.const 32)))
    (br_if $blocks (i32.gt_s (local.tee $left (i32.sub (local.get $left) (i32.const 32))) (i32.const 0))))
  (i32.add (global.get $entries)
    (i32.shl (i32.wrap_i64 (i64.shr_u
      (i64.add (i64.mul (i64.add (i64x2.extract_lane 0 (local.get $words)) (i64.extend_i32_u (local.get $mask))) (i64.const 0x9e3779b97f4a7c15))
               (i64.mul (i64x2.extract_lane 1 (local.get $words)) (i64.const 0xc2b2ae3d27d4eb4f)))
      (i64.const 48))) (i32.const 1))))

;; A semicolon lies between the digits and the letters, so the range of a text lets it through. This finds one there.
(func $hasDelimiterInText (param $at i32) (param $left i32) (param $stencil i32) (result i32)
  (local $found v128)
  (loop $blocks
    (local.set $found (i8x16.max_s (local.get $found) (i8x16.max_s
      (v128.and (i8x16.eq (v128.load (local.get $at)) (global.get $delimiters)) (v128.load offset=96 (local.get $stencil)))
      (v128.and (i8x16.eq (v128.load offset=16 (local.get $at)) (global.get $delimiters)) (v128.load offset=112 (local.get $stencil))))))
    (local.set $at (i32.add (local.get $at) (i32.const 32)))
    (local.set $stencil (i32.add (local.get $stencil) (i32.const 64)))
    (br_if $blocks (i32.gt_s (local.tee $left (i32.sub (local.get $left) (i32.const 32))) (i32.const 0))))
  (v128.any_true (local.get $found)))

;; The time of a row that fits its stencil, and otherwise 2^30. The line feed is in the pattern, so a row of another length
;; does not fit. The stencil of a row that is passed over gives -2^30.
(func $timeIfAlike (param $row i32) (param $length i32) (param $stencil i32) (result i32)
  (if (i32.eqz (call $fits (local.get $row) (local.get $length) (local.get $stencil))) (then (return (i32.const 0x40000000))))
  (if (i32.eq (global.get $delimiter) (i32.const 59))
    (then (if (call $hasDelimiterInText (local.get $row) (local.get $length) (local.get $stencil)) (then (return (i32.const 0x40000000))))))
  (call $timeIn (local.get $row) (local.get $stencil)))

;; Tries the next rows, in 16 bytes each: 0 its start, 4 its length, 8 its mask and then its stencil, 12 its time.
;; Each step waits for the one before, so a step is taken for all the rows, and the processor works on several at once.
(func $tryRows (param $row i32) (param $end i32)
  (local $trial i32) (local $last i32)
  (local.set $last (global.get $trials))
  (block $done
    (loop $rows
      (br_if $done (i32.ge_u (local.get $row) (local.get $end)))
      (local.set $row (call $measure (local.get $row) (local.get $last)))
      (br_if $done (i32.gt_u (i32.load offset=4 (local.get $last)) (i32.const 128)))
      (br_if $rows (i32.ne (local.tee $last (i32.add (local.get $last) (i32.const 16))) (global.get $trialsEnd)))))
  (global.set $nextTrial (global.get $trials))
  (global.set $lastTrial (local.get $last))
  (if (i32.eq (local.get $last) (global.get $trials)) (then (return)))

  (local.set $trial (global.get $trials))
  (loop $rows
    (i32.store offset=8 (local.get $trial) (i32.add (global.get $stencils) (i32.mul (i32.const 320) (i32.load16_u
      (call $entryOf (i32.load (local.get $trial)) (i32.load offset=4 (local.get $trial)) (i32.load offset=8 (local.get $trial)))))))
    (br_if $rows (i32.ne (local.tee $trial (i32.add (local.get $trial) (i32.const 16))) (local.get $last))))
  (local.set $trial (global.get $trials))
  (loop $rows
    (i32.store offset=12 (local.get $trial)
      (call $timeIfAlike (i32.load (local.get $trial)) (i32.load offset=4 (local.get $trial)) (i32.load offset=8 (local.get $trial))))
    (br_if $rows (i32.ne (local.tee $trial (i32.add (local.get $trial) (i32.const 16))) (local.get $last)))))

;; Drops the rows that are alike and outside their period, and returns the start of the first other row. That row's
;; trial is used up too.
(func $dropAlike (param $row i32) (param $end i32) (result i32)
  (local $trial i32) (local $stencil i32) (local $time i32) (local $length i32) (local $line i32) (local $waiting i32)
  (local $earliest i32) (local $latest i32)
  (local.set $trial (global.get $nextTrial))
  (local.set $line (global.get $line))
  (local.set $waiting (global.get $lastWaiting))
  (local.set $earliest (global.get $earliest))
  (local.set $latest (global.get $latest))
  (block $done
    (loop $rows
      (if (i32.eq (local.get $trial) (global.get $lastTrial))
        (then (call $tryRows (local.get $row) (local.get $end))
              (br_if $done (i32.eq (local.tee $trial (global.get $trials)) (global.get $lastTrial)))))
      (local.set $stencil (i32.load offset=8 (local.get $trial)))
      (local.set $time (i32.load offset=12 (local.get $trial)))
      (local.set $length (i32.load offset=4 (local.get $trial)))
      (local.set $trial (i32.add (local.get $trial) (i32.const 16)))
      (block $dropped
        (if (i32.ge_u (local.get $time) (i32.const 86400000))
          (then (br_if $dropped (i32.eq (local.get $time) (i32.const -0x40000000)))
                (br $done)))
        (if (i32.ge_s (local.get $time) (i32.load offset=32 (local.get $stencil)))
          (then (br_if $done (i32.lt_s (local.get $time) (i32.load offset=36 (local.get $stencil)))))
          (else (if (global.get $openings)
            (then (i32.store (local.get $waiting) (local.get $row))
                  (i32.store offset=4 (local.get $waiting) (local.get $line))
                  (i32.store offset=8 (local.get $waiting) (local.get $stencil))
                  (i32.store offset=12 (local.get $waiting) (local.get $time))
                  (local.set $waiting (i32.add (local.get $waiting) (i32.const 16)))))))
        (local.set $earliest (select (local.get $time) (local.get $earliest) (i32.lt_s (local.get $time) (local.get $earliest))))
        (local.set $latest (select (local.get $time) (local.get $latest) (i32.gt_s (local.get $time) (local.get $latest)))))
      (local.set $line (i32.add (local.get $line) (i32.const 1)))
      (local.set $row (i32.add (local.get $row) (local.get $length)))
      (br $rows)))
  (global.set $nextTrial (local.get $trial))
  (global.set $line (local.get $line))
  (global.set $lastWaiting (local.get $waiting))
  (global.set $earliest (local.get $earliest))
  (global.set $latest (local.get $latest))
  (local.get $row))

;; To be called before the text, the symbols or the stencils change.
(func $finishTrials
  (global.set $nextTrial (global.get $lastTrial))
  (call $holdWaiting))
