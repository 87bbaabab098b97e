package main

var columnNames = []string{"virial", "sign", "primitive", "x2", "potential"}

// measure returns the estimators of one path, in the order of columnNames.
func (c *code) measure(p path) [5]float64 {
	beads, k := float64(c.beads), c.closingLink(p)
	var potential, virial, x2 float64
	links := k.stretch / k.permanent
	for l, s := range p {
		squares, fourths := s.powers()
		pairs := c.pairEnergy(s)
		potential += (squares/2 + c.quartic*fourths + pairs) / beads
		virial += (squares/2 + 2*c.quartic*fourths + pairs) / beads // x·∇V/2
		for _, x := range s {
			x2 += x[0] * x[0] / (beads * float64(c.particles))
		}
		if l > 0 {
			links += stretch(p[l-1], s)
		}
	}
	if c.centroidVirial {
		virial -= c.centroidTerm(p)
	}
	potential *= c.potentialTerm
	kinetic := float64(c.dimensions*c.particles)/(2*c.step) - c.springTerm*links/(2*c.step*c.step*beads)
	energy := func(kinetic float64) float64 { return c.energyFactor*(kinetic+potential) + c.energyShift }
	return [...]float64{energy(c.virialTerm * virial), k.determinant / k.permanent, energy(kinetic), x2, potential}
}

// centroidTerm returns centroid·∇V/2, averaged over the beads.
func (c *code) centroidTerm(p path) (sum float64) {
	beads := float64(c.beads)
	for i := range c.particles {
		for a := range c.dimensions {
			var centroid, slope float64
			for _, s := range p {
				x := s[i][a]
				centroid, slope = centroid+x/beads, slope+(x+4*c.quartic*x*x*x)/beads
			}
			sum += centroid * slope / 2
		}
	}
	return sum
}
