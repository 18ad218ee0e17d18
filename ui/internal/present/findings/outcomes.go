package findings

import (
	"math"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// A Unit is what an outcome is measured in.
type Unit int

// The units.
const (
	Cost Unit = iota
	Share
	Day
)

// An Outcome is a figure of a summary, by its JSON name.
type Outcome struct {
	Name, Label string
	Unit        Unit
}

// Outcomes lists the figures that matter for a run, the most telling first.
func (r Run) Outcomes() []Outcome {
	outcomes := []Outcome{{"infections", "Infections", Share}, {"peak_infectious", "Peak infectious", Share}, {"peak_day", "Peak on", Day}}
	if r.HasDeaths() {
		outcomes = append(outcomes, Outcome{"deaths", "Deaths", Share})
	}
	if r.Optimal() {
		return append(outcomes, Outcome{"expected_payment", "Payment a head", Cost}, totalCost)
	}
	return append(outcomes, agentCost, totalCost)
}

var (
	agentCost = Outcome{"agent_cost", "Cost to a person", Cost}
	totalCost = Outcome{"compensated_cost", "Total cost a head", Cost}
)

// Outcome describes any figure by its JSON name.
func (r Run) Outcome(name string) Outcome {
	for _, o := range append(r.Outcomes(), agentCost, Outcome{"deaths", "Deaths", Share}) {
		if o.Name == name {
			return o
		}
	}
	if state, final := strings.CutPrefix(name, "final."); final {
		return Outcome{name, r.State(state) + " at the end", Share}
	}
	return Outcome{name, format.Capital(strings.ReplaceAll(name, "_", " ")), Cost}
}

// Of reads the outcome from a summary.
func (o Outcome) Of(s solver.Summary) float64 {
	value, _ := s.Figure(o.Name)
	return value
}

// Write gives a value of the outcome.
func (o Outcome) Write(value float64, units format.Units) string {
	switch o.Unit {
	case Share:
		return units.Share(value)
	case Day:
		return units.Day(value)
	}
	return format.Number(value)
}

// change says how a value differs from a baseline's, and whether for better (−1) or worse (+1).
func (o Outcome) change(value, baseline float64, units format.Units) (text string, worse int) {
	gap := value - baseline
	if math.Abs(gap) <= 1e-5*math.Abs(value) || math.Abs(gap) < 1e-12 || o.Unit == Day && math.Abs(gap) < 0.05 {
		return "no change", 0
	}
	worse = int(math.Copysign(1, gap))
	switch {
	case o.Unit == Day:
		return format.Decimals(math.Abs(gap), 1) + map[int]string{-1: " days earlier", 1: " days later"}[worse], 0
	case o.Unit == Share && units.Population == 0:
		return format.Signed(strings.TrimSuffix(format.Percent(gap), "%")) + " points", worse
	case o.Unit == Share:
		return format.Signed(units.Share(gap)), worse
	case o.Name == "expected_payment":
		// A fixed policy pays nothing, and is none the better for it.
		worse = 0
	}
	return format.Signed(format.Digits(gap, 3)), worse
}

// A Headline is one large figure.
type Headline struct {
	Label, Value string
	// Change is the difference from a baseline, which is for the worse if Worse is 1 and the better if −1.
	Change string
	Worse  int
}

// Headlines returns the large figures, with their differences from a baseline unless that is nil.
func (r Run) Headlines(baseline *solver.Result) []Headline {
	var headlines []Headline
	for _, o := range r.Outcomes() {
		value := o.Of(r.Result.Summary)
		h := Headline{Label: o.Label, Value: format.Capital(o.Write(value, r.Units))}
		if baseline != nil {
			h.Change, h.Worse = o.change(value, o.Of(baseline.Summary), r.Units)
		}
		headlines = append(headlines, h)
	}
	return headlines
}
