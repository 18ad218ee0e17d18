package meanfield

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver/internal/policy"
)

// switches lists, for each rule, the instants at which it goes on and off in turn.
type switches [][]float64

func (s switches) spells(days float64) []policy.Spell {
	var spells []policy.Spell
	for rule, times := range s {
		for k := 0; k < len(times); k += 2 {
			spell := policy.Spell{Rule: rule, From: max(times[k], 0), To: days}
			if k+1 < len(times) {
				spell.To = min(times[k+1], days)
			}
			if spell.From < spell.To-1e-9*days {
				spells = append(spells, spell)
			}
		}
	}
	slices.SortStableFunc(spells, func(a, b policy.Spell) int { return cmp.Compare(a.From, b.From) })
	return spells
}

// padded adds switches at the horizon, so that one which moves across it changes nothing abruptly.
func (s switches) padded(days float64) switches {
	longer := make(switches, len(s))
	for rule, times := range s {
		longer[rule] = append(slices.Clone(times), days, days)
	}
	return longer
}

// from cuts a vector up in the shape of s.
func (s switches) from(x []float64) switches {
	parts := make(switches, len(s))
	for rule, times := range s {
		parts[rule], x = x[:len(times)], x[len(times):]
	}
	return parts
}

// fits writes other switches to a vector in the shape of s, if there is room.
func (s switches) fits(x []float64, other switches, days float64) bool {
	for rule, part := range s.from(x) {
		if len(other[rule]) > len(part) {
			return false
		}
		for k := copy(part, other[rule]); k < len(part); k++ {
			part[k] = days
		}
	}
	return true
}

// running returns an endless spell for each rule that is on.
func (s switches) running() []policy.Spell {
	var spells []policy.Spell
	for rule, times := range s {
		if len(times)%2 == 1 {
			spells = append(spells, policy.Spell{Rule: rule, From: math.Inf(-1), To: math.Inf(1)})
		}
	}
	return spells
}

// entry is a rule's k-th switch, or some other value if it has none.
func (s switches) entry(rule, k int, otherwise float64) float64 {
	if rule < len(s) && k < len(s[rule]) {
		return s[rule][k]
	}
	return otherwise
}

// less returns the differences from other switches. One that either lacks is at the horizon.
func (s switches) less(other switches, days float64) switches {
	differences := make(switches, len(s))
	for rule := range s {
		for k := range max(len(s[rule]), len(other[rule])) {
			differences[rule] = append(differences[rule], s.entry(rule, k, days)-other.entry(rule, k, days))
		}
	}
	return differences
}

func (s switches) dot(other switches) (total float64) {
	for rule, times := range s {
		for k, t := range times {
			total += t * other.entry(rule, k, 0)
		}
	}
	return total
}

// moved adds a multiple of some differences, and keeps the switches in order and within the horizon.
func (s switches) moved(by switches, length, days float64) switches {
	moved := make(switches, len(s))
	for rule, differences := range by {
		t := 0.0
		for k, difference := range differences {
			if t = max(t, s.entry(rule, k, days)+length*difference); t < days {
				moved[rule] = append(moved[rule], t)
			}
		}
	}
	return moved
}
