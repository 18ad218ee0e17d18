package keys

import "cordon/solver/spec"

func init() {
	describe[spec.Scenario]("", scenarioKeys)
	describe[spec.Parameter]("parameters", parameterKeys)
	describe[spec.Groups]("groups", groupsKeys)
	describe[spec.ContactSetting]("groups.setting", contactSettingKeys)
	describe[spec.State]("state", stateKeys)
	describe[spec.Transition]("transition", transitionKeys)
	describe[spec.Policy]("policy", policyKeys)
	describe[spec.Period]("policy.period", periodKeys)
	describe[spec.Rule]("policy.rule", ruleKeys)
	describe[spec.Regulator]("regulator", regulatorKeys)
	describe[spec.Cost]("regulator.cost", costKeys)
	describe[spec.Limit]("regulator.limit", limitKeys)
	describe[spec.Observation]("observed", observationKeys)
}

var scenarioKeys = []Key{
	{field: "Name", Name: "name", Kind: Wording, Label: "Name"},
	{field: "Notes", Name: "notes", Kind: Wording, Label: "Notes"},
	{field: "Days", Name: "days", Label: "Horizon", Unit: "days", Hint: "How long the epidemic is followed."},
	{field: "Population", Name: "population", Default: "none", Label: "Population", Unit: "people",
		Hint: "With one, charts can show people instead of shares."},
	{field: "StartDate", Name: "start_date", Kind: Date, Default: "none", Label: "Date of day 0",
		Hint: "Such as 2020-02-24. With one, charts can show dates."},
	{field: "RiskAversion", Name: "risk_aversion", Default: "0", Label: "Risk aversion",
		Hint: "0 is indifferent to risk; more makes uncertain payments worth less."},
	{field: "Currency", Name: "currency", Format: 2, Default: "none", Label: "Currency",
		Hint: "Such as EUR. With one, every cost is money for one person."},
	{field: "DiscountRate", Name: "discount_rate", Format: 2, Default: "0", Label: "Discount rate", Unit: "a year",
		Hint: "Such as 3%. Later costs and payments count for less."},
	{field: "Alike", Name: "alike", Refers: State, Format: 2, Label: "States that nobody can tell apart",
		Hint: "People in them do not know which they are in, so they behave alike and get one level."},
	{field: "DeviationShape", Name: "deviation_shape", Format: 2, Default: "squared",
		Label: "How the cost of distancing grows"},
	{field: "Parameters", Name: "parameters", Kind: Rows, Label: "Parameter"},
	{field: "Groups", Name: "groups", Kind: Table, Label: "Groups"},
	{field: "States", Name: "state", Kind: Rows, Label: "State"},
	{field: "Transitions", Name: "transition", Kind: Rows, Label: "Transition"},
	{field: "Policy", Name: "policy", Kind: Table, Label: "Policy"},
	{field: "Regulator", Name: "regulator", Kind: Table, Label: "Regulator"},
	{field: "Observed", Name: "observed", Kind: Rows, Label: "Observed series"},
}

var parameterKeys = []Key{
	{field: "Name", Name: "name", Label: "Name in formulas"},
	{field: "Value", Name: "value", Label: "Value"},
	{field: "Label", Name: "label", Kind: Wording, Label: "Label"},
	{field: "Unit", Name: "unit", Kind: Wording, Label: "Unit"},
	{field: "Hint", Name: "hint", Kind: Wording, Label: "Hint"},
	{field: "Lowest", Name: "lowest", Label: "Lowest value"},
	{field: "Highest", Name: "highest", Label: "Highest value"},
	{field: "On", Name: "on", Kind: Days, Format: 2, Label: "Changes on"},
	{field: "Becomes", Name: "becomes", Kind: List, Format: 2, Label: "Becomes"},
	{field: "Gradually", Name: "gradually", Format: 2, Label: "Changes gradually",
		Hint: "In straight lines from each of these days to the next, in place of steps."},
	{field: "Lever", Name: "lever", Format: 2, Label: "A lever that policy can set",
		Hint: "Periods, rules and the best plan may set it. Its value above is normal life."},
	{field: "Range", Name: "range", Kind: List, Format: 2, Label: "Uncertain, between",
		Hint: "Results then come with bands."},
	{field: "Distribution", Name: "distribution", Format: 2, Default: "uniform", Label: "Spread of the doubt"},
}

var groupsKeys = []Key{
	{field: "Names", Name: "names", Label: "Names"},
	{field: "Sizes", Name: "sizes", Default: "equal", Label: "Size",
		Hint: "People or a share. Only the proportions between groups count."},
	{field: "Contacts", Name: "contacts", Label: "Contacts a day"},
	{field: "Settings", Name: "setting", Kind: Rows, Format: 2, Label: "Setting"},
}

