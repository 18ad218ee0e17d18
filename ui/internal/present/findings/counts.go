package findings

import (
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Infectious names the states that infect.
func (r Run) Infectious() []string {
	var names []string
	for _, t := range r.Scenario.Transitions {
		for _, with := range t.ContactWith {
			if !slices.Contains(names, with.State) {
				names = append(names, with.State)
			}
		}
	}
	return names
}

// AtRisk reports whether people in a state can be infected.
func (r Run) AtRisk(state string) bool {
	return slices.ContainsFunc(r.Scenario.Transitions, func(t solver.Transition) bool {
		return t.From == state && len(t.ContactWith) > 0
	})
}

// Deceased names the states that count as deaths.
func (r Run) Deceased() []string {
	var names []string
	for _, s := range r.Scenario.States {
		if s.Deceased {
			names = append(names, s.Name)
		}
	}
	return names
}

// infected names the infectious states and the latent ones that lead to them.
func (r Run) infected() []string {
	names := r.Infectious()
	for i := 0; i < len(names); i++ {
		for _, t := range r.Scenario.Transitions {
			if t.To == names[i] && !r.AtRisk(t.From) && !slices.Contains(names, t.From) && r.entered(t.From) {
				names = append(names, t.From)
			}
		}
	}
	return names
}

// entered reports whether a state is a stage of an illness, and not one to which people recover or a mere
// source of cases.
func (r Run) entered(state string) bool {
	infectious := r.Infectious()
	return slices.ContainsFunc(r.Scenario.Transitions, func(t solver.Transition) bool {
		return t.To == state && !slices.Contains(infectious, t.From)
	})
}

// Total is the share of the population that is in some states, over all groups, on the result's Time.
func (r Run) Total(result *solver.Result, states []string) []float64 {
	total := make([]float64, len(result.Time))
	for _, series := range result.Series {
		if slices.Contains(states, series.State) {
			addTo(total, series.Share)
		}
	}
	return total
}

func addTo(total, curve []float64) {
	for k := range min(len(total), len(curve)) {
		total[k] += curve[k]
	}
}

// Imported is the running total of those who were infected other than by a contact.
func (r Run) Imported(result *solver.Result) []float64 {
	total, infected := make([]float64, len(result.Time)), r.infected()
	for _, flow := range result.Flows {
		if !flow.Contact && slices.Contains(infected, flow.To) && !slices.Contains(infected, flow.From) {
			addTo(total, flow.Total)
		}
	}
	return total
}

// A Tally holds the shares that the summary's infections leave out, and that its deaths take in.
type Tally struct{ InfectedAtStart, Imported, DeadAtStart float64 }

// Tally counts for the run's own result.
func (r Run) Tally() Tally {
	return Tally{
		InfectedAtStart: r.Total(r.Result, r.infected())[0],
		Imported:        r.Imported(r.Result)[len(r.Result.Time)-1],
		DeadAtStart:     r.Total(r.Result, r.Deceased())[0],
	}
}

// Counted says who is among the infections and the deaths, or is "" if that is plain.
func (r Run) Counted() string {
	tally, text := r.Tally(), ""
	var left []string
	if tally.InfectedAtStart > 0 {
		left = append(left, "the "+r.Units.Share(tally.InfectedAtStart)+" infected on day 0")
	}
	if tally.Imported > 0 {
		left = append(left, r.Units.Share(tally.Imported)+" imported cases")
	}
	if left != nil {
		text = "Infections leave out " + format.List(left)
	}
	if dead := "include the " + r.Units.Share(tally.DeadAtStart) + " dead on day 0"; tally.DeadAtStart > 0 && text != "" {
		text += "; deaths " + dead
	} else if tally.DeadAtStart > 0 {
		text = "Deaths " + dead
	}
	if text == "" {
		return ""
	}
	return text + "."
}
