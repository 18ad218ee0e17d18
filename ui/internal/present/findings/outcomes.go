package findings

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// A Unit is what an outcome is measured in.
type Unit int

// The units.
const (
	Cost    Unit = iota // for each head
	Share               // of the population
	Day                 // from the start
	Sum                 // money for each head, shown for the whole population where that is known
	Price               // money as it stands: for one death, or by a limit's formula
	Years               // for each head, shown like Sum
	Count               // of people, by a limit's formula
	Portion             // from 0 to 1, by a limit's formula
	Amount              // anything else
)

// Figures are what outcomes are read from: those of a result, or of one point of a sweep or a frontier.
type Figures struct {
	solver.Summary
	Limits []solver.LimitOutcome
	// Without is the same scenario's summary under no policy, or nil.
	Without *solver.Summary
	// run is that whose scenario gives the limits their units.
	run *Run
}

// FiguresOf returns the figures of a summary and its limits.
func (r Run) FiguresOf(summary solver.Summary, limits []solver.LimitOutcome) Figures {
	return Figures{Summary: summary, Limits: r.Limits(limits), run: &r}
}

// Figures returns those of the result or of one of its baselines.
func (r Run) Figures(result *solver.Result) Figures {
	f := r.FiguresOf(result.Summary, result.Limits)
	if without := r.Under(solver.NoPolicy); without != nil && without.Converged {
		f.Without = &without.Summary
	}
	if r.Units.Start != nil && result.Simulation == nil && !r.averaged() {
		f.PeakDay = r.PeakRow(result)
	}
	return f
}

// PointFigures returns those of a sweep's point.
func (r Run) PointFigures(p solver.SweepPoint) Figures {
	f := r.FiguresOf(p.Summary, p.Limits)
	f.Without = p.NoPolicy
	return f
}

// An Outcome is a figure, by its JSON name.
type Outcome struct {
	Name, Label string
	Unit        Unit
}

var (
	infections   = Outcome{"infections", "Infections", Share}
	peak         = Outcome{"peak_infectious", "Peak infectious", Share}
	peakDay      = Outcome{"peak_day", "Peak on", Day}
	deaths       = Outcome{"deaths", "Deaths", Share}
	yearsLost    = Outcome{"years_lost", "Life-years lost", Years}
	agentCost    = Outcome{"agent_cost", "Cost to a person", Cost}
	payment      = Outcome{"expected_payment", "Payment a head", Cost}
	deathAverted = Outcome{"cost_per_death_averted", "Cost per death averted", Price}
)

// TotalCost is the outcome on which policies are compared.
func (r Run) TotalCost() Outcome {
	if r.Units.Currency != "" {
		return Outcome{"compensated_cost", "Total cost", Sum}
	}
	return Outcome{"compensated_cost", "Total cost a head", Cost}
}

// purse leaves out an optimum's final payment, which only stands for what people bear.
func (r Run) purse() Outcome {
	o := Outcome{"paid", "Public payments", r.TotalCost().Unit}
	if !r.Optimal() && len(r.Scenario.Policy.Payment) > 0 {
		o.Name = payment.Name
	}
	return o
}

func (r Run) pays() bool {
	s := r.Scenario
	return len(s.Policy.DailyPayment) > 0 || len(s.Policy.Payment) > 0 && !r.Optimal() && s.Currency != "" ||
		slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.Reward != "" })
}

// Outcomes lists the figures that matter for a run: those of health, then those of money.
func (r Run) Outcomes() []Outcome {
	outcomes := []Outcome{infections, peak, peakDay}
	add := func(o Outcome, matters bool) {
		if matters {
			outcomes = append(outcomes, o)
		}
	}
	money := r.Units.Currency != ""
	add(deaths, r.HasDeaths())
	add(yearsLost, slices.ContainsFunc(r.Scenario.States, func(s solver.State) bool { return s.YearsLost != "" }))
	for k := range r.Result.Limits {
		add(r.LimitOutcome(k), true)
	}
	add(payment, !money && r.Optimal())
	add(agentCost, !money && !r.Optimal())
	add(r.TotalCost(), true)
	add(deathAverted, money && r.HasDeaths() && r.comparesWithNoPolicy())
	add(r.purse(), r.pays())
	return outcomes
}

