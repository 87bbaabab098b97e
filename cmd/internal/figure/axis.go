package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// An Axis fits its data unless Min < Max.
type Axis struct {
	Label    Text
	Log      bool
	Whole    bool // it counts, so its ticks are whole numbers
	Min, Max float64
}

// Shows reports whether a value has a place on the axis.
func (a Axis) Shows(x float64) bool { return math.Abs(x) < 1e300 && (!a.Log || x > 1e-300) }

// A scale is an axis with its range and its ticks.
type scale struct {
	low, high float64
	log       bool
	ticks     []tick
}

// A tick without a label is a minor one.
type tick struct {
	value float64
	label Text
}

// fraction is 0 at the low end and 1 at the high end. Far outside, it stops growing.
func (s scale) fraction(x float64) float64 {
	low, high := s.low, s.high
	if s.log {
		x, low, high = math.Log(max(x, 1e-305)), math.Log(low), math.Log(high)
	}
	return min(max((x-low)/(high-low), -1e6), 1e6)
}

// fit returns the range for data from low to high, with some room round them.
func (a Axis) fit(low, high, room float64) scale {
	switch {
	case a.Min < a.Max:
		return scale{low: a.Min, high: a.Max, log: a.Log}
	case a.Log:
		factor := math.Exp(min(room*(math.Log(high)-math.Log(low)), 10))
		if high < 1.001*low {
			factor = 1.5
		}
		return scale{low: low / factor, high: high * factor, log: true}
	}
	pad := room * (high - low)
	if size := max(math.Abs(low), math.Abs(high)); high-low <= 1e-12*size || size < 1e-290 {
		if pad = max(size/100, 1e-290); size == 0 || a.Whole {
			pad = max(pad, 1)
		}
	}
	return scale{low: low - pad, high: high + pad}
}

// withTicks takes as many ticks as have room for their labels. An upright axis
// always has room.
func (s scale) withTicks(whole, upright bool) scale {
	for most := 8.0; most >= 2; most-- {
		if s.ticks = linearTicks(s.low, s.high, most, whole); s.log && s.high > 5*s.low {
			s.ticks = logTicks(s.low, s.high, most, whole)
		}
		if upright || !s.crowded() {
			break
		}
	}
	return s
}

func (s scale) crowded() bool {
	end := vg.Length(math.Inf(-1))
	for _, t := range s.ticks {
		if t.label == "" {
			continue
		}
		middle, half := vg.Length(s.fraction(t.value))*frameWidth, t.label.set().width()/2
		if middle-half < end+gap {
			return true
		}
		end = middle + half
	}
	return false
}

// linearTicks steps by 1, 2 or 5 times a power of ten, in at most so many steps.
// All its labels have the same decimal places, and the same power of ten if any.
func linearTicks(low, high, most float64, whole bool) (ticks []tick) {
	decade, factor := int(math.Floor(math.Log10((high-low)/most))), 1.0
	for (high-low)/(factor*math.Pow10(decade)) > most {
		if factor = map[float64]float64{1: 2, 2: 5, 5: 1}[factor]; factor == 1 {
			decade++
		}
	}
	if whole && decade < 0 && math.Ceil(low) <= high {
		decade, factor = 0, 1
	}
	step := factor * math.Pow10(decade)
	first, last := math.Ceil(low/step-1e-9), math.Floor(high/step+1e-9)
	power := int(math.Floor(math.Log10(max(math.Abs(first), math.Abs(last), 1)*factor)+1e-13)) + decade
	if -3 <= power && power <= 5 {
		power = 0
	}
	for i := range int(min(last-first, 10)) + 1 {
		k := first + float64(i)
		label := Text(strconv.FormatFloat(k*factor*math.Pow10(decade-power)+0, 'f', max(power-decade, 0), 64))
		if power != 0 && k == 0 {
			label = "0"
		} else if power != 0 {
			label += "×" + powerOfTen(power)
		}
		ticks = append(ticks, tick{min(max(k*step, low), high), withMinus(label)})
	}
	return ticks
}

// logTicks labels at most so many decades, or 1, 2 and 5 in a short range.
func logTicks(low, high, most float64, whole bool) (ticks []tick) {
	span := math.Log10(high) - math.Log10(low)
	stride := int(math.Ceil(span / most))
	var named []int
	for decade := int(math.Floor(math.Log10(low))); decade <= int(math.Ceil(math.Log10(high))); decade++ {
		for m := 1; m <= 9; m++ {
			value := float64(m) * math.Pow10(decade)
			isNamed := m == 1 && decade%stride == 0 || 3*span <= most && (m == 2 || m == 5)
			if value < low*(1-1e-12) || value > high*(1+1e-12) || !isNamed && stride > 1 || whole && decade < 0 {
				continue
			}
			if ticks = append(ticks, tick{value: value}); isNamed {
				named = append(named, len(ticks)-1)
			}
		}
	}
	labelAlike(ticks, named, func(i int) float64 { return ticks[i].value })
	return ticks
}

// labelAlike writes some ticks' values in one style: all plain, all as powers of
// ten, or all as multiples of one.
func labelAlike(ticks []tick, named []int, value func(int) float64) {
	plain := !slices.ContainsFunc(named, func(i int) bool { size := math.Abs(value(i)); return size != 0 && (size < 0.99e-3 || size > 1.01e4) })
	powers := !slices.ContainsFunc(named, func(i int) bool { significand, _ := scientific(value(i)); return significand != "1" })
	for _, i := range named {
		switch significand, power := scientific(value(i)); {
		case plain || value(i) == 0:
			rounded, _ := strconv.ParseFloat(fmt.Sprintf("%se%d", significand, power), 64)
			ticks[i].label = withMinus(Text(strconv.FormatFloat(rounded, 'f', -1, 64)))
		case powers:
			ticks[i].label = withMinus(powerOfTen(power))
		default:
			ticks[i].label = withMinus(Text(significand) + "×" + powerOfTen(power))
		}
	}
}

// scientific rounds to six digits, and drops trailing zeros.
func scientific(x float64) (significand string, power int) {
	significand, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 5, 64), "e")
	power, _ = strconv.Atoi(exponent)
	return strings.TrimSuffix(strings.TrimRight(significand, "0"), "."), power
}

func powerOfTen(power int) Text { return Text(fmt.Sprintf("10^{%d}", power)) }
func withMinus(t Text) Text     { return Text(strings.ReplaceAll(string(t), "-", "−")) }
