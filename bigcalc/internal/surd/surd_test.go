package surd

import "testing"

func TestArithmetic(t *testing.T) {
	one := One()
	root := func(k int64) Number { return one.FromInt(k).Sqrt() }
	sum := root(2).Add(root(3))
	huge := One().FromInt(3)
	for range 40 {
		huge = huge.Mul(huge)
	}
	for name, c := range map[string]struct {
		x    Number
		want string
	}{
		"dependent roots": {root(2).Mul(root(3)).Sub(root(6)), "0"},
		"square":          {sum.Mul(sum).Sub(root(24)), "5"},
		"quotient":        {one.Quo(sum).Add(root(2)).Sub(root(3)), "0"},
		"rational root":   {root(49).QuoInt(2), "7/2"},
		"irrational":      {sum, ""},
		"over zero":       {one.Quo(root(8).Sub(root(2).MulInt(2))).MulInt(0), ""},
		"past the budget": {huge.Sub(huge), ""},
	} {
		got := ""
		if r := c.x.Rational(); r != nil {
			got = r.RatString()
		}
		if got != c.want {
			t.Errorf("%s = %q, want %q", name, got, c.want)
		}
	}
}
