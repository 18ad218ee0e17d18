package findings

import (
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// A Headline is one large figure.
type Headline struct {
	Label, Value string
	// Note qualifies the value, with its 95% interval where there are futures.
	// Alarm says that it is past a limit, and Risky that it would be in more futures than a robust plan allows.
	Note         string
	Alarm, Risky bool
	// Change is the difference from a baseline, which is for the worse if Worse is 1 and the better if −1.
	Change string
	Worse  int
}

// Headlines returns the large figures, with their differences from one of the run's baselines unless
// that is nil.
func (r Run) Headlines(baseline *solver.Result) []Headline {
	if baseline == nil {
		return r.headlines(nil)
	}
	other := r.With(baseline)
	return r.headlines(&other)
}

// HeadlinesAgainst is Headlines with the differences from another run.
func (r Run) HeadlinesAgainst(other Run) []Headline { return r.headlines(&other) }

func (r Run) headlines(other *Run) []Headline {
	var headlines []Headline
	own, outcomes := r.Figures(r.Result), r.Outcomes()
	// Beside deaths and beds, nobody decides on the peak of the infectious.
	const mostCards = 6
	if len(outcomes) > mostCards {
		outcomes = slices.DeleteFunc(outcomes, func(o Outcome) bool { return o == peak || o == peakDay })
	}
	for _, o := range outcomes {
		value := o.Of(own)
		h := Headline{Label: o.Label, Value: format.Capital(o.Write(value, r.Units))}
		switch limit := o.Limit(own); {
		case limit != nil:
			h.Note, h.Alarm = "within "+o.Write(limit.AtMost, r.Units), !limit.Kept
			if h.Alarm {
				h.Note = "over the limit of " + o.Write(limit.AtMost, r.Units)
			} else if limit.Reached >= 0.999*limit.AtMost {
				h.Note = "at the limit"
			}
		case o.Unit == Sum && r.Units.Population > 0:
			h.Note = r.Money(value) + " a head"
		case o == deathAverted && own.Without == nil:
			continue
		case o == deathAverted && math.IsNaN(value):
			h.Value, h.Note = "None averted", "against no policy"
		case o == deathAverted && value < 0:
			h.Value, h.Note = "None", "cheaper than no policy"
		case o == deathAverted:
			h.Note = "against no policy"
		}
		if chance, known := r.ChanceOver(o, r.Result); known {
			h.Note, h.Risky = overIn(chance, "futures"), chance > toleratedChance
		} else if sim, k := r.Result.Simulation, o.LimitIndex(own); sim != nil && k >= 0 && k < len(sim.Limits) {
			h.Note, h.Risky = overIn(sim.Limits[k], "repeats"), sim.Limits[k] > toleratedChance
		} else if interval := r.shortInterval(o); interval != "" {
			h.Note = interval
		}
		if other != nil && o != deathAverted {
			h.Change, h.Worse = r.change(o, value, *other)
		}
		headlines = append(headlines, h)
	}
	return headlines
}

const toleratedChance = 0.1

// overIn says in how many futures or repeats a limit is passed.
func overIn(chance float64, things string) string {
	switch chance {
	case 0:
		return "kept in all " + things
	case 1:
		return "over in all " + things
	}
	return "over in " + strings.NewReplacer("under ", "<", "over ", ">").Replace(Chance(chance)) + " of " + things
}

// change says how a value differs from another run's, and whether for better (−1) or worse (+1).
func (r Run) change(o Outcome, value float64, other Run) (text string, worse int) {
	baseline, money := o.Of(other.Figures(other.Result)), o.Unit == Cost || o.Unit == Sum
	if people := r.Units.Population; people > 0 && other.Overview.Population > 0 &&
		(o.Unit == Share || o.Unit == Sum || o.Unit == Years) {
		baseline *= other.Overview.Population / people
	}
	if o.Unit == Day && r.Units.Start != nil && other.Units.Start != nil {
		baseline += other.Units.Start.Sub(*r.Units.Start).Hours() / 24
	}
	gap := value - baseline
	switch {
	case math.IsNaN(gap):
		return "", 0
	case money && unlikeSums([]Run{r, other}) != "", o.Name == r.TotalCost().Name && CostCaveat([]Run{r, other}) != "",
		o.Unit == Price && r.Units.Currency != other.Units.Currency:
		return "not comparable", 0
	case math.Abs(gap) <= 1e-5*math.Abs(value) || math.Abs(gap) < 1e-12 || o.Unit == Day && math.Abs(gap) < 0.05:
		return "no change", 0
	}
	worse = int(math.Copysign(1, gap))
	switch {
	case o.Unit == Day:
		days := strings.TrimSuffix(format.Decimals(math.Abs(gap), 1), ".0") + " days"
		if days == "1 days" {
			days = "1 day"
		}
		return days + map[int]string{-1: " earlier", 1: " later"}[worse], 0
	case o.Unit == Portion || o.Unit == Share && r.Units.Population == 0:
		return format.Signed(strings.TrimSuffix(format.Percent(gap), "%")) + " points", worse
	case o.Name == payment.Name || o.Name == "paid":
		// A policy that pays nothing is none the better for it.
		worse = 0
	}
	if money && r.Units.Currency == "" {
		return format.Signed(format.Digits(gap, 3)), worse
	}
	return format.Signed(o.Write(gap, r.Units)), worse
}
