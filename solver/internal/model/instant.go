package model

import "cordon/solver/internal/vec"

// An Instant works out contacts and forces at one moment. It owns scratch space, so each
// goroutine needs its own.
type Instant struct {
	*Model
	pressure, mixed, contactBar, deterrent []float64
	game                                   mutualGame
}

// NewInstant returns an Instant for a prepared model.
func NewInstant(m *Model) *Instant {
	return &Instant{
		Model:      m,
		pressure:   make([]float64, m.Contacts),
		mixed:      make([]float64, m.Contacts),
		contactBar: make([]float64, m.Cells()),
		deterrent:  make([]float64, m.Cells()),
		game:       newMutualGame(m),
	}
}

// Force sets dst to F, the force on each contact edge.
func (in *Instant) Force(dst, share, contact []float64) {
	g, sources := in.Groups, in.Sources
	for k, e := range in.Edges[:in.Contacts] {
		pressure := 0.0
		for ; len(sources) > 0 && sources[0].Edge == k; sources = sources[1:] {
			pressure += sources[0].Weight * contact[sources[0].Cell] * share[sources[0].Cell]
		}
		// One group has nobody to mix with.
		if in.pressure[k] = pressure; g == 1 {
			dst[k] = e.Rate * pressure
		}
	}
	if g == 1 {
		return
	}
	for k := 0; k < in.Contacts; k += g {
		in.Mixing.Apply(dst[k:k+g], in.pressure[k:k+g])
	}
	for k, e := range in.Edges[:in.Contacts] {
		dst[k] *= e.Rate
	}
}

// Exposure turns a sensitivity to each force into dst, the sensitivity to α·p of each cell.
// It is the transpose of Force, but for cells that nobody can ever be in: the cost of a first case
// there grows without bound, and matters to nothing.
func (in *Instant) Exposure(dst, forceBar []float64) {
	back := in.pressure
	for k, e := range in.Edges[:in.Contacts] {
		back[k] = e.Rate * forceBar[k]
	}
	if g := in.Groups; g > 1 {
		for k := 0; k < in.Contacts; k += g {
			in.Mixing.ApplyTransposed(in.mixed[k:k+g], back[k:k+g])
		}
		back = in.mixed
	}
	clear(dst)
	for _, s := range in.liveSources {
		dst[s.Cell] += s.Weight * back[s.Edge]
	}
}

// Comply sets contact to min(λ, 1): what agents do when nothing is at stake.
func Comply(contact, level []float64) { vec.AtMost(contact, level, 1) }

// Respond sets the contact factors α and the forces F that answer each other, given the shares,
// the levels and the stake on each contact edge.
func (in *Instant) Respond(contact, force, share, level, stake []float64) {
	Comply(contact, level)
	if len(in.mutual) > 0 {
		in.settle(contact, force, share, level, stake)
	}
	in.Force(force, share, contact)
	in.BestContact(contact, force, level, stake)
}

// BestContact sets α = clip(λ − Σ F Z / w, 0, 1) in the cells at risk, and leaves the others.
func (m *Model) BestContact(contact, force, level, stake []float64) {
	m.Deterrents(contact, force, stake)
	for _, i := range m.AtRiskCells {
		contact[i] = Clip(level[i]-contact[i], 0, 1)
	}
}

// Deterrents sets dst to Σ F Z / w in the cells at risk, and leaves the others.
func (m *Model) Deterrents(dst, force, stake []float64) {
	deterrent := 0.0
	for _, r := range m.risks {
		if deterrent += force[r.edge] * stake[r.edge] * r.inverseWeight; r.last {
			dst[r.cell], deterrent = deterrent, 0
		}
	}
}

// Unclipped reports whether a wanted contact factor is within its bounds. On a bound, derivatives are
// thus taken from inside.
func Unclipped(wanted float64) bool { return wanted >= 0 && wanted <= 1 }

// Sensitivity holds the derivatives of some quantity at one instant: Share, Level and Contact by
// cell, Force and Stake by contact edge.
type Sensitivity struct {
	Share, Level, Stake, Contact, Force []float64
}

// NewSensitivity returns zero derivatives.
func NewSensitivity(m *Model) Sensitivity {
	n, c := m.Cells(), m.Contacts
	return Sensitivity{
		Share: make([]float64, n), Level: make([]float64, n), Stake: make([]float64, c),
		Contact: make([]float64, n), Force: make([]float64, c),
	}
}

// Pull is the reverse derivative of Respond. It takes the direct derivatives in bar.Contact and
// bar.Force, which it overwrites, and adds their effect to bar.Share, bar.Level and bar.Stake.
func (in *Instant) Pull(bar *Sensitivity, contact, force, share, level, stake []float64) {
	in.Deterrents(in.deterrent, force, stake)
	free := func(i int) bool { return Unclipped(level[i] - in.deterrent[i]) }
	contacts := in.Edges[:in.Contacts]
	for k, e := range contacts {
		if i := e.From; !in.Infectious[i] && free(i) {
			bar.Force[k] -= bar.Contact[i] * stake[k] * in.inverseWeight[i]
		}
	}
	if len(in.mutual) > 0 {
		in.pullMutual(bar, share, stake, free)
	}
	exposure := in.contactBar
	in.Exposure(exposure, bar.Force)
	for i, x := range exposure {
		bar.Share[i] += x * contact[i]
		if !in.AtRisk[i] {
			bar.Contact[i] += x * share[i]
		}
		if free(i) {
			bar.Level[i] += bar.Contact[i]
		}
	}
	for k, e := range contacts {
		if i := e.From; free(i) {
			bar.Stake[k] -= bar.Contact[i] * force[k] * in.inverseWeight[i]
		}
	}
}