func (r Run) comparesWithNoPolicy() bool {
	without := r.Under(solver.NoPolicy)
	return without != nil && without != r.Result ||
		slices.ContainsFunc(r.Result.Points, func(p solver.SweepPoint) bool { return p.NoPolicy != nil })
}

// Outcome describes any figure by its JSON name.
func (r Run) Outcome(name string) Outcome {
	others := []Outcome{agentCost, payment, deaths, yearsLost, deathAverted, r.purse(), {"r0", "R0", Amount}}
	for _, o := range append(r.Outcomes(), others...) {
		if o.Name == name {
			return o
		}
	}
	if state, final := strings.CutPrefix(name, "final."); final {
		return Outcome{name, r.State(state) + " at the end", Share}
	}
	return Outcome{name, format.Capital(strings.ReplaceAll(name, "_", " ")), Cost}
}

// Of reads the outcome. It is NaN where the figures have none.
func (o Outcome) Of(f Figures) float64 {
	if o.Name == deathAverted.Name {
		if f.Without == nil || f.Deaths >= f.Without.Deaths*(1-1e-4) {
			return math.NaN()
		}
		return (OtherCost(f.Summary) - OtherCost(*f.Without)) / (f.Without.Deaths - f.Deaths)
	}
	if limit := o.Limit(f); limit != nil {
		return limit.Reached
	}
	if value, ok := f.Figure(o.Name); ok {
		return value
	}
	return math.NaN()
}

// Limit returns the limit that o is about, or nil.
func (o Outcome) Limit(f Figures) *solver.LimitOutcome {
	if k := o.LimitIndex(f); k >= 0 {
		return &f.Limits[k]
	}
	return nil
}

// LimitIndex goes by label and unit, since runs may list their limits in different orders. It is −1 for none.
func (o Outcome) LimitIndex(f Figures) int {
	for k, limit := range f.Limits {
		if o.IsLimit() && limitLabel(limit) == o.Label && f.run.limitUnit(k) == o.Unit {
			return k
		}
	}
	return -1
}

// IsLimit reports whether the outcome is a limit's peak or total.
func (o Outcome) IsLimit() bool { return strings.HasPrefix(o.Name, "limit.") }

// OtherCost is the total cost a head without what is counted for deaths.
func OtherCost(s solver.Summary) float64 {
	return s.CompensatedCost - s.Costs.Lives - s.Costs.LivesInTerms
}

// Write gives a value of the outcome.
func (o Outcome) Write(value float64, units format.Units) string {
	if math.IsNaN(value) {
		return "–"
	}
	switch o.Unit {
	case Share:
		return units.Share(value)
	case Day:
		return units.Day(value)
	case Sum:
		if units.Population == 0 {
			return format.Money(value, units.Currency) + " a head"
		}
		return format.Money(value*units.Population, units.Currency)
	case Years:
		if units.Population == 0 {
			return fmt.Sprint(format.Digits(value, 3), " a head")
		}
		return format.People(value * units.Population)
	case Count:
		return format.People(value)
	case Portion:
		return format.Percent(value)
	case Amount:
		return format.Rounded(value)
	}
	return format.Money(value, units.Currency)
}

// Says writes the outcome of the result or of one of its baselines.
func (r Run) Says(o Outcome, result *solver.Result) string {
	return o.Write(o.Of(r.Figures(result)), r.Units)
}

// Money writes a sum for each head, as "€6,261", or as a plain number if the scenario has no currency.
func (r Run) Money(perHead float64) string { return format.Money(perHead, r.Units.Currency) }

// MoneyInAll writes what a sum for each head comes to, as "€379 billion". Without a population or a
// currency it is "6.9 a head".
func (r Run) MoneyInAll(perHead float64) string {
	if r.Overview.Population == 0 || r.Units.Currency == "" {
		return r.Money(perHead) + " a head"
	}
	return r.Money(perHead * r.Overview.Population)
}

// roughMoney is MoneyInAll to three digits, for an estimate.
func (r Run) roughMoney(perHead float64) string {
	people := max(r.Overview.Population, 1)
	return r.MoneyInAll(format.Significant(perHead*people, 3) / people)
}
