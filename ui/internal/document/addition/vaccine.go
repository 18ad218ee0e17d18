package addition

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// vaccinated is the state of that meaning, or "" if there is none yet.
func vaccinated(s solver.Scenario) string {
	for _, state := range s.States {
		if !state.Deceased && (state.Name == "V" && state.Label == "" ||
			strings.HasPrefix(strings.ToLower(state.Label), "vaccinated")) {
			return state.Name
		}
	}
	return ""
}

func withEfficacy(s solver.Scenario, questions ...Question) []Question {
	if vaccinated(s) != "" {
		return questions
	}
	return append(questions, Question{
		ID: "efficacy", Kind: Share, Label: "Protection", Default: "90%", Hint: "By how much it cuts the risk of infection.",
	})
}

// vaccination returns the transition into the vaccinated state, which it adds if need be.
func (d *draft) vaccination() solver.Transition {
	t := solver.Transition{From: firstInfection(d.Scenario).From, To: vaccinated(d.Scenario)}
	if t.To != "" {
		return t
	}
	efficacy := d.asked("efficacy", "efficacy", "Protection by the vaccine")
	t.To = d.twin(t.From, "V", "Vaccinated")
	for _, k := range waysOut(d.Scenario, t.From, true) {
		breakthrough := d.copyOf(k)
		breakthrough.From, breakthrough.Rate = t.To, edit.Times(breakthrough.Rate, "1 - "+efficacy)
		d.Transitions = append(d.Transitions, breakthrough)
	}
	d.say("The new state %s keeps to the same levels and habits as %s.", t.To, t.From)
	return t
}

// VaccineRollout gives so many doses a day. It asks for "from" and "doses" and, where the scenario leaves
// them open, "efficacy", "order" and "population".
func VaccineRollout(s solver.Scenario) Addition {
	doses := peopleQuestion(s, "doses", "People vaccinated a day", 0.003)
	questions := withEfficacy(s, dayQuestion(s, "from", "Vaccines arrive on", 1.0/3), doses)
	if s.Population == "" {
		questions[1].Unit, questions[1].Default, questions[1].highest = "", "30000", 0
		questions = append(questions, Question{
			ID: "population", Kind: People, Label: "Population", Default: "10000000", positive: true,
			Hint: "The scenario has none yet, and doses are counted in people.",
		})
	}
	if len(s.Groups.Names) > 1 && len(questions) < mostQuestions {
		questions = append(questions, orderQuestion(s.Groups.Names))
	}
	return newAddition(s, "A vaccine rollout",
		"Everyone accepts a dose when their turn comes, and is protected at once. Doses go only to the susceptible.",
		writeRollout, questions...)
}

func writeRollout(d *draft) {
	if d.Population == "" {
		edit.SetPopulation(&d.Scenario, d.answers["population"])
	}
	t := d.vaccination()
	t.Limit = d.parameter(from(d.answers["from"], d.answers["doses"],
		solver.Parameter{Name: "doses", Label: "People vaccinated", Unit: "people a day"}))
	// People come forward fast enough for the doses to be the limit until few are left.
	t.Rate = entrytext.Rounded(max(0.2, 20*d.number("doses")/headsInAll(d.Scenario)), 1)
	order := d.answers["order"]
	if order == "" && len(d.Groups.Names) > 1 && areAges(d.Groups.Names) {
		order = "old"
		d.say("The old come first; any order can be set on the transition.")
	}
	if order == "old" || order == "young" {
		if t.Order = byAge(d.Groups.Names); order == "old" {
			slices.Reverse(t.Order)
		}
	}
	d.Transitions = append(d.Transitions, t)
	d.say("The transition %s is limited by the parameter %s.", edit.Arrow(t), t.Limit)
}

var (
	firstNumber = regexp.MustCompile(`\d+`)
	youngWords  = regexp.MustCompile(`(?i)child|kid|young|pupil|school|under|<`)
	oldWords    = regexp.MustCompile(`(?i)\bold|elder|senior|retired`)
	adultWords  = regexp.MustCompile(`(?i)adult|working|middle`)
)

