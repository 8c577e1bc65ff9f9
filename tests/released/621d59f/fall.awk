# A stand-in solver: a point particle whose drag gives it the speed of case A.
BEGIN {
    speed = 1.285
    if (si) { length_unit = 0.002; speed_unit = sqrt(0.5 * 9.81 * length_unit) } else print "t,x,y,z,u,v,w"
    for (row = 0; row <= 10 * duration; row++) {
        t = row / 10
        e = exp(-t / speed)
        w = -speed * (1 - e) / (1 + e)
        z = -speed * (t + 2 * speed * log((1 + e) / 2))
        if (si) printf "%.8e 0 %.8e 0\n", t * length_unit / speed_unit, w * speed_unit
        else printf "%.8g,0,0,%.8g,0,0,%.8g\n", t, z, w
    }
}
