package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The two kinds of contact, as indices into Instant.mixing.
const (
	avoidable = iota
	unavoidable
)

// remix adds the scaled settings to the constant ones, if a scale has moved.
func (in *Instant) remix() {
	scales := in.Slots.Scales.Of(in.Coefs.Values)
	if len(in.Scaled) == 0 || slices.Equal(in.mixedAt, scales) {
		return
	}
	in.mixedAt = append(in.mixedAt[:0], scales...)
	in.mixing[avoidable].Set(&in.Mixing)
	in.mixing[unavoidable].Set(&in.Unavoidable)
	for k := range in.Scaled {
		s := &in.Scaled[k]
		in.mixing[s.kind()].AddScaledRows(s.Scale.Of(in.Coefs.Values), &s.Mixing)
	}
}

func (s *Setting) kind() int {
	if s.Unavoidable {
		return unavoidable
	}
	return avoidable
}

// Hazards sets a row's hazards from its contact factors and some shares:
//
//	F = rate · Σ_h C_gh Σ_j infectivity_j α_j p_j        H = the same, over unavoidable contacts and without α
func (in *Instant) Hazards(row, share []float64) {
	in.press(share, in.Contact.Of(row))
	if in.Groups > 1 {
		in.mix(in.Hazard.Of(row), in.hazardRate, avoidable)
	} else {
		// With one group there is nothing to mix.
		hazard, rate, contacts := row[in.Hazard.From:][:len(in.pressure)], in.hazardRate[:len(in.pressure)], in.mixing[avoidable].First()
		for k, p := range in.pressure {
			hazard[k] = rate[k] * contacts * p
		}
	}
	for k := in.Contacts; k < in.Acting; k++ {
		row[in.Hazard.From+k] = in.hazardRate[k]
	}
	if in.HasUnavoidable {
		in.press(share, in.ones)
		in.mix(in.Ambient.Of(row), in.hazardRate, unavoidable)
	}
}

// press sets the pressure that each group exerts through each contact transition.
func (in *Instant) press(share, contact []float64) {
	total := 0.0
	for j, s := range in.Sources {
		if total += in.infectivity[j] * contact[s.Cell] * share[s.Cell]; s.last {
			in.pressure[s.Edge], total = total, 0
		}
	}
}

// mix turns the pressures into the force of one kind of contact on each contact edge.
func (in *Instant) mix(dst, rate []float64, kind int) {
	for k := 0; k < in.Contacts; k += in.Groups {
		in.mixing[kind].ApplyScaled(dst[k:], rate[k:], in.pressure[k:])
	}
}

// HazardVJP takes the derivatives in the hazards, which bar holds, back to the shares, the contact factors
// and the coefficients.
func (in *Instant) HazardVJP(bar, row []float64) {
	exposure := in.expose(avoidable, in.Hazard.Of(bar))
	share, contact := in.Share.From, in.Contact.From
	for _, i := range in.InfectiousCells {
		bar[share+i] += exposure[i] * row[contact+i]
		bar[contact+i] += exposure[i] * row[share+i]
	}
	if in.tracking || in.HasUnavoidable {
		in.furtherHazardVJP(bar, row)
	}
}

// furtherHazardVJP is the part of HazardVJP that a plain model does not have.
func (in *Instant) furtherHazardVJP(bar, row []float64) {
	share, contact, shareBar := in.Share.Of(row), in.Contact.Of(row), in.Share.Of(bar)
	if in.tracking {
		in.coefficientVJP(avoidable, in.Hazard.Of(bar), share, contact)
		for k := in.Contacts; k < in.Acting; k++ {
			in.Coefs.Bar[k] += in.Hazard.Of(bar)[k]
		}
	}
	if in.HasUnavoidable {
		exposure := in.expose(unavoidable, in.Ambient.Of(bar))
		for _, i := range in.InfectiousCells {
			shareBar[i] += exposure[i]
		}
		if in.tracking {
			in.coefficientVJP(unavoidable, in.Ambient.Of(bar), share, in.ones)
		}
	}
}

// expose turns derivatives in the forces into those in α·p of each infectious cell, and leaves those in the
// pressures in mixed. It leaves out cells that nobody can ever be in: the cost of a first case there grows
// without bound, and matters to nothing.
func (in *Instant) expose(kind int, forceBar []float64) []float64 {
	if g := in.Groups; g == 1 {
		for k := range in.mixed {
			in.mixed[k] = in.hazardRate[k] * in.mixing[kind].First() * forceBar[k]
		}
	} else {
		floats.MulTo(in.spare, in.hazardRate[:in.Contacts], forceBar[:in.Contacts])
		for k := 0; k < in.Contacts; k += g {
			in.mixing[kind].ApplyTransposed(in.mixed[k:], in.spare[k:])
		}
	}
	exposure := in.exposure
	for _, i := range in.InfectiousCells {
		exposure[i] = 0
	}
	for j, s := range in.Sources {
		if s.live {
			exposure[s.Cell] += in.infectivity[j] * in.mixed[s.Edge]
		}
	}
	return exposure
}

// coefficientVJP follows expose, and gathers the derivatives in the infectivities, rates and scales.
func (in *Instant) coefficientVJP(kind int, forceBar, share, contact []float64) {
	bar, g := in.Coefs.Bar, in.Groups
	for j, s := range in.Sources {
		bar[in.Slots.Infectivity.From+j] += in.mixed[s.Edge] * share[s.Cell] * contact[s.Cell]
	}
	in.press(share, contact)
	in.mix(in.spare, in.ones, kind)
	for k, mixed := range in.spare {
		bar[k] += forceBar[k] * mixed
	}
	for j := range in.Scaled {
		for k, s := 0, &in.Scaled[j]; k < in.Contacts && s.kind() == kind; k += g {
			s.Mixing.Apply(in.spare[:g], in.pressure[k:k+g])
			for group, mixed := range in.spare[:g] {
				bar[s.Scale.From+group] += forceBar[k+group] * in.hazardRate[k+group] * mixed
			}
		}
	}
}
