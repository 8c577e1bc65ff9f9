# Draws cost.svg; run `gnuplot cost.gp` in this folder. docs/ibm.md gives the method.
# Columns: cells a diameter, seconds a step, steps a time unit, largest error in %.
$uhlmann << END
15 0.0113 74.3 8.51
18 0.0182 90.4 6.45
24 0.0506 120.9 5.16
36 0.171 182 4.28
END
# This error is the paper's, and the steps are scaled from 36 cells.
$paper << END
48 0.426 243 4.06
END
$sharp << END
10 0.00477 18.5 4.92
12 0.00548 22.8 3.81
15 0.0139 28.7 2.20
18 0.0230 34.9 1.83
END

set terminal svg size 640,400 font "sans-serif,13" background "white"
set output "cost.svg"
set title "Case B: error against cost, labelled with the cells per diameter"
set xlabel "cost of a time unit, relative to uhlmann at 36 cells"
set ylabel "largest error against the paper's BL, in %"
set logscale x
set xrange [0.002:5]
cost(seconds, steps) = seconds * steps / (0.171 * 182)
set yrange [0:10]
set key top right
plot $uhlmann using (cost($2, $3)):4 with linespoints linecolor "#D55E00" pointtype 7 pointsize 0.8 title "uhlmann", \
     $paper using (cost($2, $3)):4 with points linecolor "#D55E00" pointtype 6 pointsize 0.8 \
         title "the paper's uhlmann", \
     $sharp using (cost($2, $3)):4 with linespoints linecolor "#0072B2" pointtype 5 pointsize 0.8 title "sharp", \
     for [rows in "$uhlmann $paper $sharp"] rows using (cost($2, $3)):4:1 with labels offset 1.2,0.7 notitle, \
     1.72 linecolor "#555555" dashtype 3 title "the box's error of u_pV" noenhanced
