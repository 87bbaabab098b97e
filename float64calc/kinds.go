package float64calc

import (
	"github.com/beadref/beadref/float64calc/internal/box"
	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/float64calc/internal/trap"
	"github.com/beadref/beadref/float64calc/internal/well"
	"github.com/beadref/beadref/model"
)

// kinds holds each kind of system. A new one is a folder that supplies a
// particle.Kind, and a line here.
var kinds = map[model.Kind]particle.Kind{
	model.Trap: trap.Kind,
	model.Well: well.Kind,
	model.Box:  box.Kind,
}
