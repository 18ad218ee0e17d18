package study

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"cordon/assets"
	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// A Place is people and their contacts, in whatever ages they were published.
type Place struct {
	Name, Source string
	People       table.Sizes
	// Settings may be empty.
	Settings []Setting
}

// A Setting is the contacts made in one kind of place.
type Setting struct {
	Name     string
	Contacts table.Matrix
}

// PlaceOf takes the groups of a scenario for a place. It is empty if they have no sizes.
func PlaceOf(s solver.Scenario) Place {
	sizes, err := s.Evaluate(entrytext.List(s.Groups.Sizes))
	if len(s.Groups.Sizes) == 0 || err != nil {
		return Place{}
	}
	p := Place{People: table.Sizes{Labels: s.Groups.Names, Values: sizes}, Source: "The groups' sizes come from your own table."}
	if s.Groups.Contacts != nil {
		p.Settings = []Setting{{"everywhere", table.Matrix{Values: edit.ContactValues(s, edit.NoSetting)}}}
	}
	for row, setting := range s.Groups.Settings {
		p.Settings = append(p.Settings, Setting{setting.Name, table.Matrix{Values: edit.ContactValues(s, row)}})
	}
	if p.Settings != nil {
		p.Source = "The groups' sizes and contacts come from your own tables."
	}
	return p
}

var italy = sync.OnceValue(func() Place {
	example, _ := assets.Find("italy-2020")
	p := PlaceOf(example.Scenario)
	p.Name = "Italy"
	p.Source = "The population is that of 2020 in the UN's World Population Prospects 2019. " +
		"The contacts are from Mistry et al. (Nature Communications 12, 2021), added up into four bands. " +
		"Within those, the ages follow a life table."
	return p
})

// Blank is a scenario in the usual age bands, into which a place's own tables are imported.
func Blank() solver.Scenario {
	return solver.Scenario{
		Days: "1", States: []solver.State{{Name: "S", Initial: "1"}}, Groups: solver.Groups{Names: slices.Clone(italy().People.Labels)},
	}
}

func (f Form) place() Place {
	return map[string]Place{InItaly: italy(), FromCollection: f.Collected, FromTables: f.Imported}[f.Where()]
}

// population is the best figure so far, for defaults and bounds.
func (f Form) population() float64 {
	for _, q := range f.aboutPlace() {
		if text, given := f.Answers[q.ID]; q.ID == "population" && given {
			n, _ := q.read(solver.Scenario{}, text)
			if people, ok := entrytext.Constant(n); ok {
				return people
			}
		}
	}
	if people := floats.Sum(f.place().People.Values); people > mostPercent {
		return math.Round(people)
	}
	return 1e7
}

// mostPercent tells sizes that are people from shares and per cent.
const mostPercent = 102

// A society is a place in the groups of the study.
type society struct {
	// caveat follows the name, so that it reaches every chart and brief.
	name, caveat, source string
	names                []string
	// starts has each group's first age. It is nil if the groups are not ages.
	starts []int
	// sizes and years are people: in each group, and of each year of age.
	sizes, years []float64
	settings     []Setting
}

var (
	errNoPlace = errors.New("open a collection and choose a place in it")
	errNoSizes = errors.New("import the sizes of the groups")
)

func (f Form) society(a *answers, life lifeTable) (society, error) {
	p := f.place()
	switch {
	case f.Where() == PopulationOnly:
		p.People = table.Sizes{Values: life.stable(a.number("median"))}
		p.Source = "The ages are illustrative: those of a population that has long grown at one rate, with this median age."
	case f.Where() == FromCollection && p.People.Values == nil:
		return society{}, errNoPlace
	case p.People.Values == nil:
		return society{}, errNoSizes
	}
	z := society{name: cmp.Or(a.text("place name"), p.Name), source: p.Source, names: p.People.Labels, sizes: p.People.Values, settings: p.Settings}
	if a.text("population") == "" && floats.Sum(z.sizes) <= mostPercent {
		a.refuse("population", "the table has shares, so give the number of people")
	}
	switch z.starts = table.AgeBands(z.names); {
	case f.Where() == PopulationOnly:
		z.years = z.sizes
	case z.starts != nil:
		z.years = life.spread(z.starts, z.sizes)
	default:
		const median = 40
		z.years = life.stable(median)
		z.source += " The groups are not age bands from the youngest, so all get the severity of a population with a median age of 40."
	}
	if _, asked := a.questions["bands"]; asked {
		if err := z.reband(p, a.text("bands")); err != nil {
			a.refuse("bands", err.Error())
			if err := z.reband(p, a.questions["bands"].Default); err != nil {
				return z, err
			}
		}
	}
	for _, people := range []*[]float64{&z.sizes, &z.years} {
		*people = floats.ScaleTo(make([]float64, len(*people)), f.population()/floats.Sum(*people), *people)
	}
	if z.settings == nil {
		z.mixPlainly()
	}
	return z, nil
}