// age is about the lowest age in a group, going by its name, or NaN.
func age(group string) float64 {
	digits := firstNumber.FindString(group)
	switch {
	case strings.HasPrefix(group, "Group "):
	case adultWords.MatchString(group) && digits == "":
		return 20
	case youngWords.MatchString(group):
		return 0
	case digits != "":
		years, _ := strconv.ParseFloat(digits, 64)
		return years
	case oldWords.MatchString(group):
		return 65
	}
	return math.NaN()
}

func areAges(groups []string) bool {
	return !slices.ContainsFunc(groups, func(group string) bool { return math.IsNaN(age(group)) })
}

// byAge puts the youngest first. Groups that are not ages keep their order.
func byAge(groups []string) []string {
	if groups = slices.Clone(groups); areAges(groups) {
		slices.SortStableFunc(groups, func(a, b string) int { return cmp.Compare(age(a), age(b)) })
	}
	return groups
}

func orderQuestion(groups []string) Question {
	sorted := byAge(groups)
	first, last := sorted[0], sorted[len(sorted)-1]
	q := Question{ID: "order", Kind: Choice, Label: "Who comes first", Default: "all", Options: []Option{
		{"old", last + " first"}, {"young", first + " first"}, {"all", "All groups at once"},
	}, Hint: "The other groups follow in turn. Any order can be set on the transition afterwards."}
	if areAges(groups) {
		q.Default = "old"
	}
	return q
}

// ChosenVaccine offers a vaccine that each person weighs up. It asks for "from", "burden", "bonus" and,
// unless there is a vaccinated state, "efficacy".
func ChosenVaccine(s solver.Scenario) Addition {
	infection := entrytext.Rounded(infectionCost(s), 2)
	return newAddition(s, "A vaccine that people choose",
		"Each person weighs the dose against the risk of infection, so uptake rises and falls with the epidemic.",
		writeChoice, withEfficacy(s,
			dayQuestion(s, "from", "On offer from", 0),
			Question{
				ID: "burden", Label: "What a dose costs a person", Unit: s.Currency,
				Default: string(entrytext.Rounded(infectionCost(s)/10, 1)),
				Hint:    "In time, side effects and worry. An infection costs about " + string(infection) + " here.",
			},
			Question{ID: "bonus", Label: "Bonus paid for a dose", Unit: s.Currency, Blank: "none",
				Hint: "A bonus becomes a lever, which the best policy may set."})...)
}

func writeChoice(d *draft) {
	const access = 0.03
	stake := cmp.Or(infectionCost(d.Scenario), d.number("bonus"), 1)
	t := d.vaccination()
	p := solver.Parameter{
		Name: "access", Value: entrytext.FromFloat(access), Label: "Fastest uptake of the vaccine", Unit: "per day",
		Hint: "The share of the unvaccinated who can get a dose in a day. Illustrative.",
	}
	if d.number("from") > 0 {
		p = from(d.answers["from"], p.Value, p)
	}
	t.Rate, t.Cost = d.parameter(p), d.asked("burden", "c_dose", "What a dose costs a person")
	// Uptake is full where a dose is worth half an infection.
	t.EffortWeight = entrytext.Rounded(max(1e-6, access*stake/2), 2)
	if bonus := d.number("bonus"); bonus > 0 {
		t.Reward = d.parameter(solver.Parameter{
			Name: "bonus", Value: "0", Label: "Bonus for a dose", Unit: d.Currency,
			Lever: true, Lowest: "0", Highest: entrytext.Rounded(max(2*bonus, stake), 2),
		})
		d.Policy.Periods = append(d.Policy.Periods, solver.Period{
			Name: "Vaccine bonus", From: d.answers["from"], To: d.Days,
			Set: solver.ByLever{{Lever: string(t.Reward), Value: d.answers["bonus"]}},
		})
		d.say("A period in the Equilibrium tab pays the bonus.")
	}
	d.Transitions = append(d.Transitions, t)
	d.say("People choose the transition %s; its rate and effort are illustrative.", edit.Arrow(t))
}
