;; What sieve.ts hands the sieve, and what it reads back. The build joins this folder's files into one module.
(import "sieve" "memory" (memory 1))
;; The words met so far, as a hash table of 64-byte slots:
;;   0 the text, padded with zeros   31 its column + 1   32 its meaning   36 whether its rows are always kept
;; and for a symbol:
;;   40, 44 the period whose rows are kept   48, 56 the lowest and highest price that has passed the checks
(import "sieve" "words" (global $words i32))
(import "sieve" "slotMask" (global $slotMask i32))
;; The records of the rows kept: eight bytes a field.
(import "sieve" "kept" (global $kept i32))
(import "sieve" "keptEnd" (global $keptEnd i32))
(import "sieve" "recordBytes" (global $recordBytes i32))
;; For books, where each symbol's last rows before its period wait, by its meaning; otherwise 0. See openings.wat.
(import "sieve" "openings" (global $openings i32))
(import "sieve" "openingBytes" (global $openingBytes i32))
(import "sieve" "waiting" (global $firstWaiting i32))
(import "sieve" "spill" (func $spill (param $record i32)))
;; See stencils.wat. $cut makes a stencil from a row, and gives how many rows to drop before it is asked again.
(import "sieve" "masks" (global $masks i32))
(import "sieve" "entries" (global $entries i32))
(import "sieve" "stencils" (global $stencils i32))
(import "sieve" "trials" (global $trials i32))
(import "sieve" "trialsEnd" (global $trialsEnd i32))
(import "sieve" "cut" (func $cut (param $row i32) (param $length i32) (param $record i32) (param $symbol i32) (result i32)))
;; Two bytes a column: its kind, and where in the record its value goes.
(import "sieve" "plan" (global $plan i32))
(import "sieve" "columns" (global $columns i32))
(import "sieve" "powersOfTen" (global $powersOfTen i32))
;; What stands before and after the clock in a time, 16 bytes each, and then their lengths and the shift.
(import "sieve" "frame" (global $frame i32))
(import "sieve" "delimiter" (global $delimiter i32))
(import "sieve" "decimalMark" (global $decimalMark i32))
;; Between thousands, or -1 if the layout has none.
(import "sieve" "groupMark" (global $groupMark i32))
(import "sieve" "longestLine" (global $longestLine i32))
(import "sieve" "labelDigits" (global $labelDigits i32))
(import "sieve" "allowsEmptySide" (global $allowsEmptySide i32))
;; The symbol's column, if the rows of some symbols are passed over unread; otherwise -1.
(import "sieve" "skipColumn" (global $skipColumn i32))

(global $nextTrial (mut i32) (i32.const 0))
(global $lastTrial (mut i32) (i32.const 0))
(global $lastWaiting (mut i32) (global.get $firstWaiting))
(global $untilCut (mut i32) (i32.const 0))
(global $line (export "line") (mut i32) (i32.const 0))
(global $next (export "next") (mut i32) (i32.const 0))
(global $isUnsure (export "isUnsure") (mut i32) (i32.const 0))
;; Of the rows that were read and dropped.
(global $earliest (export "earliest") (mut i32) (i32.const 0x7fffffff))
(global $latest (export "latest") (mut i32) (i32.const -1))

;; Mutable, or else V8 builds each of them again wherever it is used.
(global $lineFeeds (export "lineFeeds") (mut v128) (v128.const i32x4 0x0a0a0a0a 0x0a0a0a0a 0x0a0a0a0a 0x0a0a0a0a))
(global $digitShift (export "digitShift") (mut v128) (v128.const i32x4 0x50505050 0x50505050 0x50505050 0x50505050))
(global $shiftedNine (export "shiftedNine") (mut v128) (v128.const i32x4 0x89898989 0x89898989 0x89898989 0x89898989))
(global $lowNibbles (export "lowNibbles") (mut v128) (v128.const i32x4 0x0f0f0f0f 0x0f0f0f0f 0x0f0f0f0f 0x0f0f0f0f))
;; The time's digits are H MM SS fff: an hour is six times ten minutes, and a minute six times ten seconds.
(global $twos (export "twos") (mut v128) (v128.const i16x8 0x0601 0x0601 0x0a01 0x0a01 0x0a01 0x0a01 0x0a01 0x0a01))
(global $fours (export "fours") (mut v128) (v128.const i16x8 60 1 100 1 100 1 100 1))
(global $eights (export "eights") (mut v128) (v128.const i16x8 10000 1 10000 1 0 0 0 0))
