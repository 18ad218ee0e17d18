package addition

import (
	"regexp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

var schoolWords = regexp.MustCompile(`(?i)school|schul|scuol|école|escuela`)

// schoolSetting is −1 if there is none.
func schoolSetting(s solver.Scenario) int {
	return slices.IndexFunc(edit.SettingNames(s), schoolWords.MatchString)
}

// schoolLever is the lever that already opens and closes schools, or "".
func schoolLever(s solver.Scenario) string {
	for _, p := range edit.Levers(s) {
		k := schoolSetting(s)
		if k >= 0 && string(s.Groups.Settings[k].Scale) == p.Name || p.Name == "schools" && edit.Uses(s, p.Name) != nil {
			return p.Name
		}
	}
	return ""
}

// SchoolClosure closes schools for a period, and leaves all other contacts alone. It asks for "from" and
// "until" and, where the scenario leaves them open, "pupils", "share" and "cost".
func SchoolClosure(s solver.Scenario) Addition {
	questions := []Question{dayQuestion(s, "from", "Schools close on", 1.0/6), endQuestion(s, 1.0/3)}
	switch groups := s.Groups.Names; {
	case schoolSetting(s) >= 0 || schoolLever(s) != "":
	case len(groups) > 1:
		pupils := Question{ID: "pupils", Kind: Choice, Label: "Pupils are", Default: groups[0]}
		if under := minors(groups); len(under) > 1 {
			pupils.Default, pupils.Options = allMinors, []Option{{allMinors, under[0] + " to " + under[len(under)-1]}}
		} else if under != nil {
			pupils.Default = under[0]
		}
		for _, group := range groups {
			pupils.Options = append(pupils.Options, Option{group, group})
		}
		questions = append(questions, pupils, Question{
			ID: "share", Kind: Share, Label: "Contacts made at school", Default: "60%", positive: true,
			Hint: "Out of pupils' contacts with one another. For real figures, first import a school matrix under Groups.",
		})
	default:
		questions = append(questions, Question{
			ID: "share", Kind: Share, Label: "Infections caught at school", Default: "15%", positive: true,
			Hint: "Out of all infections, since the model has no age groups.",
		})
	}
	if len(questions) < mostQuestions && schoolLever(s) == "" {
		questions = append(questions, Question{
			ID: "cost", Label: "Cost of a day's closure", Unit: strings.TrimSpace(s.Currency + " a head"), Blank: "none",
			Hint: "Over the whole population. Without one, the best policy keeps schools shut for free.",
		})
	}
	return newAddition(s, "School closure", "Contacts at school stop. Work, home and all others go on as before.",
		writeClosure, questions...)
}

// allMinors is the answer for every group under 18. No group has this name.
const allMinors = "\x00"

func minors(groups []string) (under []string) {
	for _, group := range byAge(groups) {
		if areAges(groups) && age(group) < 18 {
			under = append(under, group)
		}
	}
	return under
}

func writeClosure(d *draft) {
	d.checkEnd()
	lever := schoolLever(d.Scenario)
	if lever == "" {
		lever = d.addSchoolLever()
	}
	d.Policy.Periods = append(d.Policy.Periods, solver.Period{
		Name: "Schools closed", From: d.answers["from"], To: d.answers["until"], Set: solver.ByLever{{Lever: lever, Value: "0"}},
	})
	if p := &d.Parameters[edit.ParameterRow(d.Scenario, lever)]; p.Lowest != "" {
		d.Policy.Periods[len(d.Policy.Periods)-1].Set[0].Value = p.Lowest
	}
	d.say("A period in the Equilibrium tab closes the schools, by the lever %s.", lever)
}

func (d *draft) addSchoolLever() string {
	lever := d.parameter(solver.Parameter{Name: "schools", Value: "1", Label: "Schools", Lever: true, Lowest: "0", Highest: "1"})
	if d.answers["pupils"] != "" {
		d.splitOffSchool()
	}
	if k := schoolSetting(d.Scenario); k >= 0 {
		d.Groups.Settings[k].Scale = edit.Times(d.Groups.Settings[k].Scale, lever)
	} else {
		d.scaleInfections("1 - " + d.asked("share", "at_school", "Share of infections caught at school") + " * (1 - " + lever + ")")
	}
	if d.number("cost") > 0 {
		cost := edit.LeverCost{Lever: string(lever), Price: d.answers["cost"]}.Formula(d.Scenario)
		d.Regulator.Costs = append(d.Regulator.Costs, solver.Cost{Name: "Lost schooling", Kind: solver.CostFormula, Formula: cost})
	} else {
		d.say("Closing costs the regulator nothing until you add a cost in the Stackelberg tab.")
	}
	return string(lever)
}

// splitOffSchool moves a share of pupils' contacts with one another into a new setting, so that the sum of
// all settings stays as it was.
func (d *draft) splitOffSchool() {
	pupils, share := []string{string(d.answers["pupils"])}, d.answers["share"]
	if pupils[0] == allMinors {
		pupils = minors(d.Groups.Names)
	}
	row := edit.AddSetting(&d.Scenario, "school")
	school := d.Groups.Settings[row].Contacts
	for k, other := range d.Groups.Settings[:row] {
		contacts := edit.Contacts(d.Scenario, k)
		for g := range contacts {
			for h, n := range contacts[g] {
				if !other.Unavoidable && slices.Contains(pupils, d.Groups.Names[g]) && slices.Contains(pupils, d.Groups.Names[h]) {
					school[g][h] = edit.Sum(school[g][h], edit.Times(other.Weight, edit.Times(n, share)))
					edit.SetContact(&d.Scenario, k, g, h, edit.Times(n, entrytext.FromFloat(1-d.number("share"))))
				}
			}
		}
	}
	d.say("Contacts at school are now a setting of their own, under Groups.")
}

// EmergencyBrake locks down whenever the hospital fills. It asks for "beds", "start", "stop" and "cut".
func EmergencyBrake(s solver.Scenario) Addition {
	_, beds := gauge(s)
	return newAddition(s, "An emergency brake",
		"A lockdown starts by itself when the beds fill, and ends when they have emptied, as often as need be.", writeBrake,
		beds,
		Question{ID: "start", Kind: Share, Label: "Lock down when fuller than", Default: "70%", positive: true, highest: 10},
		Question{ID: "stop", Kind: Share, Label: "Reopen below", Default: "35%", positive: true, highest: 10},
		Question{ID: "cut", Kind: Share, Label: "Cut everyone's contacts by", Default: "50%", positive: true,
			Hint: "This acts on both sides of a contact, so 50% cuts transmission by three quarters."})
}

// gauge returns the formula that a brake watches, and the question about its capacity.
func gauge(s solver.Scenario) (watch solver.Number, beds Question) {
	hospitals := edit.Hospitals(s)
	switch {
	case hospitals != nil:
		// The last of several is, by custom, intensive care.
		state := hospitals[len(hospitals)-1]
		beds = bedsQuestion(s, state)
		beds.Hint = "For those in the state " + edit.StateLabel(s, state) + ". The rule can watch other states afterwards."
		return heads(s, state), beds
	case edit.ParameterRow(s, "patients") >= 0:
		return "patients", bedsQuestion(s, "")
	}
	beds = peopleQuestion(s, "beds", "Most cases that can be cared for", 0.05)
	beds.Hint = "At one time. The model has no hospital, so the brake watches the infectious."
	return heads(s, edit.InfectiousStates(s)...), beds
}

func writeBrake(d *draft) {
	if d.number("stop") >= d.number("start") {
		d.refuse("stop", "give less than the share at which the lockdown starts")
	}
	watch, _ := gauge(d.Scenario)
	beds := d.beds(watch)
	row := edit.AddRule(&d.Scenario)
	rule := &d.Policy.Rules[row]
	rule.Watch, rule.StartAbove, rule.StopBelow = watch, edit.Times(d.answers["start"], beds), edit.Times(d.answers["stop"], beds)
	for i := range rule.Levels {
		rule.Levels[i].Value = entrytext.FromFloat(1 - d.number("cut"))
	}
	d.say("The rule “%s” is in the Equilibrium tab, and follows the parameter %s.", rule.Name, beds)
}
