package form

// An Example fills a form with one click.
type Example struct {
	Label   string
	Entries Entries
}

// Examples are those of each form, by its name.
var Examples = map[string][]Example{
	Values.Name: {
		{"One oscillator", Entries{"kind": "trap", "n": "1", "beads": "16", "tau": "8"}},
		{"100 fermions", Entries{"kind": "trap", "n": "100", "beads": "16", "tau": "10", "propagator": "4a"}},
		{"Bosons at 17.4 K", Entries{"kind": "trap", "n": "3", "d": "3", "beads": "32", "statistics": "bose", "temperature": "17.4K", "hbar-omega": "3meV"}},
		{"Shells in the density", Entries{"kind": "trap", "n": "6", "beads": "16", "tau": "5", "quantities": "density(-5:5:0.1)", "digits": "12"}},
		{"Electron gas", Entries{"kind": "box", "n": "7", "d": "3", "rs": "2", "theta": "0.5", "quantities": "E_T,F,pressure,sign"}},
		{"Double well", Entries{"kind": "well", "potential": "x^4 - 4*x^2 + 4", "n": "1", "beads": "32", "tau": "4", "quantities": "E_T,V,x2", "digits": "12"}},
	},
	Check.Name: {
		{"One number", Entries{"kind": "trap", "value": "E_T=0.4851(5)", "n": "1", "beads": "16", "tau": "8"}},
		{"A table that passes", Entries{"kind": "trap", "n": "1", "tau": "8", "paste": "beads,E,E_err\n8,0.4502,0.002\n16,0.4822,0.002\n32,0.4966,0.002\n"}},
		{"A table with a mistake", Entries{"kind": "trap", "n": "1", "tau": "2", "paste": "beads,E,E_err\n4,1.601,0.01\n8,2.936,0.01\n16,5.572,0.01\n"}},
	},
}
