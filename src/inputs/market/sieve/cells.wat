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

;; Up to nine digits, perhaps in groups of three. Anything else gives a negative number.
(func $wholePart (param $at i32) (param $length i32) (result i64)
  (local $group i64) (local $signs i64) (local $total i64) (local $scale i64)
  (local.set $scale (i64.const 1))
  (block $first
    (loop $groups
      (br_if $first (i32.le_u (local.get $length) (i32.const 4)))
      (br_if $first (i32.ne (i32.load8_u (i32.add (local.get $at) (i32.sub (local.get $length) (i32.const 4)))) (global.get $groupMark)))
      (local.set $length (i32.sub (local.get $length) (i32.const 4)))
      (local.set $group (call $eightDigits (i32.add (i32.add (local.get $at) (local.get $length)) (i32.const 1)) (i32.const 3)))
      (local.set $signs (i64.or (local.get $signs) (local.get $group)))
      (local.set $total (i64.add (local.get $total) (i64.mul (local.get $group) (local.get $scale))))
      (local.set $scale (i64.mul (local.get $scale) (i64.const 1000)))
      (br $groups)))
  (local.set $group (call $digits (local.get $at) (local.get $length)))
  (if (i64.eq (local.get $scale) (i64.const 1))
    (then (return (select (i64.const -1) (local.get $group) (i32.gt_u (local.get $length) (i32.const 9))))))
  (select (i64.const -1) (i64.add (local.get $total) (i64.mul (local.get $group) (local.get $scale)))
          (i32.or (i32.or (i64.lt_s (i64.or (local.get $signs) (local.get $group)) (i64.const 0)) (i64.gt_u (local.get $scale) (i64.const 1000000)))
                  (i32.or (i32.gt_u (local.get $length) (i32.const 3)) (i32.eq (i32.load8_u (local.get $at)) (i32.const 48))))))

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
  (if (i32.gt_s (local.get $after) (i32.const 6)) (then (return (f64.const nan))))
  (local.set $whole (call $wholePart (local.get $at) (local.get $before)))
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

;; A bit for each of 64 bytes that may end a plain cell: a delimiter, a quote, a control character, or one past ASCII.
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

;; For a byte past ASCII: 1 if it is half of a letter from À to ÿ in UTF-8, 2 if it is one in Windows-1252, and otherwise 3.
;; A row whose accents are all of one kind reads one way only.
(func $accentAt (param $at i32) (param $row i32) (result i32)
  (if (i32.lt_u (i32.load8_u (local.get $at)) (i32.const 0xc0))
    (then (return (select (i32.const 1) (i32.const 3)
      (i32.and (i32.gt_u (local.get $at) (local.get $row)) (i32.eq (i32.load8_u (i32.sub (local.get $at) (i32.const 1))) (i32.const 0xc3)))))))
  (if (i32.ne (i32.and (i32.load8_u offset=1 (local.get $at)) (i32.const 0xc0)) (i32.const 0x80)) (then (return (i32.const 2))))
  (select (i32.const 1) (i32.const 3) (i32.eq (i32.load8_u (local.get $at)) (i32.const 0xc3))))