var contactSettingKeys = []Key{
	{field: "Name", Name: "name", Format: 2, Label: "Name"},
	{field: "Weight", Name: "weight", Format: 2, Default: "1", Label: "Weight of a contact here",
		Hint: "How readily a contact here infects, against the other settings."},
	{field: "Scale", Name: "scale", Format: 2, Default: "1", Label: "How open it is",
		Hint: "1 is normal life, 0 is closed. Usually a lever."},
	{field: "Unavoidable", Name: "unavoidable", Format: 2, Label: "Nobody can avoid these contacts",
		Hint: "As at home: neither caution nor a lockdown changes them."},
	{field: "Contacts", Name: "contacts", Format: 2, Label: "Contacts a day"},
}

var stateKeys = []Key{
	{field: "Name", Name: "name", Label: "Short name"},
	{field: "Label", Name: "label", Kind: Wording, Label: "Long name"},
	{field: "Initial", Name: "initial", Default: "0", Label: "At the start"},
	{field: "DeviationWeight", Name: "deviation_weight", Default: "1", Label: "Cost of cutting contacts, w",
		Hint: "The higher it is, the closer people keep to the level."},
	{field: "DailyCost", Name: "daily_cost", Default: "0", Label: "Cost of a day in this state, c",
		Hint: "What people fear, and so why they take care."},
	{field: "Deceased", Name: "deceased", Label: "Counts as deaths"},
	{field: "FinalCost", Name: "final_cost", Format: 2, Default: "0", Label: "Cost of ending in this state",
		Hint: "Borne by those still here on the last day, so that a late infection is not free."},
	{field: "YearsLost", Name: "years_lost", Format: 2, Default: "0", Label: "Years of life lost", Unit: "years",
		Hint: "By each person who dies."},
}

var transitionKeys = []Key{
	{field: "From", Name: "from", Refers: State, Label: "From"},
	{field: "To", Name: "to", Refers: State, Label: "To"},
	{field: "Rate", Name: "rate", Label: "Rate", Unit: "per day"},
	{field: "ContactWith", Name: "contact_with", Refers: State, Default: "no", Label: "Who infects, and how strongly",
		Hint: "1 is full strength. Leave empty those who infect nobody."},
	{field: "Cost", Name: "cost", Format: 2, Default: "0", Label: "One-off cost",
		Hint: "Borne once by each person who makes this move, such as the price of a death."},
	{field: "Reward", Name: "reward", Format: 2, Default: "0", Label: "Reward",
		Hint: "Paid once to each person who makes this move, such as a bonus for a jab."},
	{field: "Limit", Name: "limit", Format: 2, Default: "no limit", Label: "At most", Unit: "people a day",
		Hint: "Over all groups, such as doses or tests."},
	{field: "Order", Name: "order", Refers: Group, Format: 2, Default: "in proportion", Label: "Served in this order",
		Hint: "A group is served only when those before it want no more."},
	{field: "EffortWeight", Name: "effort_weight", Format: 2, Default: "no choice", Label: "Effort of taking it up",
		Hint: "Each person chooses how much of the rate to take up. Full uptake costs half of this a day."},
}

var policyKeys = []Key{
	{field: "Levels", Name: "levels", Refers: State, Default: "1", Label: "Standing level, λ",
		Hint: "What is announced when no period applies. 1 is normal life, 0 is no contact."},
	{field: "Payment", Name: "payment", Refers: State, Default: "0", Label: "Paid to those who end in a state, ξ",
		Unit: "a head", Hint: "In the same unit as the cost of a day ill. A negative payment is a fine."},
	{field: "DailyPayment", Name: "daily_payment", Refers: State, Format: 2, Default: "0",
		Label: "Paid for each day in a state", Unit: "a head", Hint: "Such as sick pay. It holds under every policy."},
	{field: "Periods", Name: "period", Kind: Rows, Label: "Period"},
	{field: "Rules", Name: "rule", Kind: Rows, Format: 2, Label: "Rule"},
}

var periodKeys = []Key{
	{field: "Name", Name: "name", Label: "Name"},
	{field: "From", Name: "from", Kind: Day, Label: "From"},
	{field: "To", Name: "to", Kind: Day, Label: "Until"},
	{field: "Groups", Name: "groups", Refers: Group, Default: "all", Label: "For the groups",
		Hint: "With none chosen, the period applies to everyone."},
	{field: "Levels", Name: "levels", Refers: State, Default: "as usual", Label: "Level, λ",
		Hint: levelHint},
	{field: "Set", Name: "set", Refers: Lever, Format: 2, Default: "as usual", Label: "Levers",
		Hint: "Where periods overlap, the value farthest from normal holds."},
}

