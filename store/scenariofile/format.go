package scenariofile

import (
	"slices"

	"cordon/solver"
	"cordon/store/internal/textfile"
)

// Format returns the text of a scenario file, with formulas and the order of things kept. The
// scenario need not be valid. It is refused only if the text could not be read back: when one
// table has a key twice, or past the limits on a file's size.
func Format(s solver.Scenario) ([]byte, error) {
	var w writer
	w.pair("format", string(constant(currentFormat)))
	w.text("name", s.Name)
	w.notes(s.Notes)
	w.number("days", s.Days)
	w.number("population", s.Population)
	w.pair("start_date", dateOr(s.StartDate, optionalText(s.StartDate)))
	w.number("risk_aversion", s.RiskAversion)
	w.parameters(s.Parameters)
	w.groups(s.Groups)
	writeRows(&w, "state", s.States, w.state)
	writeRows(&w, "transition", s.Transitions, w.transition)
	w.policy(s.Policy)
	w.regulator(s.Regulator)
	writeRows(&w, "observed", s.Observed, w.observation)
	if w.err != nil {
		return nil, w.err
	}
	if w.out.Len() > maxFileSize {
		return nil, textfile.TooLarge(maxFileSize)
	}
	if err := checkShape(w.out.String()); err != nil {
		return nil, err
	}
	return w.out.Bytes(), nil
}

func (w *writer) parameters(parameters []solver.Parameter) {
	// Plain keys must come before sub-tables, so only one form for all keeps the order.
	described := slices.ContainsFunc(parameters, func(p solver.Parameter) bool {
		return p != solver.Parameter{Name: p.Name, Value: p.Value}
	})
	w.table("parameters")
	seen := map[string]bool{}
	for _, p := range parameters {
		w.once(seen, "parameters", p.Name)
		if !described {
			w.pair(key(p.Name), number(p.Value))
			continue
		}
		w.table("parameters." + key(p.Name))
		w.pair("value", number(p.Value))
		w.text("label", p.Label)
		w.text("unit", p.Unit)
		w.text("hint", p.Hint)
		w.number("lowest", p.Lowest)
		w.number("highest", p.Highest)
	}
}

func (w *writer) groups(g solver.Groups) {
	w.table("groups")
	w.pair("names", list(g.Names, quote))
	w.pair("sizes", list(g.Sizes, scalar))
	if len(g.Contacts) > 0 {
		rows := "[\n"
		for _, row := range g.Contacts {
			rows += "  [" + join(row, scalar) + "],\n"
		}
		w.pair("contacts", rows+"]")
	}
}

func (w *writer) state(s solver.State) {
	w.text("name", s.Name)
	w.text("label", s.Label)
	w.number("initial", s.Initial)
	w.number("deviation_weight", s.DeviationWeight)
	w.number("daily_cost", s.DailyCost)
	if s.Deceased {
		w.pair("deceased", "true")
	}
}

func (w *writer) transition(t solver.Transition) {
	w.text("from", t.From)
	w.text("to", t.To)
	w.number("rate", t.Rate)
	w.byState("contact_with", t.ContactWith)
}

func (w *writer) policy(p solver.Policy) {
	w.table("policy")
	w.byState("levels", p.Levels)
	w.byState("payment", p.Payment)
	writeRows(w, "policy.period", p.Periods, func(p solver.Period) {
		w.text("name", p.Name)
		w.pair("from", dateOr(string(p.From), optionalNumber(p.From)))
		w.pair("to", dateOr(string(p.To), optionalNumber(p.To)))
		w.pair("groups", list(p.Groups, quote))
		w.byState("levels", p.Levels)
	})
}

func (w *writer) regulator(r solver.Regulator) {
	w.table("regulator")
	w.number("reservation_cost", r.ReservationCost)
	w.byState("advised", r.Advised)
	w.byState("advice_weight", r.AdviceWeight)
	w.byState("lowest", r.Lowest)
	w.byState("highest", r.Highest)
	w.number("review_every", r.ReviewEvery)
	writeRows(w, "regulator.cost", r.Costs, func(c solver.Cost) {
		w.text("kind", string(c.Kind))
		w.pair("states", list(c.States, quote))
		w.number("weight", c.Weight)
		w.number("above", c.Above)
	})
}

func (w *writer) observation(o solver.Observation) {
	w.text("name", o.Name)
	w.text("measure", string(o.Measure))
	w.pair("states", list(o.States, quote))
	w.pair("groups", list(o.Groups, quote))
	w.pair("days", list(o.Days, float))
	w.pair("values", list(o.Values, float))
}
