package solver

// A Simulation describes the spread between repeats. The result's own curves and summary are
// means over the repeats.
type Simulation struct {
	// People is the size of each population; it is 0 in runs of the first release, which had Agents people. With
	// fewer Agents than People, small numbers still move person by person, and large ones in batches of up to
	// People/Agents.
	People  int `json:"people,omitempty"`
	Agents  int `json:"agents"`
	Repeats int `json:"repeats"`
	// Bands has one entry for each state over all groups, on the result's Time.
	Bands []Band `json:"bands"`
	// Extinction is the share of repeats in which the outbreak died out early: with nobody left to pass
	// it on, after at most a tenth of the mean-field infections.
	Extinction float64 `json:"extinction"`
	// Ceilings has one entry for each cost term with a ceiling.
	Ceilings []CeilingChance `json:"ceilings,omitempty"`
	// Limits has the share of repeats that passed each of Result.Limits.
	Limits []float64 `json:"limits,omitempty"`
	// Rules has one entry for each of Policy.Rules. Result.Spells are those of the mean field.
	Rules []RuleUse `json:"rules,omitempty"`
	// Payments is the distribution of all that individuals are paid, as a present value.
	Payments Histogram `json:"payments"`
}

// A RuleUse says how a rule acted on the repeats' own counts.
type RuleUse struct {
	// Chance is the share of repeats in which it came on at all.
	Chance float64 `json:"chance"`
	// Spells is the mean number of times that it came on, and Days the mean time for which it was on.
	Spells float64 `json:"spells"`
	Days   float64 `json:"days"`
}

// A Band holds quantiles of one state's share over the repeats, and its mean-field curve.
type Band struct {
	State     string    `json:"state"`
	MeanField []float64 `json:"mean_field"`
	Median    []float64 `json:"median"`
	Low50     []float64 `json:"low50"`
	High50    []float64 `json:"high50"`
	Low95     []float64 `json:"low95"`
	High95    []float64 `json:"high95"`
}

// A CeilingChance is the share of repeats in which some states together ever passed a ceiling.
type CeilingChance struct {
	States []string `json:"states"`
	Above  float64  `json:"above"`
	Chance float64  `json:"chance"`
}

// A Histogram gives the share of agents between each two neighbouring edges.
type Histogram struct {
	Edges  []float64 `json:"edges"`
	Shares []float64 `json:"shares"`
}
