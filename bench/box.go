package main

import (
	"fmt"
	"strconv"
)

func init() { suites["box"] = inABox }

// perBox returns the time of one row of the electron gas, at 30 digits, in a sweep of so many
// values of r_s. Those rows share no work, and together they hide the start of the program.
func perBox(flags string, theta float64, rows int) float64 {
	return best(func() float64 {
		return eval(fmt.Sprintf("%s --theta %s --rs 1:%d --format csv", flags, strconv.FormatFloat(theta, 'f', -1, 64), rows)).seconds / float64(rows)
	})[0]
}

// inABox reports the slowest temperature of each gas, from θ = 1/16 to 16 in doublings.
func inABox() {
	heading("gas", "slowest θ", "time", "target")
	for _, c := range []struct {
		name, flags string
		rows        int
		target      float64
	}{
		{"66 fermions", "-n 66 -d 3", 40, 0.02},
		{"33 + 33 fermions", "-n 33+33 -d 3", 40, 0.02},
		{"1,000 fermions", "-n 1000 -d 3", 1, 1},
		{"1,000 fermions, d = 2", "-n 1000 -d 2", 1, 1},
		{"1,000 fermions, twisted", "-n 1000 -d 3 --twist 0.123,0.456,0.289", 1, 1},
		{"1,000 bosons", "-n 1000 -d 3 --statistics bose", 4, 1},
	} {
		slowest, at := 0.0, 0.0
		for theta := 1.0 / 16; theta <= 16; theta *= 2 {
			if seconds := perBox(c.flags, theta, c.rows); seconds > slowest {
				slowest, at = seconds, theta
			}
		}
		row(c.name, fmt.Sprint(at), duration(slowest), fmt.Sprintf("< %s, %s", duration(c.target), verdict(slowest < c.target)))
	}
}
