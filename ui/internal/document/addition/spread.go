package addition

import (
	"math"
	"time"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// Seasons makes transmission rise and fall over the year. It asks for "winter", "peak" and "baseline".
func Seasons(s solver.Scenario) Addition {
	peak := dayQuestion(s, "peak", "Depth of winter", 0)
	peak.Kind = EndDay
	if start, dated := edit.DateOf(s.StartDate, 0); dated {
		midwinter := time.Date(start.AddDate(0, 6, 0).Year(), time.January, 15, 0, 0, 0, 0, time.UTC)
		peak.Default, peak.Hint = midwinter.Format(time.DateOnly), "In any year. South of the equator, give mid-July."
	}
	return newAddition(s, "Seasons", "Transmission rises and falls smoothly, once a year.", writeSeasons,
		Question{ID: "winter", Kind: Share, Label: "Winter adds", Default: "30%", Hint: "To the rate of infection, at its highest."},
		peak,
		Question{ID: "baseline", Kind: Choice, Label: "The scenario's R0 is that of", Default: "start", Options: []Option{
			{"start", "Day 0"}, {"summer", "Midsummer"}, {"average", "The year's average"},
		}, Hint: "Winter adds to midsummer. With the year's average, it adds to that, and summer takes as much away."})
}

func writeSeasons(d *draft) {
	winter := d.asked("winter", "winter", "What winter adds to transmission")
	peak := d.parameter(solver.Parameter{Name: "midwinter", Value: d.answers["peak"], Label: "Depth of winter", Unit: "day"})
	factor := func(since solver.Number) solver.Number {
		wave := "cos(2 * pi * " + since + " / 365)"
		if d.answers["baseline"] != "average" {
			wave = "(1 + " + wave + ") / 2"
		}
		return "1 + " + winter + " * " + wave
	}
	value := factor("(day - " + peak + ")")
	if d.answers["baseline"] == "start" {
		value = "(" + value + ") / (" + factor(peak) + ")"
	}
	season := d.parameter(solver.Parameter{Name: "season", Value: value, Label: "Seasonal factor on transmission"})
	d.scaleInfections(season)
	d.say("Transmission now follows the seasons. The parameters %s and %s change them.", winter, peak)
}

// Variant lets a new variant replace the old. It asks for "from", "days", "advantage" and, where anyone
// is immune, "escape".
func Variant(s solver.Scenario) Addition {
	questions := []Question{
		dayQuestion(s, "from", "First noticed on", 1.0/3),
		{ID: "days", Label: "Takes over within", Unit: "days", Default: "45", positive: true, highest: 3650},
		{ID: "advantage", Kind: Share, Label: "Spreads faster by", Default: "50%", highest: 3},
	}
	if immune(s) != nil {
		questions = append(questions, Question{
			ID: "escape", Kind: Share, Label: "Escapes immunity", Default: "0%",
			Hint: "The risk to those who have recovered, against that to the susceptible.",
		})
	}
	return newAddition(s, "A new variant", "It replaces the old one at a steady pace, and makes people no more ill.",
		writeVariant, questions...)
}

func writeVariant(d *draft) {
	share := d.parameter(solver.Parameter{
		Name: "variant", Value: "0", Label: "Share of cases with the new variant", Lowest: "0", Highest: "1",
		On: list(d.answers["from"], d.later("from", math.Ceil(d.number("days")))), Becomes: list("0", "1"), Gradually: true,
	})
	advantage := d.asked("advantage", "advantage", "How much faster the variant spreads")
	d.scaleInfections("1 + " + advantage + " * " + share)
	d.say("Infections rise by %s as the parameter %s goes from 0 to 1.", advantage, share)
	if d.number("escape") == 0 {
		return
	}
	escape := d.asked("escape", "escape", "Immune escape of the variant")
	infections := waysOut(d.Scenario, firstInfection(d.Scenario).From, true)
	for _, state := range immune(d.Scenario) {
		for _, k := range infections {
			t := d.copyOf(k)
			t.From, t.Rate = state, edit.Times(t.Rate, escape+" * "+share)
			d.Transitions = append(d.Transitions, t)
			d.say("It reinfects by the new transition %s.", edit.Arrow(t))
		}
	}
}

// ImportedCases brings in infections from outside. It asks for "cases", "from" and "until".
func ImportedCases(s solver.Scenario) Addition {
	cases, until := peopleQuestion(s, "cases", "Cases a day", 1e-6), endQuestion(s, 1)
	until.Default, until.Blank = "", "the end"
	return newAddition(s, "Imported cases",
		"Residents catch the disease elsewhere, whatever happens at home. The number falls as fewer are susceptible.",
		writeImports, cases, dayQuestion(s, "from", "From", 0), until)
}

func writeImports(d *draft) {
	d.checkEnd()
	p := solver.Parameter{Name: "arrivals", Value: d.answers["cases"], Label: "Imported cases", Unit: "people a day"}
	everyone := solver.Number("population")
	if d.Population == "" {
		everyone, p.Unit = "100000", "a day per 100,000"
	}
	var on, becomes []solver.Number
	if d.number("from") > 0 {
		on, becomes, p.Value = append(on, d.answers["from"]), append(becomes, p.Value), "0"
	}
	if d.answers["until"] != "" {
		on, becomes = append(on, d.answers["until"]), append(becomes, "0")
	}
	if on != nil {
		p.On, p.Becomes = list(on...), list(becomes...)
	}
	first, arrivals := firstInfection(d.Scenario), d.parameter(p)
	t := solver.Transition{From: first.From, To: first.To, Rate: arrivals + " / " + everyone, Cost: first.Cost}
	d.Transitions = append(d.Transitions, t)
	d.say("A second transition %s brings in the cases of the parameter %s.", edit.Arrow(t), arrivals)
}
