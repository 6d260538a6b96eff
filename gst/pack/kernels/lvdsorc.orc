# SPDX-License-Identifier: LGPL-2.1-or-later
# The portable kernels. lvdskernels-orc.c derives their parameters, and
# lvdskernels-c.c says what they compute. After a change, run the
# update-orc-dist target.

# Every mapping lays six bits each of red, green and blue end to end over lanes
# 0 to 2, and two bits of each in lane 3; the parameters say which bits. Adding
# the bits above a lane to themselves opens the gap at that lane's bit 7. One
# multiplication gathers the three pairs.
.function lvds_orc_lanes
.dest 4 d guint8
.source 4 s guint8
.param 4 red_bit
.param 4 green_bit
.param 4 blue_bit
.param 4 pairs_bit
.param 4 gather
.param 4 fixed
.const 4 six 6
.const 4 run 0x3f
.const 4 above_lane0 0x7fff80
.const 4 above_lane1 0x7f8000
.const 4 pairs 0x030303
.const 4 lane3 0x3f000000
.temp 4 p
.temp 4 w
.temp 4 t

loadl p, s
shrul w, p, blue_bit
andl w, w, run
shll w, w, six
shrul t, p, green_bit
andl t, t, run
orl w, w, t
shll w, w, six
shrul t, p, red_bit
andl t, t, run
orl w, w, t
andl t, w, above_lane0
addl w, w, t
andl t, w, above_lane1
addl w, w, t
shrul p, p, pairs_bit
andl p, p, pairs
mulll p, p, gather
andl p, p, lane3
orl w, w, p
orl d, w, fixed


# The same, dealt to two ports.
.function lvds_orc_lanes_split
.dest 4 even guint8
.dest 4 odd guint8
.source 8 s guint8
.param 4 red_bit
.param 4 green_bit
.param 4 blue_bit
.param 4 pairs_bit
.param 4 gather
.param 4 fixed
.const 4 six 6
.const 4 run 0x3f
.const 4 above_lane0 0x7fff80
.const 4 above_lane1 0x7f8000
.const 4 pairs 0x030303
.const 4 lane3 0x3f000000
.temp 8 p
.temp 8 w
.temp 8 t

loadq p, s
x2 shrul w, p, blue_bit
x2 andl w, w, run
x2 shll w, w, six
x2 shrul t, p, green_bit
x2 andl t, t, run
x2 orl w, w, t
x2 shll w, w, six
x2 shrul t, p, red_bit
x2 andl t, t, run
x2 orl w, w, t
x2 andl t, w, above_lane0
x2 addl w, w, t
x2 andl t, w, above_lane1
x2 addl w, w, t
x2 shrul p, p, pairs_bit
x2 andl p, p, pairs
x2 mulll p, p, gather
x2 andl p, p, lane3
x2 orl w, w, p
x2 orl w, w, fixed
splitql odd, even, w


# Any order of bytes to BGRx, with the bits of each colour rotated.
.function lvds_orc_pixels
.dest 4 d guint8
.source 4 s guint8
.param 4 red_bit
.param 4 green_bit
.param 4 blue_bit
.param 4 left
.param 4 left_mask
.param 4 right
.param 4 right_mask
.param 4 fixed
.const 4 eight 8
.const 4 byte 0xff
.temp 4 p
.temp 4 w
.temp 4 t

loadl p, s
shrul w, p, red_bit
shll w, w, eight
shrul t, p, green_bit
andl t, t, byte
orl w, w, t
shll w, w, eight
shrul p, p, blue_bit
andl p, p, byte
orl w, w, p
shll t, w, left
andl t, t, left_mask
shrul w, w, right
andl w, w, right_mask
orl w, w, t
orl d, w, fixed


# Bits 0 to 2 of each byte change places with 4 to 6, then each three turn.
.function lvds_orc_mirror
.dest 4 d guint8
.source 4 s guint8
.const 4 low 0x07070707
.const 4 ends 0x11111111
.const 4 middle 0x08080808
.const 4 still 0x2a2a2a2a
.const 4 four 4
.const 4 two 2
.temp 4 p
.temp 4 w
.temp 4 t

loadl p, s
andl w, p, middle
andl t, p, low
shll t, t, four
orl w, w, t
shrul p, p, four
andl p, p, low
orl p, p, w
andl w, p, still
andl t, p, ends
shll t, t, two
orl w, w, t
shrul p, p, two
andl p, p, ends
orl d, w, p


