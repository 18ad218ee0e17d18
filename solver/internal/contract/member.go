package contract

import (
	"math"

	"cordon/solver/internal/numeric/mesh"
)

// A member is one draw's flat problem. It has a mesh only while it is being worked on, so that a robust plan holds
// one for each core and not one for each draw.
type member struct {
	*flat
	// edges and runs are what it takes to lay that mesh again, with its multipliers.
	edges []float64
	runs  [][]run
	// warm, if set, holds the last stakes and then ζ.
	warm *mesh.Mesh
	// offers are the hinges at the last gradient.
	offers []candidate
}

// A run is a stretch of rows in which an aim's multiplier and allowance are constant. Most have a few.
type run struct {
	rows                  int
	multiplier, allowance float64
}

// visit lends the member a mesh for a task. Unless the task lays its own, that holds the plan x, and stakes to start
// from: the member's own, or else some others.
func (m *member) visit(x []float64, others *mesh.Mesh, keepWarm func(values int) bool, task func()) {
	m.Arena = mesh.BorrowArena()
	defer m.Arena.Return()
	if x != nil {
		m.unpack(x, others)
	}
	task()
	if m.Mesh != nil {
		m.pack(keepWarm(len(m.Mesh.Panels) * mesh.Points * 2 * m.Acting))
	}
	m.iteration.Forget()
	m.mixing.Forget()
	m.Arena, m.Mesh, m.stakes, m.zetas = nil, nil, nil, nil
}

func (m *member) warmColumns() (stakes, zetas mesh.Columns) {
	stakes = mesh.Columns{To: m.Acting}
	return stakes, stakes.Then(m.Acting)
}

func (m *member) pack(warm bool) {
	m.edges, m.runs = m.Mesh.Edges(m.edges[:0]), make([][]run, len(m.penalties.aims))
	for k := range m.runs {
		if a := &m.penalties.aims[k]; a.bounded {
			m.runs[k] = m.encode(a)
		}
	}
	if m.warm = nil; warm {
		m.warm = m.Mesh.Extract(m.Stake, m.zeta)
	}
}

func (m *member) encode(a *aim) (runs []run) {
	for row := range m.Mesh.Rows {
		if n := len(runs); n == 0 || runs[n-1].multiplier != row[a.multiplier] || runs[n-1].allowance != row[a.allowance] {
			runs = append(runs, run{multiplier: row[a.multiplier], allowance: row[a.allowance]})
		}
		runs[len(runs)-1].rows++
	}
	return runs
}

func (m *member) unpack(x []float64, others *mesh.Mesh) {
	m.NewMeshOn(m.width, m.edges)
	m.Mesh.Limit = m.limit
	m.Mesh.Fill(m.Announced, func(float64) []float64 { return m.work.normal })
	m.scatter(x)
	if m.warm != nil {
		others = m.warm
	}
	if stakes, zetas := m.warmColumns(); others != nil {
		m.Mesh.Sample(m.Stake, others, stakes)
		m.Mesh.Sample(m.zeta, others, zetas)
	}
	for k, runs := range m.runs {
		if runs != nil {
			m.decode(&m.penalties.aims[k], runs)
		}
	}
}

func (m *member) decode(a *aim, runs []run) {
	done := 0
	for row := range m.Mesh.Rows {
		if done == runs[0].rows {
			runs, done = runs[1:], 0
		}
		row[a.multiplier], row[a.allowance], done = runs[0].multiplier, runs[0].allowance, done+1
	}
}

// solve finds the flow under the mesh's plan, and returns its cost.
func (m *member) solve() float64 {
	if m.Ctx.Err() != nil {
		return math.Inf(1)
	}
	cost := m.cost(0)
	// A plan that is far from the last may need a finer mesh.
	if math.IsInf(cost, 1) && m.Ctx.Err() == nil {
		cost = m.cost(roughLocal)
	}
	return cost
}
