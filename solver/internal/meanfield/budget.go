package meanfield

import (
	"context"
	"math"
	"sync/atomic"

	"cordon/solver/internal/numeric/mesh"
)

// A Budget bounds the work of one solve, to some tens of seconds. It counts values swept and not
// time, so that a result does not depend on the machine.
type Budget struct {
	ctx   context.Context
	swept atomic.Int64
	// further counts the solves that share it, beyond the first.
	further int
}

// NewBudget returns a full budget that also ends with the context.
func NewBudget(ctx context.Context) *Budget { return &Budget{ctx: ctx} }

// Extend makes it the budget of so many solves.
func (b *Budget) Extend(solves int) { b.further = solves - 1 }

// Renew makes the budget full again.
func (b *Budget) Renew(ctx context.Context) {
	b.ctx = ctx
	b.swept.Store(0)
}

// Charge counts one sweep of a mesh.
func (b *Budget) Charge(g *mesh.Mesh) { b.ChargeTimes(g, 1) }

// ChargeTimes counts several.
func (b *Budget) ChargeTimes(g *mesh.Mesh, sweeps int) {
	// This keeps a small mesh from being swept for ever.
	const overhead = 10_000
	b.swept.Add(int64(sweeps) * int64(g.Size()+overhead))
}

// ChargeOperations counts multiplications in dense algebra, of which about forty take as long as a value swept.
func (b *Budget) ChargeOperations(operations int) { b.swept.Add(int64(operations / 40)) }

// Used is the part of the budget that is gone.
func (b *Budget) Used() float64 {
	if b.ctx.Err() != nil {
		return math.Inf(1)
	}
	return float64(b.swept.Load()) / (1.5e9 * float64(1+b.further))
}

// Spent reports whether no new work may begin.
func (b *Budget) Spent() bool { return b.Used() >= 1 }

// Overdrawn reports whether even work that is under way must end.
func (b *Budget) Overdrawn() bool { return b.Used() >= 1.3 }
