package shell

import (
	"fyne.io/fyne/v2"

	"cordon/ui/internal/widget/fields"
)

var glossary = []struct{ term, meaning string }{
	{"Announced level, λ", "How much contact the regulator asks of people in a state: 1 is normal life, 0 is none."},
	{"Chosen contact, α", "How much contact people really have. They weigh the risk of infection against the cost of straying from the announced level."},
	{"Free spread", "Everyone keeps to the announced level and nobody reacts to the risk, as in a classical epidemic model."},
	{"Equilibrium (Nash)", "The behaviour at which nobody gains by acting differently, given what all the others do."},
	{"Stackelberg optimum", "The best that a regulator can do by moving first, knowing that people will answer with their equilibrium."},
	{"Flat contract", "The regulator chooses the levels, and pays everyone the same."},
	{"Full contract", "The regulator also pays for each day in each state, and deducts a stake on infection. It is the most that incentives can achieve."},
	{"Reservation cost, κ", "The highest expected cost, after payment, that people accept."},
	{"Compensated cost", "The regulator's cost once people are paid just enough to accept. Compare policies on this: one that pays nobody only looks cheap."},
	{"Risk aversion, a", "How much people prefer a sure payment to an uncertain one of the same mean. At 0 they do not mind."},
	{"Costs", "All costs and payments are per person, in one unit of your choice. In the examples a day ill costs about 1."},
	{"Ceiling", "A share of people, such as hospital capacity, above which a cost sets in. It is a price, not a wall: raise its weight to keep closer to it."},
	{"R0", "How many people one case infects when everyone is susceptible and mixes as usual. The effective reproduction number is the same on a given day."},
	{"Converged", "The solver reached the accuracy asked for. A result that did not is its best attempt, and is marked wherever it appears."},
	{"Exploitability", "What one person could still gain by acting differently. Near 0, it confirms an equilibrium."},
	{"Simulation", "The same epidemic in a finite population, many times over, to show what chance can do."},
	{"Sweep and tornado", "A sweep solves again over a range of one or two assumptions. A tornado moves every parameter in turn, and ranks them by their effect."},
	{"Scenario and run", "A scenario is your inputs, and is saved as a file. A run is a scenario with its result, and is kept in History."},
	{"Baseline", "A result that you have pinned. Headline figures then show the difference from it."},
}

// showGlossary explains the words used in the window.
func showGlossary(window fyne.Window) {
	terms := fields.Column()
	for _, entry := range glossary {
		terms.Objects = append(terms.Objects, fields.Tight(fields.NewHeading(entry.term), fields.NewText(entry.meaning)))
	}
	fields.Ask(window, "Glossary", terms, "Close")
}
