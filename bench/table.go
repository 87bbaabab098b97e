package main

import (
	"fmt"
	"strings"
)

// heading starts a Markdown table.
func heading(columns ...string) {
	fmt.Println()
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// ratios starts a table for report.
func ratios() { heading("case", "beadref", "yardstick", "ratio", "target") }

// report prints a time beside its yardstick, and whether their ratio meets the target.
func report(name string, seconds, yardstick, target float64) {
	ratio := seconds / yardstick
	row(name, duration(seconds), duration(yardstick), fmt.Sprintf("%.2g", ratio), fmt.Sprintf("≤ %.2g, %s", target, verdict(ratio <= target)))
}

// missed counts the targets that were not met.
var missed int

func verdict(met bool) string {
	if met {
		return "met"
	}
	missed++
	return "MISSED"
}

func duration(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return fmt.Sprintf("%.3g µs", seconds*1e6)
	case seconds < 1:
		return fmt.Sprintf("%.3g ms", seconds*1e3)
	}
	return fmt.Sprintf("%.3g s", seconds)
}

// String gives the time and the memory.
func (r run) String() string {
	if r.megabytes == 0 {
		return duration(r.seconds)
	}
	return fmt.Sprintf("%s, %.0f MB", duration(r.seconds), r.megabytes)
}
