package shell

import (
	"fyne.io/fyne/v2"

	"cordon/ui/internal/widget/fields"
)

// glossary has the one name of each thing, and in its meaning the name that the paper or a file uses.
var glossary = []struct{ term, meaning string }{
	{"Level, λ", "How much contact the regulator asks of people: 1 is normal life, 0 is none. It acts on both sides of " +
		"a contact, so a level of 0.5 for everyone cuts transmission by three quarters."},
	{"Contacts, α", "How much people really mix. They weigh the risk of infection against the cost of cutting " +
		"contacts below the level."},
	{"Lever", "Something besides the level that the regulator can set, such as how far schools are open, or a bonus."},
	{"Period, rule and spell", "A period sets levels and levers between two dates. A rule does so whenever something " +
		"that it watches passes a threshold, and each stretch in which it is on is a spell."},
	{"Fixed policy", "Your own levels, periods, rules and payments."},
	{"No policy", "The same epidemic without any of those. People still take care of their own accord. Headline " +
		"figures are compared with this, unless you choose otherwise."},
	{"Nobody adapts", "Everyone keeps to the fixed policy's levels and ignores the risk, as in a classical epidemic model."},
	{"Equilibrium", "What people do when nobody gains by acting differently, given what all the others do."},
	{"Best policy and plan", "The levels and levers of least total cost, chosen knowing how people will answer " +
		"(Stackelberg's game, with the paper's flat contract). The plan is those levels and levers by date."},
	{"Perfect incentives", "The best that could be done if people could also be paid by their own history, with pay " +
		"for each day and a deduction on infection (the paper's full contract). It is a bound, not a policy to announce."},
	{"Total cost", "What people bear in lives, illness and their own caution, plus what the regulator bears in " +
		"restrictions and levers. Payments only move money, so they are not part of it. With a currency it is money."},
	{"Cost of restrictions", "What a level below normal costs the economy and society, apart from any caution that " +
		"people add themselves."},
	{"Cost per death averted", "What a policy adds to all costs other than lives, divided by the deaths that it averts. " +
		"Both are measured against no policy."},
	{"Life-years lost", "The years that those who die would otherwise have lived."},
	{"Public payments", "What the public purse pays out in sick pay, rewards and the like."},
	{"Limit", "A bound that the best policy must keep, such as beds or a budget. It adds nothing to the cost. Its " +
		"price is what raising it a little would save."},
	{"Ceiling", "A number of people above which a cost sets in. Unlike a limit, it can be passed at that cost."},
	{"Lives and money", "The best policies for a rising price of a death. None of them can save more lives without " +
		"costing more money."},
	{"Price of anarchy", "The total cost of no policy, divided by that of the best policy."},
	{"Range and futures", "A range says between which values a parameter may lie. Each future is the epidemic for one " +
		"draw from all ranges. Bands on charts and intervals on figures hold 50% or 95% of the futures."},
	{"Robust plan", "The one plan that costs least on average over the futures, and keeps each limit in most of them."},
	{"R0", "How many people one case infects when nobody is immune and everyone mixes as usual. The effective " +
		"reproduction number, R, is the same on a given day."},
	{"Simulation and repeats", "The same epidemic in a finite population, repeated many times, to show what chance can do."},
	{"Sweep and tornado", "A sweep solves again over the values of one or two assumptions. A tornado moves every " +
		"parameter in turn, and ranks them by their effect."},
	{"Scenario and run", "A scenario is your inputs, and is saved as a file. A run is a scenario with its result, and " +
		"is kept in History."},
	{"Pinned result", "A result that you keep in view. Headline figures then show the difference from it."},
	{"Converged", "The solver reached the accuracy asked for. A result that did not is its best attempt, and is marked " +
		"wherever it appears."},
	{"Exploitability", "What one person could still gain by acting differently. Near 0, it confirms an equilibrium."},
	{"Reservation cost, κ", "The highest expected cost, after payment, that people accept."},
	{"Risk aversion, a", "How much people prefer a sure payment to an uncertain one of the same mean. At 0 they do not mind."},
}

// showGlossary explains the words used in the window.
func showGlossary(window fyne.Window) {
	terms := fields.Column()
	for _, entry := range glossary {
		terms.Objects = append(terms.Objects, fields.Tight(fields.NewHeading(entry.term), fields.NewText(entry.meaning)))
	}
	fields.Ask(window, "Glossary", terms, "Close")
}
