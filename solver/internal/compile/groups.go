package compile

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/spec"
)

// A setting is one contact matrix, row by row, as it is read.
type setting struct {
	contacts    []float64
	scale       []formula.Term
	at          place
	unavoidable bool
}

func (c *compiler) readGroups() {
	groups, at := c.scenario.Groups, place{table: "groups"}
	for g, name := range groups.Names {
		c.checkName(at.at("names"), name, groups.Names[:g])
	}
	c.readSizes()
	var settings []setting
	var names []string
	c.idle(len(groups.Settings) > 0 && len(groups.Contacts) > 0, at.at("contacts"), "settings take the place of one matrix, so remove either")
	for k, given := range groups.Settings {
		s := setting{at: place{table: "groups.setting", row: k + 1}, scale: repeated(1, c.groups), unavoidable: given.Unavoidable}
		c.checkName(s.at.at("name"), given.Name, names)
		names = append(names, given.Name)
		s.contacts = c.readContacts(s.at.at("contacts"), given.Contacts,
			fmt.Sprintf("The contacts of the setting %q", formula.Shorten(given.Name)))
		floats.Scale(c.fixed(c.optional(s.at.at("weight"), given.Weight, positiveAmount, 1)), s.contacts)
		c.perGroup(s.scale, s.at.at("scale"), given.Scale, rateBounds)
		settings = append(settings, s)
	}
	if settings == nil {
		settings = []setting{{at: at, scale: repeated(1, c.groups), contacts: slices.Repeat(c.model.Size, c.groups)}}
		if len(groups.Contacts) > 0 {
			settings[0].contacts = c.readContacts(at.at("contacts"), groups.Contacts, "The contacts")
		}
	}
	c.mixSettings(settings)
}

func (c *compiler) readSizes() {
	groups, at := c.scenario.Groups, place{table: "groups", field: "sizes"}
	size := slices.Repeat([]float64{1}, c.groups)
	if groups.Sizes != nil && len(groups.Sizes) != len(groups.Names) {
		c.fault(at, fmt.Sprintf("there are %d sizes and %d names; give one size for each group", len(groups.Sizes), len(groups.Names)))
	} else {
		for g, text := range groups.Sizes {
			if values := c.values(at, text, positiveAmount); values != nil {
				size[g] = c.fixed(formula.At(values, g))
			}
		}
	}
	const smallest = 1e-12
	if slices.Max(size) == 0 || slices.ContainsFunc(size, func(x float64) bool { return x > 0 && x < smallest }) {
		c.fault(at, fmt.Sprintf("give each group a size of 0 or of at least %g, and some group more than 0", smallest))
		size = slices.Repeat([]float64{1}, c.groups)
	}
	floats.Scale(1/floats.Sum(size), size)
	c.model.Size = size
}

// readContacts returns a matrix in which nobody meets an empty group.
func (c *compiler) readContacts(at place, rows [][]spec.Number, title string) []float64 {
	n, known := c.groups, len(c.problems)
	contacts := slices.Repeat(c.model.Size, n)
	if len(rows) != n || len(c.groupNames) == 0 && at.row == 0 {
		c.fault(at, fmt.Sprintf("there are %d rows and %d names; give one row for each group", len(rows), len(c.groupNames)))
		return contacts
	}
	for g, row := range rows {
		if len(row) != n {
			c.fault(at, fmt.Sprintf("row %d has %d entries; give one for each group (%d)", g+1, len(row), n))
			return contacts
		}
		for h, text := range row {
			x, ok := c.contact(at, text, g)
			if !ok {
				for k := range c.problems[known:] {
					p := &c.problems[known+k]
					p.Message = fmt.Sprintf("row %d, column %d: %s", g+1, h+1, p.Message)
				}
				return contacts
			}
			if c.model.Size[h] > 0 {
				contacts[g*n+h] = x
			}
		}
	}
	c.checkReciprocity(contacts, title)
	return contacts
}

// contact reads one entry in a group's row. Nearly all of the thousands are plain numbers, which need no term.
func (c *compiler) contact(at place, text spec.Number, g int) (x float64, ok bool) {
	if x, err := strconv.ParseFloat(string(text), 64); err == nil && x >= 0 && x <= MaxAmount {
		return x, c.affordable(at, text)
	}
	values := c.values(at, text, positiveAmount)
	if values == nil {
		return 0, false
	}
	return c.fixed(formula.At(values, g)), true
}

// checkReciprocity warns where the contacts of one group with another, counted over all its people, are far
// from those that the other group reports.
func (c *compiler) checkReciprocity(contacts []float64, title string) {
	// Surveys of one country, set beside another year's population, differ by up to about a tenth.
	const usual, gross = 0.1, 0.4
	n, size := c.groups, c.model.Size
	var miss, missTransposed, total, totalTransposed float64
	for g := range n {
		for h := range g {
			if out, back := contacts[g*n+h], contacts[h*n+g]; size[g] > 0 && size[h] > 0 {
				miss += math.Abs(size[g]*out - size[h]*back)
				total += size[g]*out + size[h]*back
				missTransposed += math.Abs(size[g]*back - size[h]*out)
				totalTransposed += size[g]*back + size[h]*out
			}
		}
	}
	const cause = " do not add up: a contact has two sides, yet the groups' counts of their contacts with each other differ by %.0f%%. "
	switch miss, missTransposed = miss/total, missTransposed/totalTransposed; {
	case miss > usual && missTransposed < miss/2:
		c.warn("contacts-not-reciprocal", title+fmt.Sprintf(cause, 100*miss)+
			"They would agree with rows and columns swapped, so transpose the matrix.")
	case miss > gross:
		c.warn("contacts-not-reciprocal", title+fmt.Sprintf(cause, 100*miss)+"Check the sizes of the groups, and their order.")
	}
}

// mixSettings scales the settings by the largest eigenvalue of their sum, and adds up those with a constant scale.
func (c *compiler) mixSettings(settings []setting) {
	m, n := c.model, c.groups
	whole, radius := make([]float64, n*n), 1.0
	for _, s := range settings {
		floats.Add(whole, s.contacts)
	}
	if groups := c.scenario.Groups; len(groups.Contacts)+len(groups.Settings) > 0 {
		if radius = model.SpectralRadius(n, whole); !(radius > 1e-9*slices.Max(whole)) {
			c.fault(settings[0].at.at("contacts"), "with these contacts no infection can be passed on; give some group contacts with itself")
			radius = 1
		}
	}
	avoidable, unavoidable := whole, make([]float64, n*n)
	clear(avoidable)
	for _, s := range settings {
		floats.Scale(1/radius, s.contacts)
		m.HasUnavoidable = m.HasUnavoidable || s.unavoidable
		if slices.ContainsFunc(s.scale, func(x formula.Term) bool { return x.Depends != 0 }) {
			slot := m.Slots.Scales.From + len(m.Scaled)*n
			c.coefficients.set(slot, s.scale, s.at.at("scale"), rateBounds)
			m.Scaled = append(m.Scaled, model.Setting{
				Mixing: vec.NewMatrix(n, s.contacts), Scale: mesh.Columns{From: slot, To: slot + n}, Unavoidable: s.unavoidable,
			})
			continue
		}
		sum := avoidable
		if s.unavoidable {
			sum = unavoidable
		}
		for g, scale := range s.scale {
			floats.AddScaled(sum[g*n:(g+1)*n], scale.Value, s.contacts[g*n:(g+1)*n])
		}
	}
	if m.Mixing = vec.NewMatrix(n, avoidable); m.HasUnavoidable {
		m.Unavoidable = vec.NewMatrix(n, unavoidable)
	}
}
