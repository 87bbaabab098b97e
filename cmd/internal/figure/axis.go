package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// fit sets the range, with some room round the data, and the ticks.
func (a Axis) fit(axis *plot.Axis, room float64) {
	axis.Tick.Marker = plot.TickerFunc(linearTicks)
	if a.Log {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	}
	low, high := axis.Min, axis.Max
	switch {
	case a.Min < a.Max:
		axis.Min, axis.Max = a.Min, a.Max
	case a.Log:
		factor := math.Exp(min(room*(math.Log(high)-math.Log(low)), 10))
		if high < 2*low {
			factor = 1.5
		}
		axis.Min, axis.Max = low/factor, high*factor
	default:
		pad := room * (high - low)
		if size := max(math.Abs(low), math.Abs(high)); high-low <= 1e-12*size || size < 1e-290 {
			pad = max(size/100, 1e-290)
			if size == 0 {
				pad = 1
			}
		}
		axis.Min, axis.Max = low-pad, high+pad
	}
}

// linearTicks steps by 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64) (ticks []plot.Tick) {
	decade := math.Floor(math.Log10((high - low) / 7))
	step := math.Pow(10, decade)
	for _, factor := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*factor) <= 7 {
			step *= factor
			break
		}
	}
	digits := int(math.Log10(max(math.Abs(low), math.Abs(high)))-decade) + 2
	for k := math.Ceil(low/step - 1e-9); k*step <= high+1e-9*step && len(ticks) < 10; k++ {
		ticks = append(ticks, plot.Tick{Value: min(max(k*step, low), high), Label: tickLabel(k*step+0, digits)})
	}
	return ticks
}

// logTicks labels up to about eight decades, or 1, 2 and 5 in a short range.
func logTicks(low, high float64) (ticks []plot.Tick) {
	first, last := math.Floor(math.Log10(low)), math.Ceil(math.Log10(high))
	span := math.Log10(high) - math.Log10(low)
	stride := math.Ceil(span / 8)
	for decade := first; decade <= last; decade++ {
		for m := 1.0; m <= 9; m++ {
			tick := plot.Tick{Value: m * math.Pow(10, decade)}
			if m == 1 && math.Mod(decade, stride) == 0 || span < 2.1 && (m == 2 || m == 5) || span < 0.8 {
				tick.Label = tickLabel(tick.Value, 1)
			}
			if low <= tick.Value && tick.Value <= high && (tick.Label != "" || stride == 1) {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

func tickLabel(x float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if size := math.Abs(rounded); size == 0 || 1e-3 <= size && size < 1e6 {
		return strconv.FormatFloat(rounded+0, 'f', -1, 64)
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(rounded, 'e', -1, 64))
}
