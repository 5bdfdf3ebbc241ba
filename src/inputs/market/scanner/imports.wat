;; What scanner.ts hands the scanner, and what it reads back. The build joins this folder's files into one module.
;; shape.ts lays out a word, a record and a clock, whose offsets appear here as plain numbers.
(import "scanner" "memory" (memory 1))
(import "scanner" "delimiter" (global $delimiter i32))
(import "scanner" "longestLine" (global $longestLine i32))
(import "scanner" "labelDigits" (global $labelDigits i32))
(import "scanner" "powersOfTen" (global $powersOfTen i32))
;; Four bytes a column: its kind, where in the record its value goes, and how many bytes of a word count.
(import "scanner" "plan" (global $plan i32))
(import "scanner" "planEnd" (global $planEnd i32))
;; The hash table of the words learnt so far.
(import "scanner" "buckets" (global $buckets i32))
;; The word under which the symbols are found. In a file without a column for them, it is the symbol itself.
(import "scanner" "root" (global $root i32))
;; The forms of time learnt so far, one for each length.
(import "scanner" "timeForms" (global $timeForms i32))
;; The records of the rows kept, and a spare one.
(import "scanner" "kept" (global $kept i32))
(import "scanner" "keptEnd" (global $keptEnd i32))
;; For books, where each symbol's last rows before its period wait; otherwise 0. See openings.wat.
(import "scanner" "openings" (global $openings i32))
(import "scanner" "openingBytes" (global $openingBytes i32))
(import "scanner" "waiting" (global $firstWaiting i32))
(import "scanner" "spill" (func $spill (param $record i32)))
(import "scanner" "hasAsk" (global $hasAsk i32))
;; See stencils.wat. $cut makes a stencil from a row, and gives how many rows to drop before it is asked again.
(import "scanner" "masks" (global $masks i32))
(import "scanner" "entries" (global $entries i32))
(import "scanner" "stencils" (global $stencils i32))
(import "scanner" "trials" (global $trials i32))
(import "scanner" "trialsEnd" (global $trialsEnd i32))
(import "scanner" "cut" (func $cut (param $row i32) (param $length i32) (param $record i32) (param $line i32) (result i32)))
;; The symbol's column, if the rows of some symbols are passed over unread; otherwise -1.
(import "scanner" "skipColumn" (global $skipColumn i32))

;; Each is 0 until the file has shown its number style. No cell holds that byte.
(global $decimalMark (export "decimalMark") (mut i32) (i32.const 0))
(global $groupMark (export "groupMark") (mut i32) (i32.const 0))

(global $nextTrial (mut i32) (i32.const 0))
(global $lastTrial (mut i32) (i32.const 0))
(global $lastWaiting (mut i32) (global.get $firstWaiting))
;; Negative once stencils are given up.
(global $untilCut (export "untilCut") (mut i32) (i32.const 0))
(global $line (export "line") (mut i32) (i32.const 0))
(global $next (export "next") (mut i32) (i32.const 0))
(global $isUnsure (export "isUnsure") (mut i32) (i32.const 0))
;; Of the rows that were read and dropped.
(global $earliest (export "earliest") (mut i32) (i32.const 0x7fffffff))
(global $latest (export "latest") (mut i32) (i32.const -1))

;; Mutable, or else V8 builds each of them again wherever it is used.
(global $lineFeeds (export "lineFeeds") (mut v128) (v128.const i32x4 0x0a0a0a0a 0x0a0a0a0a 0x0a0a0a0a 0x0a0a0a0a))
(global $zeros (export "zeros") (mut v128) (v128.const i32x4 0x30303030 0x30303030 0x30303030 0x30303030))
(global $lowNibbles (export "lowNibbles") (mut v128) (v128.const i32x4 0x0f0f0f0f 0x0f0f0f0f 0x0f0f0f0f 0x0f0f0f0f))
(global $tens (export "tens") (mut v128) (v128.const i16x8 0x0a01 0x0a01 0x0a01 0x0a01 0x0a01 0x0a01 0x0a01 0x0a01))
;; What the pairs of digits HH MM SS 0f ff are worth: the first two in minutes, and the rest in milliseconds.
(global $clockWeights (export "clockWeights") (mut v128) (v128.const i16x8 60 1 1000 100 1 0 0 0))
;; Sixteen of the delimiter.
(global $delimiters (export "delimiters") (mut v128) (v128.const i32x4 0 0 0 0))
(func $start (global.set $delimiters (i8x16.splat (global.get $delimiter))))
(start $start)