func (z *society) reband(p Place, bands string) error {
	starts, err := entrytext.Ages(bands)
	if err != nil {
		return err
	}
	const most = 18
	if len(starts) < 2 || len(starts) > most {
		return errors.New("give 2 to 18 bands")
	}
	sizes, err := p.People.InBands(starts)
	if err != nil {
		return err
	}
	var settings []Setting
	for _, setting := range p.Settings {
		m, err := setting.Contacts.InBands(starts, p.People)
		if err != nil {
			return err
		}
		settings = append(settings, Setting{setting.Name, table.Matrix{Values: reciprocal(m.Values, sizes.Values)}})
	}
	z.names, z.starts, z.sizes, z.settings = sizes.Labels, starts, sizes.Values, settings
	return nil
}

// reciprocal gives two groups the mean of the contacts that each reports with the other.
func reciprocal(contacts [][]float64, sizes []float64) [][]float64 {
	for g := range contacts {
		for h := range g {
			between := (sizes[g]*contacts[g][h] + sizes[h]*contacts[h][g]) / 2
			contacts[g][h], contacts[h][g] = ratio(between, sizes[g]), ratio(between, sizes[h])
		}
	}
	return contacts
}

// The ages of pupils: from the first, and up to the second.
const schoolFrom, schoolTo = 5, 18

// ages returns a group's first age, and the one after its last.
func (z society) ages(g int) (from, to int) {
	if z.starts == nil {
		return 0, lastAge + 1
	}
	return z.starts[g], append(z.starts[g+1:len(z.starts):len(z.starts)], lastAge+1)[0]
}

func (z society) pupils(from, to int) float64 {
	from, to = max(from, schoolFrom), min(to, schoolTo)
	return floats.Sum(z.years[min(from, to):to])
}

// mixPlainly gives everyone so many contacts with anyone, and pupils as many again with pupils.
func (z *society) mixPlainly() {
	const contacts = 10
	var school, elsewhere table.Matrix
	for g := range z.sizes {
		atSchool, row := ratio(z.pupils(z.ages(g)), z.sizes[g]), make([]float64, len(z.sizes))
		for h := range row {
			row[h] = contacts * atSchool * ratio(z.pupils(z.ages(h)), z.pupils(0, lastAge))
		}
		school.Values = append(school.Values, row)
		elsewhere.Values = append(elsewhere.Values, floats.ScaleTo(make([]float64, len(row)), contacts/floats.Sum(z.sizes), z.sizes))
	}
	z.settings, z.caveat = []Setting{{"elsewhere", elsewhere}}, " (illustrative contacts)"
	z.source += " The contacts are illustrative: everyone meets 10 people a day, of any group."
	if z.starts != nil {
		z.settings = append(z.settings, Setting{"school", school})
		z.source += " Pupils also meet 10 pupils."
	}
}

func isSchool(setting Setting) bool { return strings.Contains(strings.ToLower(setting.Name), "school") }

func (z society) groups() solver.Groups {
	g := solver.Groups{Names: slices.Clone(z.names)}
	for _, size := range z.sizes {
		g.Sizes = append(g.Sizes, entrytext.FromFloat(math.Round(size)))
	}
	for _, setting := range z.settings {
		written := solver.ContactSetting{Name: setting.Name}
		for _, row := range setting.Contacts.Values {
			written.Contacts = append(written.Contacts, rounded(row, 4))
		}
		if isSchool(setting) {
			written.Scale = "schools"
		}
		g.Settings = append(g.Settings, written)
	}
	return g
}

func rounded(values []float64, digits int) []solver.Number {
	numbers := make([]solver.Number, len(values))
	for i, x := range values {
		numbers[i] = entrytext.Rounded(x, digits)
	}
	return numbers
}
