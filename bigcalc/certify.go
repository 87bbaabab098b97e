package bigcalc

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/model"
)

// maxPrecision is past any work that can finish, and fits a uint everywhere.
const maxPrecision = 1 << 30

// A certifier raises the precision until every row of a job is settled.
type certifier struct {
	*job
	open     []*openRow
	attempts int
	// The most bits that a value was seen to lack, in this attempt and the last.
	missing, missingBefore float64
	blind                  bool // some ball gave no hint of what it lacks
	nearZero               bool // some ball still holds zero
}

type openRow struct {
	result *Result
	exact  *exactFacts // once they have been needed
}

func (j *job) certify(ctx context.Context) ([]Result, error) {
	results := make([]Result, len(j.systems))
	c := &certifier{job: j, open: make([]*openRow, len(results))}
	for i, system := range j.systems {
		results[i] = Result{System: system, Method: j.start.method, Values: make(map[model.Quantity]Value, len(j.Quantities))}
		c.open[i] = &openRow{result: &results[i]}
	}
	q, b := j.question, j.start
	if b.method == Newton && j.sketch.xi.Sign() < 0 {
		loss, err := predictNewtonLoss(ctx, j)
		if err != nil {
			return nil, err
		}
		b = budget{Newton, j.sketch.workingPrecision(j.digitBits, loss), loss}
	}
	for {
		if err := c.afford(b); err != nil {
			return nil, err
		}
		c.missing, c.blind, c.nearZero = 0, false, false
		var err error
		if b.prec <= fixed.Bits {
			err = attempt(ctx, c, q, fixed.Ball{}.FromInt(1), b)
		} else {
			err = attempt(ctx, c, q, ball.New(big.NewRat(1, 1), uint(b.prec)), b)
		}
		c.open = slices.DeleteFunc(c.open, func(row *openRow) bool {
			return len(row.result.Values)+len(row.result.Refused) == len(j.Quantities)
		})
		if err != nil || len(c.open) == 0 {
			return results, err
		}
		if b, err = c.raise(b); err != nil {
			return nil, err
		}
		systems := make([]model.System, len(c.open))
		for i, row := range c.open {
			systems[i] = row.result.System
		}
		q = newQuestion(systems)
	}
}

// predictNewtonLoss finds log₂(Z(|ξ|)/|Z(ξ)|) by the methods that do not cancel.
func predictNewtonLoss(ctx context.Context, j *job) (float64, error) {
	var both [2]*realSolution[fixed.Ball]
	for i, q := range []*question{j.question, j.question.mirrored()} {
		method := newSketch(q, nil).choose(Auto, 0).method
		var err error
		if both[i], err = solveReal(ctx, q, fixed.Ball{}.FromInt(1), fixed.Bits, ballMethod[fixed.Ball](method), nil); err != nil {
			return 0, err
		}
	}
	loss := 0.0
	for i := range j.question.gases[0].counts {
		f := factor{count: j.question.gases[0].counts[i]}
		frac, exp := both[1].logFactor(f).Sub(both[0].logFactor(f)).Frexp()
		loss = max(loss, math.Ldexp(frac, int(max(min(exp, 100), -100)))*math.Log2E)
	}
	return loss + j.sketch.coldLoss(), nil
}

func (c *certifier) afford(b budget) error {
	if c.attempts == 0 && b == c.start {
		return nil // newJob has checked it
	}
	return c.checkWork(b, c.sketch.cost(b))
}

// raise returns the budget of the next attempt.
func (c *certifier) raise(b budget) (budget, error) {
	c.attempts++
	next := max(b.prec+c.missing+32, b.prec*1.25)
	if c.blind {
		next = max(next, 2*b.prec)
	}
	// In a cold continuum, what more bits do not help is a correction as small as b.
	stalled := c.nearZero || c.missing > 0 && c.missing > c.missingBefore-16
	if c.missingBefore = c.missing; stalled && c.attempts >= 3 && c.question.beads == 0 && c.sketch.wantsHeat {
		next = max(next, c.start.prec+c.sketch.w*math.Log2E)
	}
	if c.nearZero && b.prec > 2*c.smallestKnown() {
		result := c.open[0].result
		open := slices.DeleteFunc(slices.Clone(c.Quantities), result.has)
		return b, fmt.Errorf("%v: %v cannot be told from zero at %.0f bits, nor proved to be zero; leave it out of --quantities, or change τ slightly",
			result.System, open, b.prec)
	}
	b.prec = math.Ceil(next)
	return b, nil
}

// smallestKnown is far more bits than any known cause can take from a value: tuned
// inputs, a small time step, the cold, or weights of both signs.
func (c *certifier) smallestKnown() float64 {
	inputBits, cold := float64(c.question.inputBits()), c.sketch.w*math.Log2E
	bits := 1<<14 + 16*(c.digitBits+inputBits) + 8*cold
	if c.sketch.cancels() || c.start.method == Newton && c.sketch.xi.Sign() < 0 {
		bits += c.sketch.n * (c.sketch.n*cold + 64 + inputBits)
	}
	return bits
}

// attempt evaluates the open rows at one precision, and settles what it can.
func attempt[T ballField[T]](ctx context.Context, c *certifier, q *question, one T, b budget) error {
	logPrec := uint(b.prec - b.cancelled)
	sol, err := solveReal(ctx, q, one, logPrec, ballMethod[T](b.method), c.Quantities)
	if err != nil {
		return err
	}
	var mirror *realSolution[T]
	if c.mirrorMethod != "" {
		if mirror, err = solveReal(ctx, q.mirrored(), one.WithPrec(logPrec), logPrec, ballMethod[T](c.mirrorMethod), nil); err != nil {
			return err
		}
	}
	for i, row := range c.open {
		zSign := sol.partitionSign(i)
		for k, e := range sol.estimates(i, c.Quantities, mirror) {
			if err := ctx.Err(); err != nil {
				return err
			}
			switch quantity := c.Quantities[k]; {
			case row.result.has(quantity):
			case zSign < 0 && needsLogarithm(quantity):
				row.result.refuse(quantity, "Z is negative, so it has no real logarithm")
			default:
				e.value = e.value.WithPrec(logPrec)
				if err := settle(ctx, c, row, quantity, e, zSign); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