var ruleKeys = []Key{
	{field: "Name", Name: "name", Format: 2, Label: "Name"},
	{field: "Watch", Name: "watch", Format: 2, Label: "Watches"},
	{field: "StartAbove", Name: "start_above", Format: 2, Label: "Starts above"},
	{field: "StopBelow", Name: "stop_below", Format: 2, Label: "Stops below"},
	{field: "Groups", Name: "groups", Refers: Group, Format: 2, Default: "all", Label: "For the groups",
		Hint: "With none chosen, the rule applies to everyone."},
	{field: "Levels", Name: "levels", Refers: State, Format: 2, Default: "as usual",
		Label: "Level, λ", Hint: levelHint},
	{field: "Set", Name: "set", Refers: Lever, Format: 2, Default: "as usual", Label: "Levers"},
}

var regulatorKeys = []Key{
	{field: "ReservationCost", Name: "reservation_cost", Default: "0", Label: "Reservation cost, κ", Unit: "a head",
		Hint: "The most that people will bear after payment. At 0 all their costs are made up for."},
	{field: "Advised", Name: "advised", Refers: State, Default: "1", Label: "Level that costs nothing",
		Hint: "What the regulator would announce if nothing else mattered."},
	{field: "AdviceWeight", Name: "advice_weight", Refers: State, Default: "0", Label: "Cost of restricting",
		Hint: "The economic or political cost of announcing something else. At 0, restrictions are free."},
	{field: "Lowest", Name: "lowest", Refers: State, Default: "0", Label: "Lowest level",
		Hint: "The strictest that may be announced."},
	{field: "Highest", Name: "highest", Refers: State, Default: "1", Label: "Highest level",
		Hint: "The loosest that may be announced."},
	{field: "ReviewEvery", Name: "review_every", Default: "any time", Label: "Review every", Unit: "days",
		Hint: "Levels and levers change only on review days: 7 for a weekly meeting."},
	{field: "SameForAllGroups", Name: "same_for_all_groups", Format: 2, Label: "The same level for all groups"},
	{field: "From", Name: "from", Kind: Day, Format: 2, Default: "day 0", Label: "Plan from",
		Hint: "Until then, all happens as under the fixed policy."},
	{field: "Costs", Name: "cost", Kind: Rows, Label: "Regulator's cost"},
	{field: "Limits", Name: "limit", Kind: Rows, Format: 2, Label: "Limit"},
}

var costKeys = []Key{
	{field: "Name", Name: "name", Format: 2, Label: "Name"},
	{field: "Kind", Name: "kind", Label: "Counted"},
	{field: "States", Name: "states", Refers: State, Label: "States that count"},
	{field: "Weight", Name: "weight", Label: "Weight"},
	{field: "Above", Name: "above", Default: "none", Label: "Ceiling", Unit: "share of people"},
	{field: "Formula", Name: "formula", Format: 2, Label: "Cost", Unit: "a head and day"},
}

var limitKeys = []Key{
	{field: "Name", Name: "name", Format: 2, Label: "Name"},
	{field: "Formula", Name: "formula", Format: 2, Label: "What is limited"},
	{field: "AtMost", Name: "at_most", Format: 2, Label: "At most"},
	{field: "InTotal", Name: "in_total", Format: 2, Label: "In total over all days",
		Hint: "As for a budget. Otherwise the limit holds at every instant, as for beds."},
}

var observationKeys = []Key{
	{field: "Name", Name: "name", Label: "Name"},
	{field: "Measure", Name: "measure", Default: "current", Label: "The values count"},
	{field: "States", Name: "states", Refers: State, Label: "States counted"},
	{field: "Groups", Name: "groups", Refers: Group, Default: "all", Label: "Groups counted",
		Hint: "With none chosen, all count."},
	{field: "Every", Name: "every", Format: 2, Default: "1", Label: "Each value covers", Unit: "days",
		Hint: "7 for weekly counts. The days end on the value's date."},
	{field: "Reported", Name: "reported", Format: 2, Default: "1", Label: "Share reported",
		Hint: "The share of the true number that gets counted."},
	{field: "Days", Name: "days", Label: "Days"},
	{field: "Values", Name: "values", Label: "Values"},
}

const levelHint = "1 is normal life. It acts on both sides of a contact, so 0.5 for all cuts transmission by three quarters."
