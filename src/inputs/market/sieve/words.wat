;; The slot of a word of under 32 bytes. One not yet met gives 0, unless it is to be added.
;; Most have under eight, and those are held at 24, beside their column, with a top bit that tells them from a tail.
;; One that starts with an accent has that bit already, and is held as a long one.
(func $slot (export "slot") (param $at i32) (param $length i32) (param $column i32) (param $adds i32) (result i32)
  (local $key i64) (local $index i32) (local $slot i32)
  (if (i32.or (i32.gt_u (local.get $length) (i32.const 7))
              (i32.and (i32.ne (local.get $length) (i32.const 0)) (i32.lt_s (i32.load8_s (local.get $at)) (i32.const 0))))
    (then (return (call $longSlot (local.get $at) (local.get $length) (local.get $column) (local.get $adds)))))
  (local.set $key
    (i64.xor (i64.and (i64.load (local.get $at))
                      (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (i32.shl (local.get $length) (i32.const 3)))) (i64.const 1)))
             (i64.rotr (i64.extend_i32_u (i32.add (local.get $column) (i32.const 0x8001))) (i64.const 8))))
  (local.set $index (i32.wrap_i64 (i64.shr_u (i64.mul (local.get $key) (i64.const 0x9e3779b97f4a7c15)) (i64.const 47))))
  (loop $probe
    (local.set $slot (i32.add (global.get $words) (i32.shl (i32.and (local.get $index) (global.get $slotMask)) (i32.const 6))))
    (if (i64.eq (local.get $key) (i64.load offset=24 (local.get $slot))) (then (return (local.get $slot))))
    (local.set $index (i32.add (local.get $index) (i32.const 1)))
    (br_if $probe (i32.load8_u offset=31 (local.get $slot))))
  (if (i32.eqz (local.get $adds)) (then (return (i32.const 0))))
  (i64.store offset=24 (local.get $slot) (local.get $key))
  (local.get $slot))

(func $longSlot (param $at i32) (param $length i32) (param $column i32) (param $adds i32) (result i32)
  (local $head v128) (local $tail v128) (local $index i32) (local $slot i32)
  (local.set $tail (i8x16.splat (local.get $length)))
  (local.set $head
    (v128.and (v128.load (local.get $at))
              (i8x16.lt_s (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) (local.get $tail))))
  (local.set $tail
    (i8x16.replace_lane 15
      (v128.and (v128.load offset=16 (local.get $at))
                (i8x16.lt_s (v128.const i8x16 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31) (local.get $tail)))
      (i32.add (local.get $column) (i32.const 1))))
  (local.set $index
    (i32.add (local.get $column)
      (i32.wrap_i64 (i64.shr_u
        (i64.add (i64.mul (i64x2.extract_lane 0 (local.get $head)) (i64.const 0x9e3779b97f4a7c15))
                 (i64.mul (i64x2.extract_lane 1 (local.get $head)) (i64.const 0xc2b2ae3d27d4eb4f)))
        (i64.const 47)))))
  (loop $probe
    (local.set $slot (i32.add (global.get $words) (i32.shl (i32.and (local.get $index) (global.get $slotMask)) (i32.const 6))))
    (if (i32.eqz (v128.any_true (v128.or (v128.xor (local.get $head) (v128.load (local.get $slot)))
                                         (v128.xor (local.get $tail) (v128.load offset=16 (local.get $slot))))))
      (then (return (local.get $slot))))
    (local.set $index (i32.add (local.get $index) (i32.const 1)))
    (br_if $probe (i32.load8_u offset=31 (local.get $slot))))
  (if (i32.eqz (local.get $adds)) (then (return (i32.const 0))))
  (v128.store (local.get $slot) (local.get $head))
  (v128.store offset=16 (local.get $slot) (local.get $tail))
  (local.get $slot))
