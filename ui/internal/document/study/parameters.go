package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// parameters come in the order in which an analyst would change them, and those that are derived last.
func parameters(a *answers, d disease, z society, life lifeTable, currency string) []solver.Parameter {
	asked := func(id, hint string) solver.Parameter {
		q := a.questions[id]
		return solver.Parameter{Name: id, Value: a.texts[id], Label: q.Label, Unit: q.Unit, Hint: hint}
	}
	r0 := asked("R0", "While nobody is immune or takes care, with schools open.")
	r0.Label, r0.Lowest, r0.Highest = "People infected by one case", entrytext.FromFloat(min(0.5, d.r0, cmp.Or(d.low, 1))), entrytext.Rounded(2*max(d.r0, d.high), 1)
	if d.high > 0 {
		r0.Range, r0.Distribution = entrytext.List([]solver.Number{a.texts["low"], a.texts["high"]}), solver.LogNormal
	}
	yearOfLife := asked("life_year", "A choice of value. It sets the price of a death.")
	yearOfLife.Value = cmp.Or(yearOfLife.Value, a.texts["income"])
	halving, immune := asked("halving", "As a share: 0.25 is 25%."), asked("immune", "As a share of everyone on day 0.")
	halving.Lowest, halving.Highest, immune.Lowest, immune.Highest = "0.001", "1", "0", "0.8"
	list := []solver.Parameter{
		r0,
		{
			Name: "severity", Value: "1", Label: "Severity against the source's", Hint: "It multiplies admissions, and so deaths, at every age.",
			Lowest: "0.1", Highest: "3", Range: "[0.7, 1.4]", Distribution: solver.LogNormal,
		},
		yearOfLife, halving, asked("income", "GDP a head, or the like."), asked("days_off", "On average, over all infections."),
		asked("cases", "On day 0, reported or not."), immune, asked("arrivals", "Infections that come from outside."),
		asked("latent", "From infection, on average."), asked("infectious", "On average, with or without symptoms."),
		{Name: "delay", Value: "2.4", Label: "Until admission", Unit: "days", Hint: "From the end of infectiousness."},
		asked("ward_stay", "On average."), asked("critical_stay", "On average."),
	}
	list[slices.IndexFunc(list, func(p solver.Parameter) bool { return p.Name == "cases" })].Label = "Infectious at first"
	return slices.Concat(list, severities(d, z, life), schools(z, currency), derived(currency))
}

func severities(d disease, z society, life lifeTable) []solver.Parameter {
	byGroup := func(name, label, hint string, figure func(severity) float64) solver.Parameter {
		values := make([]float64, len(z.sizes))
		for g := range values {
			from, to := z.ages(g)
			values[g] = figure(d.severity(z.years, from, to, life))
		}
		return solver.Parameter{Name: name, Value: edit.ListOrOne(rounded(values, 4)), Label: label, Hint: hint, Lowest: "0", Highest: "1"}
	}
	years := byGroup("years_left", "Years of life lost by a death", "The life expectancy of those who die.",
		func(s severity) float64 { return s.yearsLeft })
	years.Unit, years.Highest = "years", "100"
	return []solver.Parameter{
		byGroup("admitted", "Admitted to hospital", "As a share of infections.", func(s severity) float64 { return s.admitted }),
		byGroup("critical", "Need intensive care", "As a share of those admitted.", func(s severity) float64 { return s.critical }),
		byGroup("ward_fatality", "Die on a ward", "As a share of its patients.", func(s severity) float64 { return s.dieOnWard }),
		byGroup("critical_fatality", "Die in intensive care", "As a share of its patients.",
			func(s severity) float64 { return s.dieCritical }),
		years,
	}
}

func schools(z society, currency string) []solver.Parameter {
	if !slices.ContainsFunc(z.settings, isSchool) {
		return nil
	}
	const lostIncome, workingYears, discount, recovered = 0.08, 45, 0.03, 1.0 / 3
	schoolYear := lostIncome * (1 - math.Pow(1+discount, -workingYears)) / discount * (1 - recovered)
	return []solver.Parameter{
		{Name: "schools", Value: "1", Label: "Schools", Hint: "1 is open, and 0 closed.", Lever: true, Lowest: "0", Highest: "1"},
		{
			Name: "pupils", Value: entrytext.Rounded(z.pupils(0, lastAge)/floats.Sum(z.years), 3), Label: "Pupils",
			Hint: "The share of everyone who is aged 5 to 17.", Lowest: "0", Highest: "1",
		},
		{
			Name: "school_year", Value: entrytext.Rounded(schoolYear, 3), Label: "Cost of a lost school year", Unit: "years' income",
			Hint: "8% of 45 years' income, discounted at 3%, less the third that remote teaching recovers.",
		},
		{
			Name: "schooling", Value: "pupils * school_year * income / 365", Label: "Cost of closed schools", Unit: currency + " a head a day",
			Hint: "Pupils' lost future income, spread over everyone.",
		},
	}
}

func derived(currency string) []solver.Parameter {
	const sigma, gamma = "1 / latent", "1 / infectious"
	return []solver.Parameter{
		{Name: "life", Value: "life_year * years_left", Label: "Price of a death", Unit: currency, Hint: "The years of life lost, at the worth of each."},
		{Name: "illness", Value: "days_off * income / 365", Label: "Cost of an infection", Unit: currency, Hint: "The days of income lost."},
		{
			Name: "contact_worth", Value: "8 * halving * income / 365", Label: "Cost of cutting contacts", Unit: currency + " a day",
			Hint: "A cut costs half of this, times the cut squared. So halving contacts costs an eighth of it.",
		},
		{Name: "grave", Value: "min(1, severity * admitted)", Label: "Fall gravely ill", Hint: "The share of infections admitted, at this severity."},
		{
			Name: "admission", Value: "(critical * critical_fatality + (1 - critical) * ward_fatality) * life",
			Label: "Expected cost of an admission", Unit: currency, Hint: "The risk of dying in hospital, times the price of a death.",
		},
		{
			Name: "growth", Label: "Growth before day 0", Unit: "per day", Hint: "It sets how many are incubating and in hospital at first.",
			Value: "max(0, sqrt((" + sigma + " - " + gamma + ")^2 + 4 * R0 * (1 - immune) / latent / infectious) - " + sigma + " - " + gamma + ") / 2",
		},
	}
}
