package meanfield

import (
	"math"

	"cordon/solver/internal/numeric/mesh"
)

// stiffness bounds the rate at which any cell empties.
func (g *Game) stiffness(row []float64) float64 {
	fastest, hazard, ambient := g.FastestExit, g.Hazard.Of(row)[:g.Contacts], g.Ambient.Of(row)
	if g.Coefs.Machine.Depends != 0 {
		g.Evaluate(row, g.Share.Of(row))
		fastest, _ = g.Speeds(g.exit)
	}
	highest := 0.0
	for group := range g.Groups {
		total := 0.0
		for k := group; k < len(hazard); k += g.Groups {
			if total += math.Abs(hazard[k]); len(ambient) > 0 {
				total += math.Abs(ambient[k])
			}
		}
		highest = max(highest, total)
	}
	return fastest + highest
}

// kinked reports whether some min, max or limit changes sides within a panel.
func (g *Game) kinked(p *mesh.Panel) bool {
	var first uint64
	for point := range mesh.Points {
		row := p.Row(point)
		g.Evaluate(row, g.Share.Of(row))
		g.Aims.At(row, g.Share.Of(row))
		if branches := g.Coefs.Machine.Branches()*1_000_003 + g.Aims.Machine.Branches(); point == 0 {
			first = branches
		} else if branches != first {
			return true
		}
	}
	return false
}

// shareError is relative for carriers, whose errors grow with the epidemic, and absolute otherwise.
func (g *Game) shareError(e, x []float64) float64 {
	var carriers, lowest, carrierError, otherError float64
	for i, carrier := range g.Carrier {
		if carrier {
			carriers, carrierError = carriers+math.Abs(x[i]), carrierError+math.Abs(e[i])
			if x[i] < lowest {
				lowest = x[i]
			}
		} else {
			otherError += math.Abs(e[i])
		}
	}
	// However small a negative share of carriers is, it could grow into a negative epidemic.
	if lowest < -0.01*carriers-1e-250 {
		return math.Max(1, otherError)
	}
	floor, dwarfed := 1e-4*g.firstCases+1e-250, 0.05
	if g.Strict {
		floor, dwarfed = 1e-250, 1e-9
	}
	worst := max(otherError, carrierError/(carriers+floor))
	for first := 0; first < len(x); first += g.Groups {
		if g.Infectious[first] {
			share, wrong := 0.0, 0.0
			for i := first; i < first+g.Groups; i++ {
				share, wrong = share+math.Abs(x[i]), wrong+math.Abs(e[i])
			}
			worst = max(worst, wrong/(share+dwarfed*carriers+floor))
		}
	}
	return worst
}

func (g *Game) valueError(e, x []float64) float64 {
	worst := 0.0
	for i, wrong := range e {
		worst = max(worst, math.Abs(wrong)/(math.Abs(x[i])+g.valueScale))
	}
	return worst
}
