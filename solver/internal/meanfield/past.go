package meanfield

import (
	"context"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
)

// Onward returns the model of the days from Regulator.From on, which starts from this solution's shares then.
func (s *Solution) Onward() *model.Model {
	m := *s.Model
	m.Begin, m.Initial = m.Regulator.From, make([]float64, m.Cells())
	s.Mesh.Find(m.Begin).At(m.Initial, m.Share, m.Begin)
	for i, share := range m.Initial {
		m.Initial[i] = max(share, 0)
	}
	return &m
}

// Until totals the costs of the days before Regulator.From alone.
func (s *Solution) Until() *Totals {
	m, t := s.Model, new(Totals)
	in, aims := model.NewInstant(m), m.NewAims()
	t.Reset(m)
	for k := 0; s.Mesh.Panels[k].Time(2) < m.Regulator.From; k++ {
		p := &s.Mesh.Panels[k]
		for point, weight := range &mesh.Boole {
			row, days := p.Row(point), weight*p.Length()*m.PresentValue(p.Time(point))
			in.Load(row)
			t.AddDays(in, days, row)
			t.AddTerms(m, &aims, days, row, false)
		}
	}
	return t
}

// Then returns the solution that is this one until Regulator.From, and another, of the Onward model, afterwards.
// Agents did not foresee the change, so each part is scored against what they then believed.
func (s *Solution) Then(ctx context.Context, later *Solution) (*Solution, error) {
	m := s.Model
	g := NewGame(ctx, m, nil)
	kept := slices.IndexFunc(s.Mesh.Panels, func(p mesh.Panel) bool { return p.Time(2) > m.Regulator.From })
	g.Mesh = (&mesh.Mesh{Panels: slices.Concat(s.Mesh.Panels[:kept], later.Mesh.Panels)}).Extract(mesh.Columns{To: m.Stake.To})
	whole := g.Summarise(new(Solution), later.Pay)
	whole.Convergence, whole.Exploitability = later.Convergence, s.Exploitability+later.Exploitability
	if whole.Error = max(whole.Error, s.Error); whole.Verdict == Converged {
		whole.Verdict = s.Verdict
	}
	whole.Cuts = slices.Concat(slices.DeleteFunc(slices.Clone(s.Cuts), func(t float64) bool { return t > m.Regulator.From }), later.Cuts)
	for _, spell := range s.Spells {
		if spell.To = min(spell.To, m.Regulator.From); spell.From < spell.To {
			whole.Spells = append(whole.Spells, spell)
		}
	}
	if whole.Pay == AccountPayment {
		whole.writeTerms(g.Instant)
	}
	return whole, ctx.Err()
}
