package bigcalc

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// A stub is a kind of system whose only value is what a function makes of 1.
type stub struct {
	kind.Problem
	value func(one ball.Ball) observable.Estimate[ball.Ball]
}

func (stub) Cost(plan.Budget) plan.Cost { return plan.Cost{} }

func (s stub) Ball(_ context.Context, one ball.Ball, _ plan.Budget) ([]observable.Row[ball.Ball], error) {
	return []observable.Row[ball.Ball]{{Estimates: []observable.Estimate[ball.Ball]{s.value(one)}, ZSign: 1}}, nil
}

// attempts runs a stub at precisions that double, until it is settled or fails.
func attempts(t *testing.T, s stub) (value Value, prec float64, err error) {
	result := &Result{Values: map[model.Quantity]Value{}}
	c := &certifier{
		Options: Options{Digits: 2}, request: kind.Request{Quantities: []model.Quantity{model.ET}}, problem: s,
		open: []openRow{{result: result}}, progress: plan.Progress{DigitBits: plan.DigitBits(2)},
	}
	for prec = 100; prec < 1e5; prec *= 2 {
		if err = attempt(t.Context(), c, s.Ball, ball.New(big.NewRat(1, 1), uint(prec)), plan.Budget{Prec: prec}); err != nil || result.has(model.ET) {
			break
		}
	}
	return result.Values[model.ET], prec, err
}

func TestBallsThatDoNotShrinkEndInAnError(t *testing.T) {
	for name, radius := range map[string]mag.Mag{"infinite": mag.Inf(), "finite": mag.Pow2(-3)} {
		_, prec, err := attempts(t, stub{value: func(one ball.Ball) observable.Estimate[ball.Ball] { return observable.Of(one.Widen(radius)) }})
		if !errors.Is(err, model.ErrLimit) || !strings.Contains(err.Error(), "more bits do not narrow") || prec > 1000 {
			t.Errorf("an %s radius gave %v at %v bits", name, err, prec)
		}
	}
}

func TestOnlyTheTieAtNearIsSettledByItsSide(t *testing.T) {
	for _, c := range []struct {
		centre, near string
		side         int
		want         string
	}{
		{"12.5", "12.5", 1, "1.3e+1"}, {"13.5", "13.5", -1, "1.3e+1"}, {"-12.5", "-12.5", -1, "-1.3e+1"}, {"9.95", "9.95", 1, "1.0e+1"},
		{"13.5", "12.5", 1, "1.35e+1"}, {"12.5", "12.4999", 1, "1.25e+1"},
	} {
		got, _, err := attempts(t, stub{value: func(one ball.Ball) observable.Estimate[ball.Ball] {
			centre, _ := new(big.Rat).SetString(c.centre)
			near, _ := new(big.Rat).SetString(c.near)
			return observable.Estimate[ball.Ball]{Value: one.FromRat(centre).Widen(mag.Pow2(-int64(one.Prec()))), Near: near, Side: c.side}
		}})
		if err != nil || got.Decimal != c.want {
			t.Errorf("%+v gave %v, %v", c, got, err)
		}
	}
}
