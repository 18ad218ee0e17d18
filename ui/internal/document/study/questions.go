package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"cordon/ui/internal/document/addition"
	"cordon/ui/internal/document/entrytext"
)

// A Page is one part of the questions.
type Page int

// The pages, in the order in which they are asked.
const (
	DiseasePage Page = iota
	PlacePage
	TodayPage
	ValuesPage
	Pages = iota
)

func (p Page) String() string { return [Pages]string{"Disease", "Place", "Today", "Values"}[p] }

// A Question is an addition's, with further kinds of answer.
type Question struct {
	addition.Question
	Page Page
	// Text marks an answer that is no number.
	Text bool
	// Beside sets the question next to the one before it.
	Beside bool
	// least and most bound a number, if most is not 0.
	least, most float64
}

// The IDs of the questions whose answers change which others there are.
const (
	DiseaseID = "disease"
	PlaceID   = "place"
)

// The answers to [PlaceID].
const (
	InItaly        = "italy"
	FromCollection = "collection"
	FromTables     = "tables"
	PopulationOnly = "population"
)

// A Form is all that the user has said.
type Form struct {
	// Answers holds what was typed or chosen. A question without an answer gets its default.
	Answers addition.Answers
	// Collected and Imported are the places that were read from a collection and from own tables, if any.
	Collected, Imported Place
	// Now gives the default date.
	Now time.Time
}

// Questions lists what a page asks, with the defaults that follow from the other answers.
func (f Form) Questions(page Page) []Question {
	questions := [Pages]func() []Question{f.aboutDisease, f.aboutPlace, f.aboutToday, f.aboutValues}[page]()
	for i := range questions {
		questions[i].Page = page
	}
	return questions
}

func ask(id string, kind addition.Kind, label, unit, preset, hint string) Question {
	return Question{Question: addition.Question{ID: id, Kind: kind, Label: label, Unit: unit, Default: preset, Hint: hint}}
}

func askText(id, label, preset, hint string) Question {
	q := ask(id, addition.Amount, label, "", preset, hint)
	q.Text = true
	return q
}

func (q Question) within(least, most float64) Question {
	q.least, q.most = least, most
	return q
}

func (q Question) optional(blank string) Question {
	q.Blank = blank
	return q
}

func (q Question) beside() Question {
	q.Beside = true
	return q
}

func figure(x float64) string { return string(entrytext.Rounded(x, 3)) }

func (f Form) disease() disease {
	return diseases[max(0, slices.IndexFunc(diseases, func(d disease) bool { return d.id == f.Answers[DiseaseID] }))]
}

func (f Form) aboutDisease() []Question {
	d, which := f.disease(), ask(DiseaseID, addition.Choice, "Disease", "", diseases[0].id, "")
	for _, d := range diseases {
		which.Options = append(which.Options, addition.Option{Value: d.id, Label: d.name})
	}
	days := func(id, label string, preset float64) Question {
		return ask(id, addition.Amount, label, "days", figure(preset), "").within(0.1, 365)
	}
	questions := []Question{which}
	if d.id == ownDisease {
		questions = append(questions, askText("disease name", "Its name", "A new disease", ""))
	}
	questions = append(questions,
		ask("R0", addition.Amount, "People infected by one case, R0", "", figure(d.r0),
			"While nobody is immune or takes care.").within(0.1, 30),
		ask("low", addition.Amount, "R0 could be as low as", "", figure(d.low), "").within(0.1, 30).optional("no range"),
		ask("high", addition.Amount, "and as high as", "", figure(d.high), "").within(0.1, 30).optional("no range").beside(),
		days("latent", "From infection until infectious", d.latent), days("infectious", "Infectious for", d.infectious),
		days("ward_stay", "Stay on a ward", d.wardStay), days("critical_stay", "Stay in intensive care", d.criticalStay))
	if d.id != ownDisease {
		return questions
	}
	for i, ages := range []string{"0-19", "20-49", "50-69", "70+"} {
		questions = append(questions,
			ask(fmt.Sprint("admitted ", i), addition.Share, "Admitted, of infected "+ages, "", figure(d.admitted.percent[i])+"%", ""),
			ask(fmt.Sprint("dead ", i), addition.Share, "Die, of infected "+ages, "", figure(d.dead.percent[i])+"%", "").beside())
	}
	return append(questions, ask("critical", addition.Share, "Need intensive care, of admitted", "", figure(d.critical.percent[0])+"%", ""))
}

