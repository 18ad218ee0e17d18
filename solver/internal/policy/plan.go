package policy

// A Control is one number that the regulator picks. It may fill several columns of a row, as when alike
// states or all groups share a level.
type Control struct {
	Columns   []int
	Low, High float64
}

// Set writes a value to the control's columns.
func (c *Control) Set(row []float64, value float64) {
	for _, column := range c.Columns {
		row[column] = value
	}
}

// Sum adds up the control's columns: the derivative in the control, given a row of derivatives.
func (c *Control) Sum(rowBar []float64) float64 {
	total := 0.0
	for _, column := range c.Columns {
		total += rowBar[column]
	}
	return total
}

// A Plan holds each of its controls constant between knots, or lets it run in a straight line. Its numbers are
// a vector x, with all those of one step before those of the next. It suits any mesh that has an edge at each
// knot, and so any number of draws.
type Plan struct {
	Controls []Control
	// Knots runs from the plan's first day to the horizon.
	Knots []float64
	// Ramps gives each step the controls' values at its start and then those at its end.
	Ramps bool
}

func (p *Plan) stride() int {
	if p.Ramps {
		return 2 * len(p.Controls)
	}
	return len(p.Controls)
}

// Len is the length of x.
func (p *Plan) Len() int { return (len(p.Knots) - 1) * p.stride() }

// Step returns the step that holds at a time.
func (p *Plan) Step(t float64) int { return step(p.Knots, t) }

// Of returns one step's part of x, or of any vector like it.
func (p *Plan) Of(x []float64, step int) []float64 { return x[step*p.stride() : (step+1)*p.stride()] }

// Control returns the control that an entry of x belongs to.
func (p *Plan) Control(entry int) *Control { return &p.Controls[entry%len(p.Controls)] }

// along is the weight of a ramp's end at a time.
func (p *Plan) along(step int, t float64) float64 {
	return (t - p.Knots[step]) / (p.Knots[step+1] - p.Knots[step])
}

// Apply writes x to the row of a time within a step.
func (p *Plan) Apply(row, x []float64, step int, t float64) {
	x = p.Of(x, step)
	for j := range p.Controls {
		value := x[j]
		if p.Ramps {
			value += p.along(step, t) * (x[len(p.Controls)+j] - value)
		}
		p.Controls[j].Set(row, value)
	}
}

// VJP is the transpose of Apply: it adds weight times the derivatives in a row's columns to those in x.
func (p *Plan) VJP(xBar, rowBar []float64, step int, t, weight float64) {
	p.Spread(xBar, step, t, func(j int) float64 { return weight * p.Controls[j].Sum(rowBar) })
}

// Spread adds an amount for each control to the entries that make its value at a time.
func (p *Plan) Spread(dst []float64, step int, t float64, amount func(control int) float64) {
	dst = p.Of(dst, step)
	for j := range p.Controls {
		whole, end := amount(j), 0.0
		if p.Ramps {
			end = p.along(step, t) * whole
			dst[len(p.Controls)+j] += end
		}
		dst[j] += whole - end
	}
}
