package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"cordon/store/table"
)

// A Collection is a downloaded copy of mobs-lab/mixing-patterns or epistorm/epydemix-data.
type Collection struct {
	// Places are those with a population and all four settings, in alphabetical order.
	Places []string
	path   string
	files  map[string]edition
}

var settingNames = [...]string{"home", "school", "work", "community"}

// An edition is one study's tables for one place.
type edition struct {
	study    int
	people   string
	settings [len(settingNames)]string
}

// studies are in the order of preference. The matrices of mixing-patterns are frequencies, which its
// README weighs as here.
var studies = []struct {
	id, source string
	weights    [len(settingNames)]float64
}{
	{"85", mistry + mixingPatterns, [...]float64{4.11, 11.41, 8.07, 2.79}},
	{"18", mistry + mixingPatterns, [...]float64{4.11, 11.41, 8.07, 2.79}},
	{"mistry_2021", mistry + epydemix, [...]float64{1, 1, 1, 1}},
	{"prem_2021", "The contacts are from Prem et al. (PLOS Computational Biology, 2021)" + epydemix, [...]float64{1, 1, 1, 1}},
	{"prem_2017", "The contacts are from Prem et al. (PLOS Computational Biology, 2017)" + epydemix, [...]float64{1, 1, 1, 1}},
}

const (
	mistry         = "The contacts are from Mistry et al. (Nature Communications 12, 2021)"
	mixingPatterns = ", as is the population, through mobs-lab/mixing-patterns. That population may be some years old."
	epydemix       = ", and the population from the UN or a census, both through epistorm/epydemix-data."
)

var (
	mixingMatrix   = regexp.MustCompile(`(?:^|/)([^/.][^/]*)_F_(household|school|work|community)_setting_(85|18)\.csv$`)
	mixingPeople   = regexp.MustCompile(`(?:^|/)([^/.][^/]*)_age_distribution_(85|18)\.csv$`)
	epydemixMatrix = regexp.MustCompile(`(?:^|([^/]+)/)contact_matrices/([^/]+)/contacts_matrix_(home|school|work|community)\.csv$`)
	epydemixPeople = regexp.MustCompile(`(?:^|([^/]+)/)demographic/age_distribution\.csv$`)
	placeWords     = strings.NewReplacer("_country_level", "", "_subnational_", ", ", "__", ", ", "_", " ")
)

// OpenCollection lists the places in a folder or ZIP file.
func OpenCollection(ctx context.Context, path string) (*Collection, error) {
	a, err := openArchive(path)
	if err != nil {
		return nil, err
	}
	defer a.close()
	names, err := a.names(ctx)
	if err != nil {
		return nil, err
	}
	files, err := editions(ctx, names, filepath.Base(path))
	if err == nil && len(files) == 0 {
		err = errors.New("it has no place with a population and contacts at home, school, work and in the community; " +
			"choose the whole of mixing-patterns or epydemix-data, as downloaded from GitHub")
	}
	return &Collection{Places: slices.Sorted(maps.Keys(files)), path: path, files: files}, err
}

// editions gives each place its best complete set of tables. own names a place whose folder is the root.
func editions(ctx context.Context, names []string, own string) (map[string]edition, error) {
	// The people of epydemix-data are under the study "".
	type key struct{ place, study string }
	people, matrices := map[key]string{}, map[key][len(settingNames)]string{}
	add := func(k key, setting, name string) {
		files := matrices[k]
		files[max(0, slices.Index(settingNames[:], setting))] = name // household is home
		matrices[k] = files
	}
	for _, name := range names {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if m := mixingMatrix.FindStringSubmatch(name); m != nil {
			add(key{m[1], m[3]}, m[2], name)
		} else if m := epydemixMatrix.FindStringSubmatch(name); m != nil {
			add(key{cmp.Or(m[1], own), m[2]}, m[3], name)
		} else if m := epydemixPeople.FindStringSubmatch(name); m != nil {
			people[key{cmp.Or(m[1], own), ""}] = name
		} else if m := mixingPeople.FindStringSubmatch(name); m != nil &&
			!strings.Contains(people[key{m[1], m[2]}], "population_rescaled") {
			people[key{m[1], m[2]}] = name
		}
	}
	best := map[string]edition{}
	for i, study := range slices.Backward(studies) {
		for k, files := range matrices {
			if sizes := cmp.Or(people[k], people[key{k.place, ""}]); k.study == study.id && sizes != "" && !slices.Contains(files[:], "") {
				best[placeWords.Replace(k.place)] = edition{i, sizes, files}
			}
		}
	}
	return best, nil
}

// Read reads one of the Places.
func (c *Collection) Read(ctx context.Context, name string) (Place, error) {
	e, found := c.files[name]
	if !found {
		return Place{}, fmt.Errorf("the collection has no place %q", name)
	}
	a, err := openArchive(c.path)
	if err != nil {
		return Place{}, err
	}
	defer a.close()
	study := studies[e.study]
	p := Place{Name: name, Source: study.source + " Contacts between two age bands are the mean of what each side reports."}
	if p.People, err = readTable(ctx, a, e.people, (*table.Table).Sizes); err != nil {
		return Place{}, err
	}
	if p.People.Labels == nil {
		p.People.Labels = mistryAges(len(p.People.Values))
	}
	if table.AgeBands(p.People.Labels) == nil || floats.Sum(p.People.Values) == 0 {
		return Place{}, fmt.Errorf("%s does not hold people by age; download the collection again", path.Base(e.people))
	}
	for i, file := range e.settings {
		m, err := readTable(ctx, a, file, (*table.Table).Matrix)
		if err != nil {
			return Place{}, err
		}
		for _, row := range m.Values {
			floats.Scale(study.weights[i], row)
		}
		p.Settings = append(p.Settings, Setting{settingNames[i], m})
	}
	return p, nil
}

func readTable[T table.Sizes | table.Matrix](
	ctx context.Context, a *archive, name string, as func(*table.Table) (T, error),
) (read T, err error) {
	data, err := a.read(name)
	var t *table.Table
	if err == nil {
		// Ages at which a place has nobody have no contacts.
		t, err = table.ParseContext(ctx, data, table.Options{Separator: table.Comma, Decimal: table.DecimalPoint, EmptyIsZero: true})
	}
	if err == nil {
		read, err = as(t)
	}
	if err != nil {
		return read, fmt.Errorf("%s: %w", path.Base(name), err)
	}
	return read, nil
}

// mistryAges names the rows of mixing-patterns, which are single or five years of age up to 84 and over.
func mistryAges(n int) (labels []string) {
	const oldest = 84
	width := map[int]int{85: 1, 18: 5}[n]
	for age := 0; width > 0 && age < oldest; age += width {
		labels = append(labels, fmt.Sprintf("%d-%d", age, min(age+width, oldest)-1))
	}
	return append(labels, strconv.Itoa(oldest)+"+")
}
