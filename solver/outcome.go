package solver

import (
	"strconv"
	"strings"
)

// Figure returns one figure by its JSON name, such as "infections", or "final.S" for a state's share
// at the end.
func (s Summary) Figure(name string) (value float64, ok bool) {
	if state, final := strings.CutPrefix(name, "final."); final {
		value, ok = s.Final[state]
		return value, ok
	}
	for _, f := range s.figures() {
		if f.name == name {
			return *f.value, true
		}
	}
	return 0, false
}

type figure struct {
	name  string
	value *float64
}

func (s *Summary) figures() []figure {
	return []figure{
		{"infections", &s.Infections}, {"peak_infectious", &s.PeakInfectious}, {"peak_day", &s.PeakDay}, {"deaths", &s.Deaths},
		{"agent_cost", &s.AgentCost}, {"expected_payment", &s.ExpectedPayment}, {"regulator_cost", &s.RegulatorCost},
		{"compensated_cost", &s.CompensatedCost}, {"exploitability", &s.Exploitability},
		{"r0", &s.R0}, {"years_lost", &s.YearsLost}, {"paid", &s.Costs.Paid},
	}
}

// outcomeNames lists the summary's figures, then the states' final shares, then the limits.
func (j *job) outcomeNames() (names []string) {
	for _, f := range new(Summary).figures() {
		names = append(names, f.name)
	}
	for _, state := range j.scenario.States {
		names = append(names, "final."+state.Name)
	}
	for k := range j.scenario.Regulator.Limits {
		names = append(names, limitOutcome(k))
	}
	return names
}

func limitOutcome(index int) string { return "limit." + strconv.Itoa(index+1) }
