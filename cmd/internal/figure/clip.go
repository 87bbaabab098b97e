package figure

import "gonum.org/v1/plot/vg"

// gonum's own clipping is in a package that links four more fonts, which the
// page in the browser would have to carry.

// slack keeps a point that rounding has put just outside a frame.
const slack = 1e-6

func inside(r vg.Rectangle, p vg.Point) bool {
	return r.Min.X-slack <= p.X && p.X <= r.Max.X+slack && r.Min.Y-slack <= p.Y && p.Y <= r.Max.Y+slack
}

// clip returns the parts of a line that lie in a rectangle, by the method of Liang and Barsky.
func clip(r vg.Rectangle, points []vg.Point) (path vg.Path) {
	joined := false // the path ends at the start of the next piece
	for i := 1; i < len(points); i++ {
		from, step := points[i-1], points[i].Sub(points[i-1])
		enter, leave := vg.Length(0), vg.Length(1)
		for _, edge := range []struct{ towards, room vg.Length }{
			{-step.X, from.X - r.Min.X}, {step.X, r.Max.X - from.X}, {-step.Y, from.Y - r.Min.Y}, {step.Y, r.Max.Y - from.Y},
		} {
			switch room := edge.room + slack; {
			case edge.towards > 0:
				leave = min(leave, room/edge.towards)
			case edge.towards < 0:
				enter = max(enter, room/edge.towards)
			case room < 0:
				leave = -1
			}
		}
		if enter <= leave {
			if !joined {
				path.Move(from.Add(step.Scale(enter)))
			}
			path.Line(from.Add(step.Scale(leave)))
		}
		joined = enter <= leave && leave == 1
	}
	return path
}
