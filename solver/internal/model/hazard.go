package model

import "slices"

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
	hazard := in.Hazard.Of(row)
	in.force(hazard[:in.Contacts], in.hazardRate, avoidable, share, in.Contact.Of(row))
	for k := in.Contacts; k < len(hazard); k++ {
		hazard[k] = in.hazardRate[k]
	}
	if in.HasUnavoidable {
		in.force(in.Ambient.Of(row), in.hazardRate, unavoidable, share, in.ones)
	}
}

// force sets the force of one kind of contact on each contact edge. It leaves the pressure that each group
// exerts through each contact transition.
func (in *Instant) force(dst, rate []float64, kind int, share, contact []float64) {
	sources, pressure, j := in.Sources, in.pressure[:len(dst)], 0
	infectivity, contact, rate := in.infectivity[:len(sources)], contact[:len(share)], rate[:len(dst)]
	for k := range pressure {
		total := 0.0
		for ; j < len(sources) && sources[j].Edge == k; j++ {
			i := sources[j].Cell
			total += infectivity[j] * contact[i] * share[i]
		}
		// With one group there is nothing to mix.
		pressure[k], dst[k] = total, rate[k]*in.mixing[kind].First()*total
	}
	if in.Groups > 1 {
		in.mix(dst, rate, kind)
	}
}

func (in *Instant) mix(dst, rate []float64, kind int) {
	for k, g := 0, in.Groups; k < len(dst); k += g {
		in.mixing[kind].Apply(dst[k:k+g], in.pressure[k:k+g])
	}
	for k, r := range rate {
		dst[k] *= r
	}
}

// HazardVJP takes the derivatives in the hazards, which bar holds, back to the shares, the contact factors
// and the coefficients.
func (in *Instant) HazardVJP(bar, row []float64) {
	share, contact, shareBar, contactBar := in.Share.Of(row), in.Contact.Of(row), in.Share.Of(bar), in.Contact.Of(bar)
	exposure := in.expose(avoidable, in.Hazard.Of(bar))
	for _, i := range in.InfectiousCells {
		shareBar[i] += exposure[i] * contact[i]
		contactBar[i] += exposure[i] * share[i]
	}
	if in.tracking {
		in.coefficientVJP(avoidable, in.Hazard.Of(bar), share, contact)
		for k := in.Contacts; k < in.Acting; k++ {
			in.Coefs.Bar[k] += in.Hazard.Of(bar)[k]
		}
	}
	if in.HasUnavoidable {
		exposure = in.expose(unavoidable, in.Ambient.Of(bar))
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
		scale := in.mixing[kind].First()
		for k := range in.mixed {
			in.mixed[k] = in.hazardRate[k] * scale * forceBar[k]
		}
	} else {
		for k := range in.spare {
			in.spare[k] = in.hazardRate[k] * forceBar[k]
		}
		for k := 0; k < in.Contacts; k += g {
			in.mixing[kind].ApplyTransposed(in.mixed[k:k+g], in.spare[k:k+g])
		}
	}
	exposure := in.exposure
	for _, i := range in.InfectiousCells {
		exposure[i] = 0
	}
	for j, live := range in.live {
		if s := &in.Sources[j]; live {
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
	in.force(in.spare, in.ones, kind, share, contact)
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
