package bigcalc

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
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
	missing  float64 // the most bits that a value was seen to lack
	blind    bool    // some ball gave no hint of what it lacks
	nearZero bool    // some ball still holds zero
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

func ballMethod[T ballField[T]](method Method) summer[T] {
	if method == Projection {
		return projection[T]
	}
	return recursion[T](method)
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
	cold := c.sketch.w * math.Log2E
	if c.nearZero && c.attempts >= 3 && c.question.beads == 0 && c.sketch.wantsHeat {
		next = max(next, c.start.prec+cold)
	}
	// Past this, no cause is known that could make a value so small.
	hopeless := 1<<14 + 16*(c.start.prec+b.cancelled+float64(c.question.inputBits())) + 8*c.sketch.coldLoss()
	if c.sketch.cancels() || b.method == Newton {
		hopeless += c.sketch.n * (cold + float64(64+c.question.inputBits()))
	}
	if c.nearZero && b.prec > hopeless {
		result := c.open[0].result
		open := slices.DeleteFunc(slices.Clone(c.Quantities), result.has)
		return b, fmt.Errorf("%v: %v cannot be told from zero at %.0f bits, nor proved to be zero; leave it out of --quantities, or change τ slightly",
			result.System, open, b.prec)
	}
	b.prec = math.Ceil(next)
	return b, nil
}

func (r *Result) has(q model.Quantity) bool {
	_, certified := r.Values[q]
	return certified || r.Refused[q] != ""
}

func (r *Result) refuse(q model.Quantity, reason string) {
	if r.Refused == nil {
		r.Refused = map[model.Quantity]string{}
	}
	r.Refused[q] = reason
}

func (r *Result) set(q model.Quantity, d elementary.Decimal) {
	r.Values[q] = Value{d.String(), d.HalfUnit()}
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

// round returns the decimal nearest to every point of e, if there is one.
func round[T ballField[T]](e estimate[T], digits int) (elementary.Decimal, bool) {
	if !e.exponential {
		return elementary.Round(e.value, digits)
	}
	d, ok := elementary.RoundExp(e.value, digits)
	if e.sign < 0 {
		d = d.Neg()
	}
	return d, ok && e.sign != 0
}

// accuracy estimates the correct bits of e; it is −Inf if e may be zero.
func accuracy[T ballField[T]](e estimate[T]) float64 {
	if e.exponential {
		return -e.value.Radius().Max(e.value.Upper().Shift(-int64(e.value.Prec()))).Log2()
	}
	if e.value.Sign() == 0 {
		return math.Inf(-1)
	}
	return min(float64(e.value.Lower().Exp()-e.value.Radius().Exp()), float64(e.value.Prec()))
}

// settle records one value if it is proved, and otherwise what it lacks.
func settle[T ballField[T]](ctx context.Context, c *certifier, row *openRow, quantity model.Quantity, e estimate[T], zSign int) error {
	if d, ok := round(e, c.Digits); ok {
		row.result.set(quantity, d)
		return nil
	}
	spare := accuracy(e) - c.digitBits
	nearZero, nearTie := math.IsInf(spare, -1), spare >= 0
	if row.exact == nil && (nearTie || nearZero && c.attempts > 0) {
		facts, err := settleExactly(ctx, newQuestion([]model.System{row.result.System}), c.Quantities)
		if err != nil {
			return err
		}
		row.exact = &facts
	}
	if row.exact != nil && row.settleFromFacts(quantity, c.Digits, zSign) {
		return nil
	}
	// What is this near to a tie is correctly rounded with one more digit.
	if nearTie && spare > 128+4*float64(c.question.inputBits())+min(c.sketch.w*math.Log2E, 1<<14) {
		if d, ok := round(e, c.Digits+1); ok {
			row.result.set(quantity, d)
			return nil
		}
	}
	c.nearZero = c.nearZero || nearZero
	if nearZero || nearTie {
		c.blind = true
	} else {
		c.missing = max(c.missing, -spare)
	}
	return nil
}

func (row *openRow) settleFromFacts(quantity model.Quantity, digits, zSign int) bool {
	hasSignOfZ := quantity == model.Z || quantity == model.Sign
	value := row.exact.rational[quantity]
	switch {
	case row.exact.zIsZero && hasSignOfZ:
		value = new(big.Rat)
	case row.exact.zIsZero:
		row.result.refuse(quantity, "Z is exactly zero, so it has no logarithm and no averages")
		return true
	case value == nil || zSign == 0:
		return false
	case hasSignOfZ && zSign < 0:
		value = new(big.Rat).Neg(value)
	}
	row.result.set(quantity, elementary.RoundRational(value, digits))
	return true
}
