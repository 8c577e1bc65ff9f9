# A stand-in solver. It hands in the sample of a release, or else an exponential approach to a final drag or speed.
BEGIN { gain = 1 }
case == "release" { print }
END {
    if (case == "release") exit
    print case == "custom" ? "t,u,v,w" : "t,fx,fy,fz"
    for (row = 0; row <= 4 * duration; row++) {
        t = row / 4
        printf "%g,0,0,%.8g\n", t, gain * (case == "custom" ? -1.1 * (1 - exp(-t / 3)) : 0.4274 * (1 + exp(-t)))
    }
}
