package edit

import (
	"errors"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// matrices lists the contact matrix of the groups, and then that of each setting.
func matrices(s *solver.Scenario) []*[][]solver.Number {
	all := []*[][]solver.Number{&s.Groups.Contacts}
	for k := range s.Groups.Settings {
		all = append(all, &s.Groups.Settings[k].Contacts)
	}
	return all
}

// NoSetting stands for the one matrix of a scenario without settings.
const NoSetting = -1

// Contacts returns a setting's contact matrix in full. Where there is none, that is mixing in
// proportion to size. The result must not be changed.
func Contacts(s solver.Scenario, setting int) [][]solver.Number {
	n, given := max(1, len(s.Groups.Names)), *matrices(&s)[setting+1]
	if len(given) == n && !slices.ContainsFunc(given, func(row []solver.Number) bool { return len(row) != n }) {
		return given
	}
	shares := GroupShares(s)
	matrix := make([][]solver.Number, n)
	for g := range matrix {
		for _, share := range shares {
			matrix[g] = append(matrix[g], entrytext.FromFloat(share))
		}
		if g < len(given) {
			copy(matrix[g], given[g])
		}
	}
	return matrix
}

// ContactValues computes [Contacts], with NaN for a faulty entry.
func ContactValues(s solver.Scenario, setting int) [][]float64 {
	matrix := make([][]float64, max(1, len(s.Groups.Names)))
	for g, row := range Contacts(s, setting) {
		matrix[g] = make([]float64, len(row))
		for h, n := range row {
			x, constant := entrytext.Constant(n)
			if !constant {
				x = math.NaN()
				if values, err := s.Evaluate(n); err == nil {
					x = values[min(g, len(values)-1)]
				}
			}
			matrix[g][h] = x
		}
	}
	return matrix
}

// SetContact sets the contacts of one person in group g with people in group h.
func SetContact(s *solver.Scenario, setting, g, h int, contacts solver.Number) {
	matrix := Contacts(*s, setting)
	matrix[g][h] = contacts
	*matrices(s)[setting+1] = matrix
}

// Transpose swaps the rows and columns of a setting's matrix.
func Transpose(s *solver.Scenario, setting int) {
	matrix := Contacts(*s, setting)
	for g := range matrix {
		for h := range g {
			matrix[g][h], matrix[h][g] = matrix[h][g], matrix[g][h]
		}
	}
	*matrices(s)[setting+1] = matrix
}

// Transposed lists the matrices that are clearly closer to reciprocal when their rows and columns are
// swapped. Contacts are reciprocal when g's with h add up to as many as h's with g.
func Transposed(s solver.Scenario) (settings []int) {
	shares := GroupShares(s)
	for k, given := range matrices(&s) {
		if len(*given) == 0 {
			continue
		}
		var asGiven, swapped float64
		c := ContactValues(s, k-1)
		for g := range c {
			for h := range g {
				asGiven += math.Abs(shares[g]*c[g][h] - shares[h]*c[h][g])
				swapped += math.Abs(shares[g]*c[h][g] - shares[h]*c[g][h])
			}
		}
		if swapped < 0.8*asGiven {
			settings = append(settings, k-1)
		}
	}
	return settings
}

// SettingNames lists the contact settings in order.
func SettingNames(s solver.Scenario) []string {
	names := make([]string, len(s.Groups.Settings))
	for k, setting := range s.Groups.Settings {
		names[k] = setting.Name
	}
	return names
}

// AddSetting appends a setting without contacts to a scenario with groups, and returns its row. The
// contacts that the scenario had before its first setting become a setting of their own.
func AddSetting(s *solver.Scenario, name string) int {
	g := &s.Groups
	if len(g.Settings) == 0 {
		g.Settings, g.Contacts = []solver.ContactSetting{{Name: "elsewhere", Contacts: Contacts(*s, NoSetting)}}, nil
	}
	setting := solver.ContactSetting{Name: freeName(name, " ", SettingNames(*s))}
	for range max(1, len(g.Names)) {
		setting.Contacts = append(setting.Contacts, slices.Repeat([]solver.Number{"0"}, max(1, len(g.Names))))
	}
	g.Settings = append(g.Settings, setting)
	return len(g.Settings) - 1
}

// AddSettingLever lets policy open and close a setting.
func AddSettingLever(s *solver.Scenario, row int) {
	setting := &s.Groups.Settings[row]
	lever := solver.Number("1")
	added := Extract(s, &lever, setting.Name+" open")
	p := &s.Parameters[added]
	p.Lever, p.Lowest, p.Highest = true, "0", "1"
	setting.Scale = Times(setting.Scale, lever)
}

// RenameSetting refuses a name that is blank or taken.
func RenameSetting(s *solver.Scenario, row int, name string) error {
	name = strings.TrimSpace(name)
	if err := checkRename("setting", SettingNames(*s), row, name); err != nil {
		return err
	}
	s.Groups.Settings[row].Name = name
	return nil
}

// RemoveSetting removes a setting with its contacts. The last one's become the scenario's one matrix.
func RemoveSetting(s *solver.Scenario, row int) error {
	if row < 0 || row >= len(s.Groups.Settings) {
		return errors.New("this setting no longer exists")
	}
	if len(s.Groups.Settings) == 1 && len(s.Groups.Names) > 0 {
		s.Groups.Contacts = s.Groups.Settings[0].Contacts
	}
	Remove(&s.Groups.Settings, row)
	return nil
}
