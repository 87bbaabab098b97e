package validate

import (
	"fmt"
	"math"

	"github.com/beadref/beadref/model"
)

// nearestImageWarning speaks up where the usual shortcut of a periodic code would
// show at a measurement's error bar. It is empty otherwise.
//
// The shortcut keeps only the nearest image of each link, and so cuts the link's
// Gaussian off at half the box. With u = mL²/8ε that loses erfc(√u) of its weight,
// and √(u/π)·e^(−u) of k_B T times the beads from the energy. The n·N links of
// each axis add up. Any other quantity is taken to shift by the lost weight.
func nearestImageWarning(measurements []*measurement) string {
	for _, m := range measurements {
		if m.system.Kind() != model.Box || m.system.Beads() == 0 || m.errorBar == nil || m.value == nil {
			continue
		}
		cell, beads := m.system.Cell(), float64(m.system.Beads())
		links, tau, shift := float64(m.system.Particles())*beads, cell.Tau.Float64(), 0.0
		for _, side := range cell.Sides {
			u := ratToFloat(m.system.Mass()) * side.Float64() * side.Float64() * beads / (8 * tau)
			if m.quantity == model.ET || m.quantity == model.EH || m.quantity == model.K {
				shift += links * math.Sqrt(u/math.Pi) * math.Exp(-u) / tau
			} else {
				shift += links * math.Erfc(math.Sqrt(u)) * math.Abs(toFloat(m.value))
			}
		}
		if shift > toFloat(m.errorBar) {
			return fmt.Sprintf("With --beads %d, one link can reach across half the box. A code that takes only the nearest image of each link "+
				"would shift %s by about %.2g, more than its error bar of %.2g. Sum over the images, or use more beads.", m.system.Beads(), m.quantity, shift, toFloat(m.errorBar))
		}
	}
	return ""
}
