package edit

import (
	"math"
	"regexp"
	"time"

	"cordon/solver"
	"cordon/solver/spec"
	"cordon/ui/internal/document/entrytext"
)

// Blank is the smallest scenario worth starting from: the susceptible, a few infected who mind
// being ill, a regulator who minds it too, and no transitions yet.
func Blank() solver.Scenario {
	return solver.Scenario{
		Name: "New scenario",
		Days: "180",
		States: []solver.State{
			{Name: "S", Label: "Susceptible", Initial: "0.999", DeviationWeight: "10"},
			{Name: "I", Label: "Infected", Initial: "0.001", DailyCost: "1"},
		},
		Regulator: solver.Regulator{
			AdviceWeight: solver.ByState{{State: "S", Value: "1"}, {State: "I", Value: "10"}},
			Costs:        []solver.Cost{{Kind: solver.CostSquared, States: []string{"I"}, Weight: "10"}},
		},
	}
}

// AddRule appends a lockdown that follows a hospital, or else the infectious, and returns its row.
func AddRule(s *solver.Scenario) int {
	watched, start := InfectiousStates(*s), 0.02
	if beds := Hospitals(*s); beds != nil {
		watched, start = beds, 0.001
	}
	if watched == nil {
		watched = StateNames(*s)[max(0, len(s.States)-1):]
	}
	rule := solver.Rule{Name: freeName("Brake", " ", RuleNames(*s)), Watch: spec.People(watched...)}
	if people, err := s.Evaluate(s.Population); err == nil {
		start *= people[0]
	} else {
		rule.Watch = Quantity{Counting: InShares, States: watched}.Formula(*s)
	}
	rule.StartAbove, rule.StopBelow = entrytext.Rounded(start, 2), entrytext.Rounded(start/2, 2)
	for _, state := range LivingStates(*s) {
		Set(&rule.Levels, state, "0.5")
	}
	s.Policy.Rules = append(s.Policy.Rules, rule)
	return len(s.Policy.Rules) - 1
}

// RuleNames lists the rules in order.
func RuleNames(s solver.Scenario) (names []string) {
	for _, rule := range s.Policy.Rules {
		names = append(names, rule.Name)
	}
	return names
}

// AddPeriod appends a lockdown over the second sixth of the horizon, and returns its row.
func AddPeriod(s *solver.Scenario) int {
	days := 60.0
	if values, err := s.Evaluate(s.Days); err == nil && values[0] > 0 {
		days = values[0]
	}
	length := days / 6
	if length > 1 {
		length = math.Round(length)
	}
	var taken []string
	for _, p := range s.Policy.Periods {
		taken = append(taken, p.Name)
	}
	period := solver.Period{Name: freeName("Lockdown", " ", taken), From: entrytext.FromFloat(length), To: entrytext.FromFloat(2 * length)}
	for _, state := range LivingStates(*s) {
		Set(&period.Levels, state, "0.7")
	}
	s.Policy.Periods = append(s.Policy.Periods, period)
	return len(s.Policy.Periods) - 1
}

var isoDate = regexp.MustCompile(`\d{4}-\d\d-\d\d`)

// SetStartDate sets the date of day 0, as YYYY-MM-DD. Observations stay on their dates. Without a
// start date, whatever was given by date gets its day number.
func SetStartDate(s *solver.Scenario, date string) {
	if shift, ok := DaysBetween(date, s.StartDate); ok {
		for _, o := range s.Observed {
			for i := range o.Days {
				o.Days[i] += shift
			}
		}
	}
	if date == "" {
		eachNumber(s, func(_ Place, n *solver.Number) {
			*n = solver.Number(isoDate.ReplaceAllStringFunc(string(*n), func(date string) string {
				if day, ok := DaysBetween(s.StartDate, date); ok {
					return string(entrytext.FromFloat(day))
				}
				return date
			}))
		})
	}
	s.StartDate = date
}

// DaysBetween counts the days from one YYYY-MM-DD date to another, if both are dates.
func DaysBetween(from, to string) (days float64, ok bool) {
	start, errStart := time.Parse(time.DateOnly, from)
	end, errEnd := time.Parse(time.DateOnly, to)
	const secondsInDay = 24 * 60 * 60
	return float64(end.Unix()-start.Unix()) / secondsInDay, errStart == nil && errEnd == nil
}
