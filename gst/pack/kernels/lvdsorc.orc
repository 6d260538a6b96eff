# SPDX-License-Identifier: LGPL-2.1-or-later
# The portable kernels. lvdskernels-orc.c derives their parameters, and
# lvdskernels-c.c says what they compute. After a change, run the
# update-orc-dist target.

# ORC fills a register with as many elements as its widest variable allows. So
# pixels are kept as a row for each colour or lane for as long as possible, and
# the programs that shift take them two at a time, as x86 has no byte shifts.

# Lays six bits of each colour end to end over lanes 0 to 2, and the top two of
# each in lane 3.
.function lvds_orc_vesa
.dest 2 lane0 guint8
.dest 2 lane1 guint8
.dest 2 lane2 guint8
.dest 2 lane3 guint8
.source 2 red guint8
.source 2 green guint8
.source 2 blue guint8
.param 2 fixed
.const 2 top 0xc0c0
.const 2 bit 0x0101
.const 2 pair 0x0303
.const 2 one 1
.const 2 two 2
.const 2 five 5
.const 2 six 6
.temp 2 a
.temp 2 b
.temp 2 t
.temp 2 tops

loadw a, red
andw tops, a, top
xorw a, a, tops
shruw tops, tops, two
loadw b, green
andw t, b, top
xorw b, b, t
orw tops, tops, t
shruw tops, tops, two
andw t, b, bit
xorw b, b, t
shlw t, t, six
orw lane0, a, t
shruw b, b, one
loadw a, blue
andw t, a, top
xorw a, a, t
orw tops, tops, t
shruw lane3, tops, two
andw t, a, pair
xorw a, a, t
shlw t, t, five
orw lane1, b, t
shruw a, a, two
orw lane2, a, fixed


# Moves the bits of each byte. JEIDA is VESA with each colour rotated by two.
.function lvds_orc_rotate
.dest 2 d guint8
.source 2 s guint8
.param 2 left
.param 2 left_mask
.param 2 right
.param 2 right_mask
.temp 2 p
.temp 2 t

loadw p, s
shlw t, p, left
andw t, t, left_mask
shruw p, p, right
andw p, p, right_mask
orw d, p, t


.function lvds_orc_opaque
.dest 4 d guint8
.source 4 s guint8

orl d, s, 0xff000000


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


# No byte carries into the next.
.function lvds_orc_dither
.dest 2 d guint8
.source 2 s guint8
.param 2 thresholds
.temp 2 p
.temp 2 t

loadw p, s
shruw t, p, 6
andw t, t, 0x0303
subw p, p, t
addw d, p, thresholds


.function lvds_orc_split_pixels
.dest 1 d0 guint8
.dest 1 d1 guint8
.dest 1 d2 guint8
.dest 1 d3 guint8
.source 4 s guint8
.temp 2 low
.temp 2 high

splitlw high, low, s
splitwb d1, d0, low
splitwb d3, d2, high


.function lvds_orc_split_shorts
.dest 2 even guint16
.dest 2 odd guint16
.source 4 s guint16

splitlw odd, even, s


.function lvds_orc_double_shorts
.dest 4 d guint16
.source 2 s guint16

mergewl d, s, s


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


.function lvds_orc_split_and_double
.dest 2 even guint8
.dest 2 odd guint8
.source 2 s guint8
.temp 2 p
.temp 2 t
.temp 2 w

loadw p, s
shlw t, p, 8
shruw w, t, 8
orw even, t, w
shruw t, p, 8
shlw w, t, 8
orw odd, t, w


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


.function lvds_orc_merge_lanes
.dest 4 d guint8
.source 1 lane0 guint8
.source 1 lane1 guint8
.source 1 lane2 guint8
.source 1 lane3 guint8
.temp 2 low
.temp 2 high

mergebw low, lane0, lane1
mergebw high, lane2, lane3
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


.function lvds_orc_mix_each
.dest 1 d guint8
.source 1 a guint8
.source 1 b guint8
.source 1 weight guint8
.temp 2 wa
.temp 2 wb
.temp 2 ww

convubw wa, a
convubw wb, b
convubw ww, weight
subw wb, wb, wa
mullw wb, wb, ww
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