// Where is the answer to [PlaceID].
func (f Form) Where() string { return cmp.Or(f.Answers[PlaceID], InItaly) }

func (f Form) aboutPlace() []Question {
	where := ask(PlaceID, addition.Choice, "Place", "", InItaly, "")
	where.Options = []addition.Option{
		{Value: InItaly, Label: "Italy, built in"}, {Value: FromCollection, Label: "From a downloaded collection"},
		{Value: FromTables, Label: "From my own tables"}, {Value: PopulationOnly, Label: "I know only the population"},
	}
	questions := []Question{where}
	people := ask("population", addition.People, "Population", "people", "",
		"Another figure scales all ages alike.").within(100, 2e10)
	switch f.Where() {
	case PopulationOnly:
		people.Default, people.Hint = "10 million", ""
		questions = append(questions, askText("place name", "Its name", "my country", ""), people,
			ask("median", addition.Amount, "Median age", "years", "40",
				"Half of the people are younger. 40 is illustrative.").within(14, 60))
	case FromTables:
		questions = append(questions, askText("place name", "Its name", "my country", ""), people.optional("as in the table"))
	default:
		questions = append(questions, people.optional("as published"))
	}
	if f.Where() == FromCollection || f.Where() == PopulationOnly {
		questions = append(questions, askText("bands", "Age bands from", "0, 20, 50, 70", "The first age of each. Few bands solve faster."))
	}
	return append(questions, ask("expectancy", addition.Amount, "Life expectancy at birth", "years", "82",
		"It gives the years that a death costs. 82 is illustrative, for a rich country.").within(40, 100))
}

func (f Form) aboutToday() []Question {
	people := f.population()
	share := func(x float64) string { return string(entrytext.Rounded(max(1, math.Round(x*people)), 1)) }
	return []Question{
		askText("date", "Today's date", f.Now.Format(time.DateOnly), "It is day 0 of the study."),
		ask("cases", addition.People, "Infectious now", "people", share(1e-4),
			"All of them, not only those reported. The default, 1 in 10,000, is illustrative.").within(0, people/10),
		ask("beds", addition.People, "Intensive-care beds", "beds", share(1e-4),
			"Those free for this disease. The best policy keeps within them. The default is illustrative.").within(1,
			people).optional("no limit"),
		ask("vaccine", addition.Day, "Vaccines arrive on", "", "", "A date, or a day number such as 120.").optional("never"),
		ask("doses", addition.People, "Vaccinated a day, the old first", "", share(0.005), "").within(1, people),
		ask("efficacy", addition.Share, "Protection from infection", "", "80%", "This and the number a day are illustrative."),
		ask("ward_beds", addition.People, "Other hospital beds", "beds", "", "").within(1, people).optional("no limit"),
		ask("immune", addition.Share, "Immune already", "", "0%", "").within(0, 0.8),
		ask("arrivals", addition.Amount, "Infected abroad", "people a day", share(5e-7),
			"They keep the disease from dying out. The default is illustrative.").within(0, people/100),
		ask("days", addition.Amount, "Look ahead for", "days", "364", "").within(14, 3650),
		ask("review", addition.Amount, "Review measures every", "days", "14", "").within(1, 365),
	}
}

func (f Form) currency() string {
	text, given := f.Answers["currency"]
	if !given {
		return "EUR"
	}
	return strings.ToUpper(strings.TrimSpace(text))
}

func (f Form) aboutValues() []Question {
	return []Question{
		askText("currency", "Currency", "EUR", "Its three letters, such as EUR, USD or GBP."),
		ask("income", addition.People, "Income a head", f.currency()+" a year", "30000",
			"GDP a head will do. 30,000 is illustrative.").within(1, 1e12),
		ask("life_year", addition.People, "Worth of a year of life", f.currency(), "",
			"DAEDALUS takes a year's income a head; the UK Treasury £70,000 for a healthy year.").optional("as income"),
		ask("halving", addition.Share, "Halving contacts would cost", "of income", "25%",
			"For as long as it lasts, in lost work and well-being. 25% is illustrative.").within(0.001, 1),
		ask("days_off", addition.Amount, "Income lost to an infection", "days", "4", "On average. 4 is illustrative.").within(0, 365),
	}
}
