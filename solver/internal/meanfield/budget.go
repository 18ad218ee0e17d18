package meanfield

import (
	"context"

	"cordon/solver/internal/grid"
)

// A Budget bounds the work of one solve, to some tens of seconds. It counts values swept and not
// time, so that a result does not depend on the machine.
type Budget struct {
	ctx  context.Context
	left int64
}

// NewBudget returns a full budget that also ends with the context.
func NewBudget(ctx context.Context) *Budget { return &Budget{ctx: ctx, left: 1_500_000_000} }

// Charge counts one sweep of a grid.
func (b *Budget) Charge(g *grid.Grid) {
	// This keeps a small grid from being swept for ever.
	const overhead = 10_000
	b.left -= int64(g.Size() + overhead)
}

// Overdrawn reports whether even work that is under way must end.
func (b *Budget) Overdrawn() bool { return b.left <= -500_000_000 || b.ctx.Err() != nil }

// Spent reports whether no new work may begin.
func (b *Budget) Spent() bool { return b.left <= 0 || b.ctx.Err() != nil }
