// Package contract finds the regulator's best contract, full or flat.
//
// Controls are values at the points of a grid, or one level for each review period. Gradients come
// from the adjoint equations, and a bounded quasi-Newton search follows them from several starts.
package contract

import (
	"math"

	"cordon/solver/internal/boxmin"
	"cordon/solver/internal/grid"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// An objective is the regulator's cost under one kind of contract, as a function of the controls on
// the grid. A positive local tolerance lets its passes refine the mesh.
type objective interface {
	// cost is +Inf where it cannot be evaluated.
	cost(local float64) float64
	// adjoin solves the adjoint equations for the last cost.
	adjoin(local float64)
	derive(d *derivatives, row []float64)
	// limit brings an interpolated row back within bounds.
	limit(row []float64)
	// escape tries to leave a local minimum by more than the tolerance, and reports whether it did.
	escape(at boxmin.Outcome, tolerance float64) bool
}

// derivatives are those of the Hamiltonian in each control at one instant, by column.
type derivatives struct {
	// For a hinged control, slope holds above 0 and below beneath it.
	slope, below, curvature []float64
}

// A planner searches over the controls of one objective.
type planner struct {
	*meanfield.Game
	*effort
	objective objective
	terms     stateCosts
	// pointwise controls have a value in each row, and stepwise ones a value for each review
	// period. Both list columns.
	pointwise, stepwise []int
	dates               []float64
	// By column. The cost may have a kink where a hinged control is 0.
	low, high []float64
	hinged    []bool
	local     derivatives

	search boxmin.Search
	x      []float64
}

func newPlanner(e *effort, l meanfield.Layout, after grid.Columns) *planner {
	m := e.model
	p := &planner{Game: meanfield.NewGame(e.ctx, m, l, e.options.Scratch), effort: e, dates: m.ReviewDates(), terms: newStateCosts(m, l, after)}
	width := p.width()
	p.low, p.high = make([]float64, width), make([]float64, width)
	p.hinged = make([]bool, width)
	p.local = derivatives{slope: make([]float64, width), below: make([]float64, width), curvature: make([]float64, width)}
	copy(l.Level.Of(p.low), m.Regulator.Lowest)
	copy(l.Level.Of(p.high), m.Regulator.Highest)
	for i := range m.Cells() {
		p.high[l.Contact.From+i] = 1
	}
	for k := l.Stake.From; k < l.Stake.To; k++ {
		p.low[k], p.high[k] = math.Inf(-1), math.Inf(1)
	}
	p.search.Problem = boxmin.Problem{Cost: p.costAt, Derive: p.gradient, Proceed: e.proceed, Zeros: e.options.Scratch.Take}
	return p
}

func (p *planner) width() int { return p.terms.multiplier.To }

// advised is the level that the regulator would announce if there were no epidemic.
func (p *planner) advised(cell int) float64 {
	r := &p.Regulator
	return model.Clip(r.Advised[cell], r.Lowest[cell], r.Highest[cell])
}

// controlLevel makes a cell's level a control, unless it can only ever be best at its advised value.
func (p *planner) controlLevel(cell int, reviewed bool) {
	column := p.Level.From + cell
	if !p.AtRisk[cell] {
		// Beyond 1 a level changes nobody's contacts, and only adds to the cost of deviating.
		p.high[column] = min(p.high[column], max(1, p.advised(cell)))
	}
	switch {
	case p.low[column] == p.high[column]:
	case !p.AtRisk[cell] && !p.Infectious[cell] && p.advised(cell) <= 1:
	case reviewed:
		p.stepwise = append(p.stepwise, column)
	default:
		p.pointwise = append(p.pointwise, column)
	}
}

// limit keeps a row's controls within their bounds.
func (p *planner) limit(row []float64) {
	for _, columns := range [2][]int{p.pointwise, p.stepwise} {
		for _, c := range columns {
			row[c] = model.Clip(row[c], p.low[c], p.high[c])
		}
	}
}

// eachRow visits every row with its weight in time, and with the places in the vector of controls
// where its pointwise and its stepwise controls begin.
func (p *planner) eachRow(visit func(row []float64, days float64, pointwise, stepwise int)) {
	pointwise, stepwise, period := 0, len(p.Grid.Panels)*grid.Points*len(p.pointwise), 0
	for k := range p.Grid.Panels {
		panel := &p.Grid.Panels[k]
		for panel.Time(2) > p.dates[period+1] {
			period, stepwise = period+1, stepwise+len(p.stepwise)
		}
		for point, weight := range grid.Simpson {
			visit(panel.Row(point), weight*(panel.To-panel.From), pointwise, stepwise)
			pointwise += len(p.pointwise)
		}
	}
}

// gather reads the controls and their bounds off the grid. A stepwise control becomes its mean.
func (p *planner) gather() {
	n := len(p.Grid.Panels)*grid.Points*len(p.pointwise) + (len(p.dates)-1)*len(p.stepwise)
	if len(p.x) != n {
		p.x, p.search.Low, p.search.High = p.search.Zeros(n), p.search.Zeros(n), p.search.Zeros(n)
	}
	low, high, elapsed, current := p.search.Low, p.search.High, 0.0, -1
	p.eachRow(func(row []float64, days float64, pointwise, stepwise int) {
		for j, c := range p.pointwise {
			p.x[pointwise+j], low[pointwise+j], high[pointwise+j] = row[c], p.low[c], p.high[c]
		}
		if stepwise != current {
			current, elapsed = stepwise, 0
			clear(p.x[stepwise : stepwise+len(p.stepwise)])
		}
		elapsed += days
		for j, c := range p.stepwise {
			p.x[stepwise+j] += days / elapsed * (row[c] - p.x[stepwise+j])
			low[stepwise+j], high[stepwise+j] = p.low[c], p.high[c]
		}
	})
}

func (p *planner) scatter(x []float64) {
	p.eachRow(func(row []float64, _ float64, pointwise, stepwise int) {
		for j, c := range p.pointwise {
			row[c] = x[pointwise+j]
		}
		for j, c := range p.stepwise {
			row[c] = x[stepwise+j]
		}
	})
}

func (p *planner) costAt(x []float64) float64 {
	if p.ctx.Err() != nil {
		return math.Inf(1)
	}
	p.scatter(x)
	p.budget.Charge(p.Grid)
	return p.objective.cost(0)
}

func (p *planner) gradient(gradient, curvature []float64) {
	p.objective.adjoin(0)
	clear(gradient)
	clear(curvature)
	d := &p.local
	add := func(i, c int, days float64) {
		gradient[i] += days * d.slope[c]
		// Where the Hamiltonian is linear in a control, this limits a step to the control's range.
		curvature[i] += days*max(d.curvature[c], math.Abs(d.slope[c])/(p.high[c]-p.low[c])) + 1e-200
	}
	p.eachRow(func(row []float64, days float64, pointwise, stepwise int) {
		p.objective.derive(d, row)
		for j, c := range p.pointwise {
			if p.hinged[c] {
				p.search.Low[pointwise+j], p.search.High[pointwise+j] = p.chooseSide(c, row[c])
			}
			add(pointwise+j, c, days)
		}
		for j, c := range p.stepwise {
			add(stepwise+j, c, days)
		}
	})
}

// chooseSide keeps a hinged control on one side of its kink for the next step, and takes that side's
// slope (as in Andrew and Gao, 2007). On the kink it picks a side that leads down, if there is one.
func (p *planner) chooseSide(column int, value float64) (low, high float64) {
	d := &p.local
	switch {
	case value > 0 || value == 0 && d.slope[column] < 0:
		return 0, p.high[column]
	case value < 0 || d.below[column] > 0:
		d.slope[column] = d.below[column]
		return p.low[column], 0
	}
	return 0, 0
}

// minimise searches on the mesh as it is.
func (p *planner) minimise(tolerance float64, steps int) boxmin.Outcome {
	p.gather()
	return p.search.Minimise(p.x, tolerance, steps)
}

// ownCost is ∫(c₀ + f₀)dt + C₀ on the grid.
func (p *planner) ownCost() float64 {
	total := p.terms.cost(nil, p.Grid.Last(), true)
	for row, days := range p.Grid.Rows {
		total += days * (p.terms.cost(nil, row, false) + p.Regulator.AdviceCost(p.Level.Of(row)))
	}
	return total
}

// agentsCost is ∫Σ p·f dt on the grid.
func (p *planner) agentsCost() float64 {
	total := 0.0
	for row, days := range p.Grid.Rows {
		illness, deviation := p.RunningCosts(p.Share.Of(row), p.Level.Of(row), p.Contact.Of(row))
		total += days * (illness + deviation)
	}
	return total
}

// finalSlope is ∂C₀/∂p, where every costate ends.
func (p *planner) finalSlope(dst []float64) []float64 {
	clear(dst)
	p.terms.cost(dst, p.Grid.Last(), true)
	return dst
}
