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

;; Up to nine digits and six decimals, perhaps with zeros after those, in millionths. Anything else gives NaN.
(func $price (param $at i32) (param $length i32) (result f64)
  (local $isNegative i32) (local $before i32) (local $after i32) (local $whole i64) (local $fraction i64)
  (local.set $isNegative (i32.eq (i32.load8_u (local.get $at)) (i32.const 45)))
  (local.set $at (i32.add (local.get $at) (local.get $isNegative)))
  (local.set $length (i32.sub (local.get $length) (local.get $isNegative)))
  (if (i32.gt_u (local.get $length) (i32.const 31)) (then (return (f64.const nan))))
  (local.set $before (i32.ctz (i32.or (i32.shl (i32.const 1) (local.get $length))
    (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (i8x16.splat (global.get $decimalMark)))))))
  (local.set $after (i32.sub (i32.sub (local.get $length) (local.get $before)) (i32.const 1)))
  (loop $zeros
    (if (i32.gt_s (local.get $after) (i32.const 6))
      (then (if (i32.or (i32.gt_s (local.get $after) (i32.const 18))
                        (i32.ne (i32.load8_u (i32.add (i32.add (local.get $at) (local.get $before)) (local.get $after))) (i32.const 48)))
              (then (return (f64.const nan))))
            (local.set $after (i32.sub (local.get $after) (i32.const 1)))
            (br $zeros))))
  (local.set $whole (call $wholePart (local.get $at) (local.get $before)))
  (if (i32.ge_s (local.get $after) (i32.const 0))
    (then (local.set $fraction
      (i64.mul (call $digits (i32.add (i32.add (local.get $at) (local.get $before)) (i32.const 1)) (local.get $after))
               (i64.load32_u (i32.add (global.get $powersOfTen) (i32.shl (i32.sub (i32.const 6) (local.get $after)) (i32.const 2))))))))
  (if (i64.lt_s (i64.or (local.get $whole) (local.get $fraction)) (i64.const 0)) (then (return (f64.const nan))))
  (local.set $whole (i64.add (i64.mul (local.get $whole) (i64.const 1000000)) (local.get $fraction)))
  (f64.convert_i64_s (select (i64.sub (i64.const 0) (local.get $whole)) (local.get $whole) (local.get $isNegative))))

;; By how much each of sixteen bytes lies outside its range. A pattern has 32 lowest bytes, then their spans, and so on.
(func $excess (param $at i32) (param $pattern i32) (result v128)
  (i8x16.sub_sat_u (i8x16.sub (v128.load (local.get $at)) (v128.load (local.get $pattern))) (v128.load offset=32 (local.get $pattern))))

;; Whether a text has the pattern that follows a clock.
(func $fits (param $at i32) (param $left i32) (param $clock i32) (result i32)
  (local $excess v128)
  (loop $blocks
    (local.set $excess (v128.or (local.get $excess)
      (v128.or (call $excess (local.get $at) (i32.add (local.get $clock) (i32.const 64)))
               (call $excess (i32.add (local.get $at) (i32.const 16)) (i32.add (local.get $clock) (i32.const 80))))))
    (local.set $at (i32.add (local.get $at) (i32.const 32)))
    (local.set $clock (i32.add (local.get $clock) (i32.const 64)))
    (br_if $blocks (i32.gt_s (local.tee $left (i32.sub (local.get $left) (i32.const 32))) (i32.const 0))))
  (i32.eqz (v128.any_true (local.get $excess))))

;; The time in a text that fits, in milliseconds from the trade date's midnight. A clock says where the digits are, and
;; what takes them to São Paulo. An hour past 23 gives 2^30.
(func $timeIn (param $at i32) (param $clock i32) (result i32)
  (local $x v128) (local $minutes i32)
  (local.set $x (v128.and (global.get $lowNibbles)
    (i8x16.swizzle (v128.load (i32.add (local.get $at) (i32.load offset=16 (local.get $clock)))) (v128.load (local.get $clock)))))
  (local.set $x (i32x4.dot_i16x8_s (i16x8.shr_u (i16x8.mul (local.get $x) (global.get $tens)) (i32.const 8)) (global.get $clockWeights)))
  (local.set $minutes (i32x4.extract_lane 0 (local.get $x)))
  (select (i32.add (i32.add (i32.mul (local.get $minutes) (i32.const 60000)) (i32.load offset=20 (local.get $clock)))
                   (i32.add (i32x4.extract_lane 1 (local.get $x)) (i32x4.extract_lane 2 (local.get $x))))
          (i32.const 0x40000000)
          (i32.lt_u (local.get $minutes) (i32.const 1440))))

;; A bit for each of 64 bytes that may end a cell: a delimiter, a quote, or a control character up to the carriage return.
(func $stops (param $at i32) (result i64)
  (local $bytes v128) (local $shift i64) (local $stops i64)
  (loop $sixteen
    (local.set $bytes (v128.load (local.get $at)))
    (local.set $stops (i64.or (local.get $stops) (i64.shl
      (i64.extend_i32_u (i8x16.bitmask
        (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (global.get $delimiter)))
                 (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 34))) (i8x16.le_u (local.get $bytes) (i8x16.splat (i32.const 13)))))))
      (local.get $shift))))
    (local.set $at (i32.add (local.get $at) (i32.const 16)))
    (br_if $sixteen (i64.ne (local.tee $shift (i64.add (local.get $shift) (i64.const 16))) (i64.const 64))))
  (local.get $stops))
