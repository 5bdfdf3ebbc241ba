;; A word is the text of a cell that the reader has seen and explained. Its scope is its column, and for a symbol the word
;; before it too. The words of one bucket are chained.

;; Up to eight bytes, with zeros after them.
(func $firstBytes (param $at i32) (param $length i32) (result i64)
  (i64.and (i64.load (local.get $at))
           (select (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (i32.shl (local.get $length) (i32.const 3)))) (i64.const 1))
                   (i64.const -1)
                   (i32.lt_u (local.get $length) (i32.const 8)))))

(func $bucketOf (export "bucketOf") (param $at i32) (param $length i32) (param $scope i32) (result i32)
  (local $hash i64)
  (local.set $hash (i64.add (call $firstBytes (local.get $at) (local.get $length)) (i64.extend_i32_u (local.get $scope))))
  (loop $rest
    (if (i32.gt_s (local.get $length) (i32.const 8))
      (then (local.set $length (i32.sub (local.get $length) (i32.const 8)))
            (local.set $hash (i64.add (i64.rotl (i64.mul (local.get $hash) (i64.const 0xc2b2ae3d27d4eb4f)) (i64.const 31))
                                      (i64.load (i32.add (local.get $at) (local.get $length)))))
            (br $rest))))
  (i32.add (global.get $buckets)
           (i32.shl (i32.wrap_i64 (i64.shr_u (i64.mul (local.get $hash) (i64.const 0x9e3779b97f4a7c15)) (i64.const 50))) (i32.const 2))))

;; 0 for a word that has not been learnt.
(func $find (export "find") (param $at i32) (param $length i32) (param $scope i32) (result i32)
  (local $word i32) (local $left i32) (local $difference i64)
  (local.set $word (call $bucketOf (local.get $at) (local.get $length) (local.get $scope)))
  (loop $chain
    (if (local.tee $word (i32.load (local.get $word)))
      (then
        (local.set $difference (i64.xor (call $firstBytes (local.get $at) (local.get $length)) (i64.load offset=64 (local.get $word))))
        (br_if $chain (i32.or (i32.xor (i32.load offset=4 (local.get $word)) (local.get $scope))
                              (i32.xor (i32.load offset=20 (local.get $word)) (local.get $length))))
        (local.set $left (local.get $length))
        (loop $rest
          (br_if $chain (i64.ne (local.get $difference) (i64.const 0)))
          (if (i32.gt_s (local.get $left) (i32.const 8))
            (then (local.set $left (i32.sub (local.get $left) (i32.const 8)))
                  (local.set $difference (i64.xor (i64.load (i32.add (local.get $at) (local.get $left)))
                                                  (i64.load offset=64 (i32.add (local.get $word) (local.get $left)))))
                  (br $rest)))))))
  (local.get $word))
