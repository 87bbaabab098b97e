package main

import (
	"os"
	"syscall"
)

// peakMegabytes returns the largest resident size, which Linux counts in KiB.
func peakMegabytes(state *os.ProcessState) float64 {
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}
