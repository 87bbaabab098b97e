package validate

import (
	"context"
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// referenceDigits is enough that the reference's own rounding never matters.
func (s *session) referenceDigits() int {
	digits := int(-math.Log10(s.tolerance()))
	for _, m := range s.measurements {
		if m.value != nil {
			digits = max(digits, m.value.Digits())
		}
	}
	return min(max(digits, 15)+5, model.MaxDigits)
}

// findReferences gives each measurement its reference, or a reason why it has none.
func (s *session) findReferences(ctx context.Context) error {
	if s.Golden != nil {
		for _, m := range s.measurements {
			row, found := s.Golden.Lookup(m.system)
			if m.setReference(row.Result); !found {
				m.lack = "the golden table has no row for this system"
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	}
	// Neighbours often share a system, and are then computed once.
	var systems model.List
	var users [][]*measurement
	options := bigcalc.Options{Digits: s.referenceDigits(), NoWorkLimit: s.NoWorkLimit}
	for _, m := range s.measurements {
		if m.System = m.system.Spec(); len(users) == 0 || users[len(users)-1][0].System != m.System {
			systems, users = append(systems, m.system), append(users, nil)
		}
		if users[len(users)-1] = append(users[len(users)-1], m); !slices.Contains(options.Quantities, m.Quantity) {
			options.Quantities = append(options.Quantities, m.Quantity)
		}
	}
	return bigcalc.EvaluateAll(ctx, systems, options, func(result bigcalc.Result) error {
		for _, m := range users[0] {
			m.setReference(result)
		}
		users = users[1:]
		return nil
	})
}

func (m *measurement) setReference(result bigcalc.Result) {
	value := result.Values[m.Quantity]
	m.System, m.Reference = m.system.Spec(), value.Decimal
	m.reference, _ = decimal.Parse(value.Decimal)
	m.radius, _ = decimal.Parse(value.Radius)
	if reason := result.Refused[m.Quantity]; reason != "" {
		m.lack = "it does not exist: " + reason
	} else if m.reference == nil {
		m.lack = "the golden table has no " + string(m.Quantity) + " for this system"
	}
}