# Two pixels at a time. No byte carries into the next.
.function lvds_orc_dither
.dest 8 d guint8
.source 8 s guint8
.param 4 even
.param 4 odd
.const 4 six 6
.const 4 pairs 0x03030303
.temp 8 p
.temp 8 t

loadq p, s
x2 shrul t, p, six
x2 andl t, t, pairs
x2 subl p, p, t
mergelq t, even, odd
x2 addl d, p, t


.function lvds_orc_split_words
.dest 4 even guint8
.dest 4 odd guint8
.source 8 s guint8

splitql odd, even, s


.function lvds_orc_split_bytes
.dest 1 even guint8
.dest 1 odd guint8
.source 2 s guint8

splitwb odd, even, s


.function lvds_orc_double_bytes
.dest 2 d guint8
.source 1 s guint8

mergebw d, s, s


# To a row for each colour, which fills the registers twice as well as pixels.
.function lvds_orc_yuv
.dest 1 red guint8
.dest 1 green guint8
.dest 1 blue guint8
.source 1 y guint8
.source 1 u guint8
.source 1 v guint8
.param 2 cy
.param 2 rv
.param 2 gu
.param 2 gv
.param 2 bu
.param 2 bias_r
.param 2 bias_g
.param 2 bias_b
.temp 2 wy
.temp 2 wu
.temp 2 wv
.temp 2 t

convubw wy, y
shlw wy, wy, 8
mulhuw wy, wy, cy
convubw wu, u
shlw wu, wu, 8
convubw wv, v
shlw wv, wv, 8
mulhuw t, wv, rv
addw t, t, bias_r
addw t, t, wy
shrsw t, t, 5
convsuswb red, t
mulhuw t, wu, bu
addw t, t, bias_b
addw t, t, wy
shrsw t, t, 5
convsuswb blue, t
mulhuw wu, wu, gu
mulhuw wv, wv, gv
addw wy, wy, bias_g
subw wy, wy, wu
subw wy, wy, wv
shrsw wy, wy, 5
convsuswb green, wy


.function lvds_orc_merge_colors
.dest 4 d guint8
.source 1 red guint8
.source 1 green guint8
.source 1 blue guint8
.temp 2 low
.temp 2 high

mergebw low, blue, green
mergebw high, red, 255
mergewl d, low, high


.function lvds_orc_narrow_yuv
.dest 1 red guint8
.dest 1 green guint8
.dest 1 blue guint8
.source 2 y guint16
.source 2 u guint16
.source 2 v guint16
.source 2 threshold guint16
.param 2 cy
.param 2 rv
.param 2 gu
.param 2 gv
.param 2 bu
.param 2 bias_r
.param 2 bias_g
.param 2 bias_b
.temp 2 wy
.temp 2 t

mulhuw wy, y, cy
addw wy, wy, threshold
mulhuw t, v, rv
addw t, t, bias_r
addw t, t, wy
shrsw t, t, 5
convsuswb red, t
mulhuw t, u, bu
addw t, t, bias_b
addw t, t, wy
shrsw t, t, 5
convsuswb blue, t
addw wy, wy, bias_g
mulhuw t, u, gu
subw wy, wy, t
mulhuw t, v, gv
subw wy, wy, t
shrsw wy, wy, 5
convsuswb green, wy


.function lvds_orc_narrow_color
.dest 1 d guint8
.source 2 s guint16
.source 2 threshold guint16
.param 2 factor
.param 2 bias
.temp 2 t

mulhuw t, s, factor
addw t, t, bias
addw t, t, threshold
shrsw t, t, 5
convsuswb d, t


.function lvds_orc_mix8
.dest 1 d guint8
.source 1 a guint8
.source 1 b guint8
.param 2 weight
.temp 2 wa
.temp 2 wb

convubw wa, a
convubw wb, b
subw wb, wb, wa
mullw wb, wb, weight
addw wb, wb, 64
shrsw wb, wb, 7
addw wa, wa, wb
convwb d, wa


.function lvds_orc_mix16
.dest 2 d guint16
.source 2 a guint16
.source 2 b guint16
.param 2 weight_a
.param 2 weight_b
.temp 4 la
.temp 4 lb

muluwl la, a, weight_a
muluwl lb, b, weight_b
addl la, la, lb
addl la, la, 64
shrul la, la, 7
convlw d, la


.function lvds_orc_align16
.dest 2 d guint16
.source 2 s guint16
.param 2 factor
.param 2 mask
.temp 2 t

mullw t, s, factor
andw d, t, mask
